package org.relicmc.data.segmented;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.relicmc.numerics.Vectors;

/**
 * Draws the mean and the scatter of a segment's Z over n periods, without drawing each period.
 *
 * <p>Z is a G − b H, for independent G, H ~ Gamma(k), as in {@link ExactDraws}. The sums of G and
 * of H over the periods are Gamma(nk), so the mean of Z is exact. Each period's fractions of those
 * sums are Dirichlet, and independent of them, which gives the scatter's exact mean and variance
 * for given sums. The scatter is drawn from the gamma distribution with those two.
 *
 * <p>So the mean and covariance of the Gaussian likelihood's score are exact, and with them that
 * likelihood's error. Only the scatter's skewness is approximate: its distribution function errs by
 * up to 0.6/(k √n).
 */
final class MomentDraws {
  /** The least k √n, at which that error is 0.003. */
  private static final double LEAST_SIZE = 200;

  /** With fewer periods it is as quick to draw each. */
  private static final int LEAST_PERIODS = 8;

  private MomentDraws() {}

  /** Whether these draws can stand for exact ones, in segments with so many modes. */
  static boolean suit(double[] modes, int periods) {
    return periods >= LEAST_PERIODS && Vectors.min(modes) * Math.sqrt(periods) >= LEAST_SIZE;
  }

  /** Replaces the true mean and variance of segments with so many modes by those of draws. */
  static void replace(
      UniformRandomProvider random, int periods, double[] modes, double[] mean, double[] variance) {
    ContinuousSampler sum = () -> Double.NaN;
    for (int i = 0; i < mean.length; i++) {
      double total = periods * modes[i];
      double scale = 1 / Math.sqrt(2 * modes[i]);
      double b = mean[i] * scale;
      double a = Math.sqrt(variance[i] - b * b);
      if (i == 0 || modes[i] != modes[i - 1]) {
        sum = AhrensDieterMarsagliaTsangGammaSampler.of(random, total, scale / periods);
      }
      double plus = (a + b) * sum.sample();
      double minus = (a - b) * sum.sample();
      mean[i] = plus - minus;
      variance[i] = scatter(random, periods, total, plus * plus, minus * minus);
    }
  }

  /**
   * The mean square of √A u − √B v, where 1 + u and 1 + v are n times independent Dirichlet
   * fractions of a total shape N. The mean square of u has the mean q = (n − 1)/(N + 1) and the
   * variance 2 q N (N + n)/((N + 1)(N + 2)(N + 3)). The mean of u v has the variance q²/(n − 1),
   * and is uncorrelated with it.
   */
  private static double scatter(
      UniformRandomProvider random, int n, double total, double first, double second) {
    double fraction = first / (first + second);
    double crossed = 2 * fraction * (1 - fraction);
    double ofOne = total * (total + n) / ((total + 2) * (total + 3));
    double shape = (n - 1) / (2 * (ofOne * (1 - crossed) + crossed));
    double expected = (first + second) * (n - 1) / (total + 1);
    return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1).sample() * expected / shape;
  }
}
