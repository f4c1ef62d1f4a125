package org.relicmc.inference.likelihood;

import org.relicmc.numerics.ArrayMath;

/**
 * The sum of weight × ln x, which is quickest when each x lies near a known value. For one thread.
 */
final class NearbyLogs {
  /**
   * The greatest t² for which the series is used. It then errs by under 1e-13 in each logarithm.
   */
  private static final double REACH = 0.005;

  private final double[] weights;
  private final double[] usual;
  private final double[] terms;
  private final double atUsual;

  NearbyLogs(double[] weights, double[] usual) {
    this.weights = weights;
    this.usual = usual;
    this.terms = new double[usual.length];
    this.atUsual = ArrayMath.dotOfLogs(weights, usual, 0, usual.length);
  }

  /** ln(x/usual) = 2 artanh t, in a loop that the JIT vectorises. */
  double dot(double[] x) {
    for (int i = 0; i < terms.length; i++) {
      double t = (x[i] - usual[i]) / (x[i] + usual[i]);
      double s = t * t;
      // Out of reach this overflows, and becomes NaN. A branch would not be vectorised.
      double guard = s * (1 / REACH) * Double.MAX_VALUE * 0;
      terms[i] =
          weights[i] * t * (2 + s * (2.0 / 3 + s * (0.4 + s * (2.0 / 7 + s * (2.0 / 9))))) + guard;
    }
    double sum = atUsual + ArrayMath.sum(terms, 0, terms.length);
    return Double.isNaN(sum) ? ArrayMath.dotOfLogs(weights, x, 0, terms.length) : sum;
  }
}
