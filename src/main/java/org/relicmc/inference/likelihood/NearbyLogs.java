package org.relicmc.inference.likelihood;

import org.relicmc.numerics.ArrayMath;

/** Σ weight × ln x, which is quickest when each x lies near a known value. For one thread. */
record NearbyLogs(double[] weights, double[] usual, double[] terms, double atUsual) {
  /** The greatest t² for which the series is used. Each logarithm then errs by under 1e-13. */
  private static final double REACH = 0.005;

  NearbyLogs(double[] weights, double[] usual) {
    this(
        weights,
        usual,
        new double[usual.length],
        ArrayMath.dotOfLogs(weights, usual, 0, usual.length));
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
