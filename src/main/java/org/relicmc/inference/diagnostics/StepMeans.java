package org.relicmc.inference.diagnostics;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * All that R-hat and the effective sample size need of some draws: the mean over the walkers at
 * each step, and how the draws scatter about those means. Keeping no more saves sorting them back.
 *
 * @param means by chain, then step
 * @param scatter the mean squared deviation of a draw from its step's mean
 * @param layout the chains, steps and walkers of the draws
 */
public record StepMeans(double[] means, double scatter, Draws layout) {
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
    return new StepMeans(means, squares / values.length, draws);
  }

  /**
   * From the sum over the walkers at each step, and the sum of all squares, of values of order 1.
   */
  static StepMeans ofSums(double[] sums, double squares, Draws layout) {
    int walkers = layout.walkers();
    double scatter =
        walkers == 1 ? 0 : (squares - ArrayMath.dot(sums, sums) / walkers) / walkers / sums.length;
    return new StepMeans(Vectors.map(sums, sum -> sum / walkers), scatter, layout);
  }

  /**
   * The potential scale reduction R-hat of the chains as they are given, each with its walkers
   * pooled, and each counting by its length. NaN for constant or non-finite draws.
   */
  public double rhat() {
    double n = (double) means.length / layout.chains() * layout.walkers();
    // The rounding of a large common value, as of a flat ln posterior, would pass for a difference.
    StepMeans centred = new StepMeans(Vectors.map(means, mean -> mean - means[0]), scatter, layout);
    double within = scatter + centred.overChains(Vectors::variance);
    return Math.sqrt((n - 1) / n * (1 + centred.betweenChains() / within));
  }

  double[] chain(int index) {
    return Arrays.copyOfRange(means, layout.start(index), layout.start(index + 1));
  }

  /** The mean of a statistic of each chain, in which a chain counts by its length. */
  private double overChains(ToDoubleFunction<double[]> statistic) {
    double sum = 0;
    for (int c = 0; c < layout.chains(); c++) {
      double[] chain = chain(c);
      sum += chain.length == 0 ? 0 : statistic.applyAsDouble(chain) * chain.length;
    }
    return sum / means.length;
  }

  /** The variance of the chains' means, with divisor chains − 1; 0 for one chain. */
  double betweenChains() {
    double mean = Vectors.mean(means);
    double variance = overChains(chain -> Math.pow(Vectors.mean(chain) - mean, 2));
    return layout.chains() == 1 ? 0 : variance * layout.chains() / (layout.chains() - 1);
  }
}
