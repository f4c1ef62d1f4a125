package org.relicmc.series;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.input.SeriesSource;
import org.relicmc.numerics.Band;
import org.relicmc.support.Numbers;

/**
 * Finds channels that are plainly correlated in a series, where the likelihood takes them as
 * independent. It counts how often their coefficients agree in sign, which no spectrum or glitch
 * sways.
 */
final class CorrelationCheck {
  private static final int MOST_BLOCKS = 8;

  /** A smaller correlation changes an error by under 1%. */
  private static final double LEAST_CORRELATION = 0.1;

  private CorrelationCheck() {}

  /**
   * The warning, if the first blocks call for one in some part of the band.
   *
   * @param order how often every output is differenced. Orders that differ would turn their phases
   */
  static Optional<String> warning(
      SeriesSource source, Columns columns, int order, Reduction reduction) {
    List<String> names = reduction.outputs().names();
    int size = names.size();
    int[] parts = reduction.parts();
    Blocks blocks = reduction.blocks();
    Cells cells = reduction.cells();
    List<Blocks.Block> first = blocks.all().subList(0, Math.min(MOST_BLOCKS, blocks.all().size()));
    // For each part and each two outputs. An output agrees with itself, which counts the
    // coefficients.
    double[][] agreement = new double[parts.length - 1][size * size];
    try (Frames frames =
        new Frames(
            source, columns, IntStream.generate(() -> order).limit(size).toArray(), first, false)) {
      for (Blocks.Block block : first) {
        double[][] x = frames.next((ofOutput, output) -> {});
        double step = 0.5 / blocks.seconds(block);
        for (int part = 0; part < agreement.length; part++) {
          for (int i = parts[part]; i < parts[part + 1]; i++) {
            count(
                x,
                Cells.firstBeyond(cells.lowHz(i), step),
                Math.min(block.length(), Cells.firstBeyond(cells.highHz(i), step)),
                agreement[part]);
          }
        }
      }
    }
    String worst = null;
    double greatest = LEAST_CORRELATION;
    for (int k = 0; k < agreement.length * size * size; k++) {
      int part = k / (size * size);
      int pair = k % (size * size);
      double[] sums = agreement[part];
      double correlation = Math.sin(Math.PI / 2 * sums[pair] / sums[0]);
      if (pair / size < pair % size
          && Math.abs(sums[pair]) > SeriesChecks.ALARM_SIGMAS * Math.sqrt(sums[0])
          && Math.abs(correlation) > greatest) {
        greatest = Math.abs(correlation);
        worst =
            "%s and %s have a correlation of %s from %s, but the likelihood takes them as independent. Unequal arms or links do that, and so does the Galaxy; use 'estimator: covariance', with arm_lengths or noise_by_link"
                .formatted(
                    names.get(pair / size),
                    names.get(pair % size),
                    Numbers.fixed(correlation, 2),
                    new Band(cells.lowHz(parts[part]), cells.highHz(parts[part + 1] - 1)));
      }
    }
    return Optional.ofNullable(worst);
  }

  private static void count(double[][] coefficients, int from, int to, double[] sums) {
    for (int a = 0; a < coefficients.length; a++) {
      for (int b = a; b < coefficients.length; b++) {
        for (int k = from; k < to; k++) {
          sums[a * coefficients.length + b] += Math.signum(coefficients[a][k] * coefficients[b][k]);
        }
      }
    }
  }
}
