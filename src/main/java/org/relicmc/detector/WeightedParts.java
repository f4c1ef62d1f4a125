package org.relicmc.detector;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * Noise that is a sum of fixed parts times some parameters.
 *
 * @param levels for each part, the indices of the parameters that multiply it
 * @param byChannel the parts of each channel
 */
record WeightedParts(int[][] levels, List<List<double[]>> byChannel) implements Covariance {

  @Override
  public Covariance select(int[] rows) {
    return changed((channel, part) -> Vectors.select(part, rows));
  }

  @Override
  public Covariance inUnitsOf(List<double[]> units) {
    return changed((c, part) -> Vectors.of(part.length, i -> part[i] / units.get(c)[i]));
  }

  private WeightedParts changed(BiFunction<Integer, double[], double[]> change) {
    return new WeightedParts(
        levels,
        IntStream.range(0, byChannel.size())
            .mapToObj(c -> byChannel.get(c).stream().map(part -> change.apply(c, part)).toList())
            .toList());
  }

  /** The product of the values at some indices, less any that is to be skipped. */
  private static double product(int[] indices, double[] values, int skipped) {
    double product = 1;
    for (int index : indices) {
      product *= index == skipped ? 1 : values[index];
    }
    return product;
  }

  @Override
  public Evaluator evaluator() {
    int size = byChannel.get(0).get(0).length;
    double[][] powers = new double[byChannel.size()][size];
    // NaN differs from any first value.
    double[] factors = Vectors.filled(levels.length, Double.NaN);
    int[] read = Arrays.stream(levels).flatMapToInt(Arrays::stream).distinct().toArray();
    double[] last = new double[Arrays.stream(read).max().orElse(-1) + 1];
    return new Evaluator() {
      @Override
      public void evaluate(double[] values) {
        for (int index : read) {
          last[index] = values[index];
        }
        boolean changed = false;
        for (int k = 0; k < factors.length; k++) {
          double factor = product(levels[k], values, -1);
          changed |= factor != factors[k];
          factors[k] = factor;
        }
        for (int c = 0; changed && c < powers.length; c++) {
          ArrayMath.combine(factors, byChannel.get(c), powers[c]);
        }
      }

      @Override
      public double[] entry(int channel) {
        return powers[channel];
      }

      @Override
      public Optional<double[]> derivative(int parameter, int channel) {
        double[] sum = null;
        for (int k = 0; k < levels.length; k++) {
          for (int index : levels[k]) {
            if (index == parameter) {
              sum = sum == null ? new double[size] : sum;
              ArrayMath.addScaled(
                  product(levels[k], last, parameter), byChannel.get(channel).get(k), sum);
            }
          }
        }
        return Optional.ofNullable(sum);
      }
    };
  }
}
