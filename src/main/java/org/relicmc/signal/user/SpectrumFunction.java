package org.relicmc.signal.user;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/**
 * A spectrum that a program computes. A run names it under {@code model: function}, where the key
 * says which quantity it gives. It is called from several threads, and the same arguments must
 * always give the same values.
 */
public interface SpectrumFunction {
  /** The names of its parameters, in the order of a point's values. */
  List<String> parameters();

  /** The values of those parameters that need neither a prior nor an injection. */
  default Map<String, Double> defaults() {
    return Map.of();
  }

  /**
   * Its values for a batch of points: a row for each point, with an entry for each abscissa. NaN
   * means that a point has no spectrum. It must not change its arguments.
   *
   * @param abscissae frequencies in Hz, or for a tensor power wavenumbers in 1/Mpc
   */
  double[][] at(double[] abscissae, double[][] points);

  /** The function that computes each point apart, from the abscissae and that point's values. */
  static SpectrumFunction of(List<String> parameters, BinaryOperator<double[]> atPoint) {
    List<String> names = List.copyOf(parameters);
    return new SpectrumFunction() {
      @Override
      public List<String> parameters() {
        return names;
      }

      @Override
      public double[][] at(double[] abscissae, double[][] points) {
        return Arrays.stream(points)
            .map(point -> atPoint.apply(abscissae, point))
            .toArray(double[][]::new);
      }
    };
  }
}
