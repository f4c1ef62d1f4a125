package org.relicmc.numerics;

import java.util.Arrays;

/** Covariance matrices that a user gives. */
public final class Covariances {
  private Covariances() {}

  /**
   * The Gaussian of a mean and a covariance.
   *
   * @throws IllegalArgumentException with the cause, unless the matrix is square, of the mean's
   *     size, symmetric and positive definite
   */
  public static Ellipsoid checked(double[] mean, double[][] covariance) {
    int d = mean.length;
    if (covariance.length != d || Arrays.stream(covariance).anyMatch(row -> row.length != d)) {
      throw new IllegalArgumentException(
          "the matrix must have %s rows of %s numbers".formatted(d, d));
    }
    for (int a = 0; a < d; a++) {
      if (!(covariance[a][a] > 0) || !Double.isFinite(covariance[a][a] + mean[a])) {
        throw new IllegalArgumentException(
            "every mean must be finite, and every variance finite and above 0");
      }
    }
    double[] sigma = Matrices.sigmas(covariance);
    for (int a = 0; a < d; a++) {
      for (int b = 0; b < a; b++) {
        if (!(Math.abs(covariance[a][b] - covariance[b][a]) <= 1e-6 * sigma[a] * sigma[b])) {
          throw new IllegalArgumentException(
              "the matrix is not symmetric in its rows %s and %s".formatted(b + 1, a + 1));
        }
      }
    }
    return Ellipsoid.of(mean, covariance)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the matrix is not positive definite, so no Gaussian has it; check each"
                        + " correlation, and give enough digits"));
  }

  /**
   * The matrix that takes an offset from a Gaussian's centre to independent ones of unit variance,
   * by its columns.
   */
  public static double[][] whitening(Ellipsoid shape) {
    int d = shape.dimension();
    double[][] factor = shape.factorColumns();
    double[][] columns = new double[d][d];
    for (int k = 0; k < d; k++) {
      for (int a = k; a < d; a++) {
        double rest = a == k ? 1 : 0;
        for (int b = k; b < a; b++) {
          rest -= factor[b][a] * columns[k][b];
        }
        columns[k][a] = rest / factor[a][a];
      }
    }
    return columns;
  }

  /** The inverse of a Gaussian's covariance. */
  public static double[][] precision(Ellipsoid shape) {
    double[][] columns = whitening(shape);
    return Matrices.of(columns.length, (a, b) -> ArrayMath.dot(columns[a], columns[b]));
  }
}
