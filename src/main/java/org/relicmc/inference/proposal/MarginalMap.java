package org.relicmc.inference.proposal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/** The map that makes each coordinate's marginal a standard normal, whatever its shape. */
record MarginalMap(List<MarginalWarp> coordinates) implements Transport {
  /** The map for some samples, which are worth so many independent ones. */
  static MarginalMap of(WeightedPoints sample, double size, Bounds bounds) {
    return new MarginalMap(
        IntStream.range(0, sample.dimension())
            .mapToObj(
                a ->
                    MarginalWarp.of(
                        sample.column(a),
                        sample.weights(),
                        size,
                        bounds.lower()[a],
                        bounds.upper()[a]))
            .toList());
  }

  @Override
  public Mapper mapper() {
    MarginalWarp[] all = coordinates.toArray(new MarginalWarp[0]);
    double[] typical = Vectors.of(all.length, a -> all[a].typicalSlope());
    // Most coordinates lie in the same piece as last time, since a step changes a few and is then
    // mapped back.
    int[] pieces = new int[all.length];
    return new Mapper() {
      @Override
      public double logUnit() {
        return Vectors.sum(Vectors.map(typical, Math::log));
      }

      @Override
      public double forward(double[] x, double[] z) {
        double jacobian = 1;
        for (int a = 0; a < all.length; a++) {
          int piece = all[a].holds(pieces[a], x[a]) ? pieces[a] : all[a].piece(x[a]);
          pieces[a] = piece;
          z[a] = all[a].apply(x[a], piece);
          jacobian *= all[a].slope(piece) / typical[a];
        }
        return jacobian;
      }

      @Override
      public void inverse(double[] z, double[] x) {
        for (int a = 0; a < all.length; a++) {
          pieces[a] = all[a].pieceOfScore(z[a]);
          x[a] = all[a].invert(z[a], pieces[a]);
        }
      }
    };
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(-coordinates.size());
    for (MarginalWarp coordinate : coordinates) {
      coordinate.write(out);
    }
  }

  static MarginalMap read(DataInput in, int count) throws IOException {
    List<MarginalWarp> coordinates = new ArrayList<>();
    while (coordinates.size() < count) {
      coordinates.add(MarginalWarp.read(in));
    }
    return new MarginalMap(coordinates);
  }
}
