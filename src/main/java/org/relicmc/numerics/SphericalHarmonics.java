package org.relicmc.numerics;

/**
 * The real spherical harmonics up to a degree, each with a mean square of 1 over the sphere. For
 * one thread.
 */
final class SphericalHarmonics {
  private final int degree;
  private final double[] values;

  /** For each order m and degree l > m, √((4l² − 1)/(l² − m²)). */
  private final double[][] growth;

  SphericalHarmonics(int degree) {
    this.degree = degree;
    this.values = new double[(degree + 1) * (degree + 1)];
    this.growth =
        Matrices.of(
            degree + 1, (m, l) -> l > m ? Math.sqrt((4.0 * l * l - 1) / (l * l - m * m)) : 0);
  }

  int count() {
    return values.length;
  }

  /**
   * Y_lm at position l (l + 1) + m for a unit vector, in an array that the next call overwrites.
   */
  double[] at(double[] direction) {
    double z = direction[2];
    double cos = 1;
    double sin = 0;
    for (int m = 0; m <= degree; m++) {
      // The associated Legendre function over its value at l = m, which cos and sin carry.
      double legendre = 1;
      double earlier = 0;
      for (int l = m; l <= degree; l++) {
        if (l > m) {
          double next = growth[m][l] * (z * legendre - earlier);
          earlier = legendre / growth[m][l];
          legendre = next;
        }
        values[l * (l + 1) - m] = legendre * sin;
        values[l * (l + 1) + m] = legendre * cos;
      }
      double norm = Math.sqrt((2.0 * m + 3) / (m == 0 ? 1 : 2 * m + 2));
      double turned = norm * (cos * direction[0] - sin * direction[1]);
      sin = norm * (sin * direction[0] + cos * direction[1]);
      cos = turned;
    }
    return values;
  }
}
