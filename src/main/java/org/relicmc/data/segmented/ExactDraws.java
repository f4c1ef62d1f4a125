package org.relicmc.data.segmented;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.numerics.ArrayMath;

/**
 * The sample moments of a segment's Z = [(a + b) G1 − (a − b) G2]/4, where each G ~ Gamma(k). Given
 * the first detector's power G, Z is normal; so [b G + √((a² − b²) G/2) N]/2 has the same law for
 * one gamma draw less. The published overlap can exceed R, though, and then only the first form
 * works.
 */
final class ExactDraws {
  private final UniformRandomProvider random;
  private final ZigguratSampler.NormalizedGaussian normal;

  /** Each period's deviation from the true mean. */
  private final double[] deviations;

  private final double[] normals;

  ExactDraws(UniformRandomProvider random, int periods) {
    this.random = random;
    this.normal = ZigguratSampler.NormalizedGaussian.of(random);
    this.deviations = new double[periods];
    this.normals = new double[periods];
  }

  /**
   * Replaces the true mean and variance of each segment, which has so many modes, by those of
   * draws.
   */
  void replace(double[] modes, double[] mean, double[] variance) {
    for (int i = 0; i < mean.length; i++) {
      double scale = 1 / Math.sqrt(2 * modes[i]);
      double b = mean[i] * scale;
      double a = Math.sqrt(variance[i] - b * b);
      double independent = 2 * (a - b) * (a + b);
      if (independent >= 0 && modes[i] >= 1) {
        drawUsual(modes[i], b, independent);
      } else {
        drawAny(modes[i], a, b, independent);
      }
      double shift = ArrayMath.mean(deviations);
      mean[i] += scale * shift;
      variance[i] =
          scale
              * scale
              * Math.max(
                  0, ArrayMath.dot(deviations, deviations) / deviations.length - shift * shift);
    }
  }

  private void drawAny(double k, double a, double b, double independent) {
    ContinuousSampler gamma = AhrensDieterMarsagliaTsangGammaSampler.of(random, k, 1);
    for (int p = 0; p < deviations.length; p++) {
      double g = gamma.sample();
      deviations[p] =
          independent >= 0
              ? 2 * b * (g - k) + Math.sqrt(independent * g) * normal.sample()
              : (a + b) * (g - k) - (a - b) * (gamma.sample() - k);
    }
  }

  /**
   * The very same draws, sooner, since they are much of a campaign's time. The library's gamma
   * sampler (Marsaglia and Tsang 2000, ACM TOMS 26, 363) is written out, so that its arithmetic can
   * run over arrays: G = d (1 + c x)³, for a normal x that it accepts.
   */
  private void drawUsual(double k, double b, double independent) {
    double d = k - 1.0 / 3;
    double c = 1.0 / 3 / Math.sqrt(d);
    drawNormals(d, c);
    for (int p = 0; p < deviations.length; p++) {
      double root = 1 + c * deviations[p];
      double g = d * (root * root * root);
      deviations[p] = 2 * b * (g - k) + Math.sqrt(independent * g) * normals[p];
    }
  }

  /**
   * ln of the chance to accept is at least −x⁴/(108 d min(1, 1 + c x)), which spares nearly every
   * logarithm.
   */
  private void drawNormals(double d, double c) {
    double half = -0.5 / c;
    double bound = 54 * d;
    for (int p = 0; p < deviations.length; ) {
      double x = normal.sample();
      if (x > half || 1 + c * x > 0) {
        double u = random.nextDouble();
        if ((x > half && (x * x) * (x * x) < bound * (1 - u)) || accepts(u, x, d, c)) {
          deviations[p] = x;
          normals[p++] = normal.sample();
        }
      }
    }
  }

  private static boolean accepts(double u, double x, double d, double c) {
    double cube = Math.pow(1 + c * x, 3);
    return Math.log(u) < x * x / 2 + d * (1 - cube + Math.log(cube));
  }
}
