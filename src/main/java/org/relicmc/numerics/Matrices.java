package org.relicmc.numerics;

import java.util.Arrays;

/** Square matrices as arrays of rows. */
public final class Matrices {
  private Matrices() {}

  /** The entry at a row and column. */
  @FunctionalInterface
  public interface Element {
    double at(int row, int column);
  }

  public static double[][] of(int size, Element element) {
    double[][] matrix = new double[size][size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        matrix[a][b] = element.at(a, b);
      }
    }
    return matrix;
  }

  /** Multiplies row and column a by scale[a]. */
  public static double[][] scaled(double[][] matrix, double[] scale) {
    return of(scale.length, (a, b) -> matrix[a][b] * (scale[a] * scale[b]));
  }

  public static double[] times(double[][] matrix, double[] vector) {
    return Vectors.of(matrix.length, a -> ArrayMath.dot(matrix[a], vector));
  }

  /** Σ v vᵀ over the rows v of a square matrix. */
  public static double[][] sumOfOuterProducts(double[][] rows) {
    int n = rows.length;
    return of(n, (a, b) -> Vectors.sum(Vectors.of(n, k -> rows[k][a] * rows[k][b])));
  }

  /** Whether every entry is finite, and the sum of each row too. */
  public static boolean isFinite(double[][] matrix) {
    return Arrays.stream(matrix).allMatch(row -> Double.isFinite(Vectors.sum(row)));
  }

  /** The square roots of the diagonal. */
  public static double[] sigmas(double[][] covariance) {
    return Vectors.of(covariance.length, a -> Math.sqrt(covariance[a][a]));
  }

  /** Correlation coefficients; NaN in the row and column of a variance that is 0 or NaN. */
  public static double[][] correlation(double[][] covariance) {
    double[] sigma = sigmas(covariance);
    Element ratio = (a, b) -> Math.max(-1, Math.min(1, covariance[a][b] / (sigma[a] * sigma[b])));
    return of(sigma.length, (a, b) -> a == b && sigma[a] > 0 ? 1 : ratio.at(a, b));
  }
}
