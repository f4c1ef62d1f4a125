package org.relicmc.numerics;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** The standard normal distribution, and the χ² distribution that follows from it. */
public final class Normal {
  public static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  private Normal() {}

  public static double cdf(double z) {
    return 0.5 * Erf.erfc(-z / Math.sqrt(2));
  }

  /**
   * The z below which a standard normal has the probability p, accurate far into the lower tail.
   */
  public static double quantile(double p) {
    if (p > 1e-8 || p <= 0) {
      return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
    }
    // 2p - 1 has lost p's digits here, so use Newton's method on ln cdf.
    double z = -Math.sqrt(-2 * Math.log(p));
    for (int i = 0; i < 8; i++) {
      double logCdf = Math.log(cdf(z));
      z -= (logCdf - Math.log(p)) * Math.exp(logCdf + z * z / 2 + LOG_ROOT_TWO_PI);
    }
    return z;
  }

  /** The squared radius that holds this mass of a standard normal in so many dimensions. */
  public static double squaredRadius(double mass, int dimensions) {
    return Roots.between(
        r2 -> Gamma.regularizedGammaP(dimensions / 2.0, r2 / 2) - mass, 0, 100 + 10.0 * dimensions);
  }
}
