package org.relicmc.series;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relicmc.input.SeriesSource;
import org.relicmc.numerics.Vectors;

/**
 * Tells A, E and T from X, Y and Z, in three columns with no names. For long waves T is far quieter
 * than A, and Z is as loud as X.
 */
final class UnnamedColumns {
  /** The least ratio of A's noise to T's at which a coefficient says which it is. */
  private static final double CLEAR = 30;

  /** The fewest coefficients whose median may decide. */
  private static final int LEAST_COEFFICIENTS = 100;

  private static final int MOST_BLOCKS = 16;

  private UnnamedColumns() {}

  static Columns settle(Columns columns, SeriesSource source, Outputs outputs, Blocks blocks) {
    List<Blocks.Block> first = blocks.all().subList(0, Math.min(MOST_BLOCKS, blocks.all().size()));
    DoubleStream.Builder ratios = DoubleStream.builder();
    Columns unmixed = columns.mixedBy(Columns.identity(3));
    try (Frames frames = new Frames(source, unmixed, new int[] {1, 1, 1}, first, false)) {
      for (Blocks.Block block : first) {
        double[][] coefficients = frames.next((ofOutput, output) -> {});
        int count = Math.min(block.length(), 2000);
        double[] hz = Vectors.of(count, k -> (k + 0.5) / (2 * blocks.seconds(block)));
        List<double[]> noise = outputs.named(Columns.ORTHOGONAL).noise(hz);
        IntStream.range(8, hz.length)
            .filter(k -> noise.get(0)[k] > CLEAR * noise.get(2)[k])
            .forEach(k -> ratios.add(Math.pow(coefficients[0][k] / coefficients[2][k], 2)));
      }
    }
    double[] found = ratios.build().toArray();
    if (found.length < LEAST_COEFFICIENTS) {
      throw source.error(
          "its three columns may be A, E and T, or X, Y and Z; name all its columns in order, as in"
              + " 'columns: [t, X, Y, Z]'");
    }
    boolean corners = Vectors.median(found) < Math.sqrt(CLEAR);
    source.note(
        corners
            ? "its columns are taken as X, Y and Z, since the third is as loud as the first"
            : "its columns are taken as A, E and T, since the third is far quieter than the first");
    return corners ? columns.mixedBy(Columns.fromCorners(outputs)) : columns;
  }
}
