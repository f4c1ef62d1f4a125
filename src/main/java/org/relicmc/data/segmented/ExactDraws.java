package org.relicmc.data.segmented;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.relicmc.numerics.ArrayMath;

/**
 * The sample moments of a segment's Z = [(a + b) G1 − (a − b) G2]/4, where each G ~ Gamma(k). Given
 * the first detector's power G, Z is normal; so [b G + √((a² − b²) G/2) N]/2 has the same law for
 * one gamma draw less. The published overlap can exceed R, though, and then only the first form
 * works.
 */
final class ExactDraws {
  private final ReadAhead random;

  /** Each period's deviation from the true mean. */
  private final double[] deviations;

  private final double[] normals;

  /** The stream must serve nothing else. */
  ExactDraws(UniformRandomProvider random, int periods) {
    this.random = new ReadAhead(random);
    this.deviations = new double[periods];
    this.normals = new double[periods];
  }

  /** Replaces the true mean and variance of segments with so many modes by those of draws. */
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
      double meanSquare = ArrayMath.dot(deviations, deviations) / deviations.length;
      variance[i] = scale * scale * Math.max(0, meanSquare - shift * shift);
    }
  }

  private void drawAny(double k, double a, double b, double independent) {
    ContinuousSampler gamma = AhrensDieterMarsagliaTsangGammaSampler.of(random, k, 1);
    for (int p = 0; p < deviations.length; p++) {
      double g = gamma.sample();
      deviations[p] =
          independent >= 0
              ? 2 * b * (g - k) + Math.sqrt(independent * g) * random.normal.sample()
              : (a + b) * (g - k) - (a - b) * (gamma.sample() - k);
    }
  }

  /**
   * Makes exactly the draws of {@link #drawAny}, but sooner, since a campaign with few modes in a
   * segment spends much of its time here. The library's gamma sampler (Marsaglia and Tsang 2000,
   * ACM TOMS 26, 363) is written out, so that its arithmetic can run over arrays: G = d (1 + c x)³,
   * for a normal x that it accepts.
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

  /** Leaves each period's x among the deviations, and its N among the normals. */
  private void drawNormals(double d, double c) {
    for (int p = drawPlain(0, d, c); p < deviations.length; p = drawPlain(p, d, c)) {
      double x = random.normal.sample();
      if (1 + c * x > 0 && accepts(random.nextDouble(), x, d, c)) {
        deviations[p] = x;
        normals[p++] = random.normal.sample();
      }
    }
  }

  /** Draws from a period on. Returns the first that needs over three numbers or a logarithm. */
  private int drawPlain(int from, double d, double c) {
    long[] block = random.block;
    int next = random.next;
    int end = Math.min(deviations.length, from + (block.length - next) / 3);
    int p = from;
    for (; p < end; p++, next += 3) {
      double x = ReadAhead.normalOf(block[next]);
      double normal = ReadAhead.normalOf(block[next + 2]);
      if (Double.isNaN(normal) || !surelyAccepts(ReadAhead.uniformOf(block[next + 1]), x, d, c)) {
        break;
      }
      deviations[p] = x;
      normals[p] = normal;
    }
    random.next = next;
    return p;
  }

  /** ln P(accept) ≥ −x⁴/(108 d min(1, 1 + c x)), which spares nearly every logarithm. */
  private static boolean surelyAccepts(double u, double x, double d, double c) {
    return c * x > -0.5 && (x * x) * (x * x) < 54 * d * (1 - u);
  }

  private static boolean accepts(double u, double x, double d, double c) {
    if (surelyAccepts(u, x, d, c)) {
      return true;
    }
    double cube = Math.pow(1 + c * x, 3);
    return Math.log(u) < x * x / 2 + d * (1 - cube + Math.log(cube));
  }
}
