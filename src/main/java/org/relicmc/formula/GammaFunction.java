package org.relicmc.formula;

import org.apache.commons.math3.special.Gamma;

/**
 * Γ on the whole real line, and NaN at its poles. Commons Math's overflows from 142, and its
 * logarithm needs x > 0, so the reflection Γ(x)Γ(1 − x) = π/sin πx serves below 0.
 */
final class GammaFunction {
  private GammaFunction() {}

  /** Γ(x). */
  static double value(double x) {
    if (x <= 0) {
      return Math.PI / (sinPi(x) * value(1 - x));
    }
    return x < 100 ? Gamma.gamma(x) : Math.exp(Gamma.logGamma(x));
  }

  /** ln |Γ(x)|. */
  static double logarithm(double x) {
    return x <= 0
        ? Math.log(Math.PI / Math.abs(sinPi(x))) - Gamma.logGamma(1 - x)
        : Gamma.logGamma(x);
  }

  /** d ln |Γ(x)|/dx. */
  static double digamma(double x) {
    return x <= 0
        ? Gamma.digamma(1 - x) - Math.PI * Math.cos(Math.PI * x) / sinPi(x)
        : Gamma.digamma(x);
  }

  /** sin πx, with its digits kept near a whole x; NaN at one. */
  private static double sinPi(double x) {
    double whole = Math.rint(x);
    return x == whole ? Double.NaN : (whole % 2 == 0 ? 1 : -1) * Math.sin(Math.PI * (x - whole));
  }
}
