package org.relicmc.inference.diagnostics;

import java.util.Arrays;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * All that R-hat and the effective sample size need of some draws: the mean over the walkers at
 * each step, and how the draws scatter about those means. Keeping no more saves sorting them back.
 *
 * @param means by chain, then step
 * @param scatter the mean squared deviation of a draw from its step's mean
 */
public record StepMeans(double[] means, double scatter, int chains, int walkers) {
  public static StepMeans of(Draws draws) {
    double[] values = draws.values();
    int walkers = draws.walkers();
    double[] means = new double[values.length / walkers];
    double squares = 0;
    for (int t = 0; t < means.length; t++) {
      // Measured from the first walker, so that a large common value costs no digits.
      double origin = values[t * walkers];
      double sum = 0;
      double sumOfSquares = 0;
      for (int w = t * walkers + 1; w < (t + 1) * walkers; w++) {
        sum += values[w] - origin;
        sumOfSquares += (values[w] - origin) * (values[w] - origin);
      }
      means[t] = origin + sum / walkers;
      squares += sumOfSquares - sum * sum / walkers;
    }
    return new StepMeans(means, squares / values.length, draws.chains(), walkers);
  }

  /**
   * From the sum over the walkers at each step, and the sum of all squares, of values of order 1.
   */
  static StepMeans ofSums(double[] sums, double squares, Draws layout) {
    int walkers = layout.walkers();
    double scatter =
        walkers == 1 ? 0 : (squares - ArrayMath.dot(sums, sums) / walkers) / walkers / sums.length;
    return new StepMeans(
        Vectors.map(sums, sum -> sum / walkers), scatter, layout.chains(), walkers);
  }

  int steps() {
    return means.length / chains;
  }

  double[] chain(int index) {
    return Arrays.copyOfRange(means, index * steps(), (index + 1) * steps());
  }

  /** The variance of the chains' means, with divisor chains − 1; 0 for one chain. */
  double betweenChains() {
    return chains == 1
        ? 0
        : Vectors.variance(Vectors.of(chains, c -> Vectors.mean(chain(c)))) * chains / (chains - 1);
  }
}
