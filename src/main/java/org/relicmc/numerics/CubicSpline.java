package org.relicmc.numerics;

/**
 * The cubic spline with "not-a-knot" ends: its third derivative is also continuous at the second
 * and the last but one point, so it is exact for any cubic. Commons Math has only natural ends,
 * where the error falls no faster than a straight line's.
 */
public final class CubicSpline {
  private CubicSpline() {}

  /**
   * The slope of the spline at each of two or more points, which ascend in x. Two points give their
   * line, and three their parabola.
   */
  public static double[] slopes(double[] x, double[] y) {
    int n = x.length;
    double[] h = Vectors.of(n - 1, i -> x[i + 1] - x[i]);
    double[] chord = Vectors.of(n - 1, i -> (y[i + 1] - y[i]) / h[i]);
    if (n <= 3) {
      double bend = n == 2 ? 0 : (chord[1] - chord[0]) / (h[0] + h[1]);
      return Vectors.of(n, i -> chord[0] + bend * (2 * x[i] - x[0] - x[1]));
    }
    // A tridiagonal system, eliminated downwards: row i is then slope_i + upper_i slope_(i+1).
    double[] upper = new double[n];
    double[] slope = new double[n];
    upper[0] = (h[0] + h[1]) / h[1];
    slope[0] = end(h[0], h[1], chord[0], chord[1]) / h[1];
    for (int i = 1; i < n - 1; i++) {
      double pivot = 2 * (h[i - 1] + h[i]) - h[i] * upper[i - 1];
      upper[i] = h[i - 1] / pivot;
      slope[i] = (3 * (h[i] * chord[i - 1] + h[i - 1] * chord[i]) - h[i] * slope[i - 1]) / pivot;
    }
    double span = h[n - 2] + h[n - 3];
    slope[n - 1] =
        (end(h[n - 2], h[n - 3], chord[n - 2], chord[n - 3]) - span * slope[n - 2])
            / (h[n - 3] - span * upper[n - 2]);
    for (int i = n - 2; i >= 0; i--) {
      slope[i] -= upper[i] * slope[i + 1];
    }
    return slope;
  }

  /** The right side of an end's equation, from the outer and the inner step and their chords. */
  private static double end(double outer, double inner, double outerChord, double innerChord) {
    return ((3 * outer + 2 * inner) * inner * outerChord + outer * outer * innerChord)
        / (outer + inner);
  }
}
