package org.relicmc.inference.proposal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.relicmc.numerics.Vectors;

/**
 * A triangular map that straightens a posterior (Parno and Marzouk 2018, SIAM/ASA J. Uncertain.
 * Quantif. 6, 645). Each coordinate in turn is warped, and then shifted and scaled by polynomials
 * in those before it. That unbends a ridge and opens a funnel, and it can be inverted in closed
 * form.
 */
record TriangularMap(List<Layer> layers) implements Transport {

  /**
   * Polynomials are held constant beyond this many spreads from the centre, where they would run
   * wild.
   */
  private static final double REACH = 8;

  /** ln of a scale is held within this of its typical value. */
  private static final double SCALE_REACH = 6;

  /**
   * The map of one coordinate.
   *
   * @param input makes it an input of the later layers' polynomials
   * @param logScale its first term is the constant
   */
  record Layer(int coordinate, Warp input, Warp output, Polynomial shift, Polynomial logScale) {
    private double scale(double[] inputs) {
      double typical = logScale.coefficients()[0];
      return Math.exp(
          Math.max(typical - SCALE_REACH, Math.min(typical + SCALE_REACH, logScale.at(inputs))));
    }

    private double typicalSlope() {
      return Math.exp(-logScale.coefficients()[0]) * output.slope(output.invert(0));
    }
  }

  static double input(Warp warp, double x) {
    return Math.max(-REACH, Math.min(REACH, warp.apply(x)));
  }

  private final class Layers implements Mapper {
    private final Layer[] all = layers.toArray(new Layer[0]);
    private final double[] typical = Vectors.of(all.length, k -> all[k].typicalSlope());
    private final double[] inputs = new double[all.length];

    @Override
    public double logUnit() {
      return Vectors.sum(Vectors.map(typical, Math::log));
    }

    @Override
    public double forward(double[] x, double[] z) {
      System.arraycopy(x, 0, z, 0, x.length);
      double jacobian = 1;
      for (int k = 0; k < all.length; k++) {
        Layer layer = all[k];
        double value = x[layer.coordinate];
        double scale = layer.scale(inputs);
        double standardised = layer.output.standardised(value);
        z[k] = (layer.output.soften(standardised) - layer.shift.at(inputs)) / scale;
        if (!Double.isFinite(z[k])) {
          return 0;
        }
        jacobian *= layer.output.slope(value, standardised) / scale / typical[k];
        inputs[layer.coordinate] = input(layer.input, value);
      }
      return jacobian;
    }

    @Override
    public void inverse(double[] z, double[] x) {
      System.arraycopy(z, 0, x, 0, z.length);
      for (int k = 0; k < all.length; k++) {
        Layer layer = all[k];
        x[layer.coordinate] =
            layer.output.invert(layer.shift.at(inputs) + layer.scale(inputs) * z[k]);
        inputs[layer.coordinate] = input(layer.input, x[layer.coordinate]);
      }
    }
  }

  @Override
  public Mapper mapper() {
    return new Layers();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(layers.size());
    for (Layer layer : layers) {
      out.writeInt(layer.coordinate);
      layer.input.write(out);
      layer.output.write(out);
      layer.shift.write(out);
      layer.logScale.write(out);
    }
  }

  static TriangularMap read(DataInput in, int count) throws IOException {
    List<Layer> layers = new ArrayList<>();
    while (layers.size() < count) {
      layers.add(
          new Layer(
              in.readInt(),
              Warp.read(in),
              Warp.read(in),
              Polynomial.read(in),
              Polynomial.read(in)));
    }
    return new TriangularMap(layers);
  }
}
