package org.relicmc.numerics;

import java.util.Arrays;

/**
 * Complex matrices of one shape, such as one at each frequency. Each entry is an array over the
 * matrices, so that every operation is a loop that the JIT vectorises.
 */
public final class ComplexMatrices {
  private final int rows;
  private final int columns;
  private final double[][] real;
  private final double[][] imaginary;

  /** So many matrices of zeros. */
  public ComplexMatrices(int rows, int columns, int count) {
    this.rows = rows;
    this.columns = columns;
    this.real = new double[rows * columns][count];
    this.imaginary = new double[rows * columns][count];
  }

  /** So many copies of a real matrix, which is given by its rows. */
  public static ComplexMatrices constant(double[][] matrix, int count) {
    ComplexMatrices copies = new ComplexMatrices(matrix.length, matrix[0].length, count);
    for (int i = 0; i < copies.rows; i++) {
      for (int j = 0; j < copies.columns; j++) {
        Arrays.fill(copies.real(i, j), matrix[i][j]);
      }
    }
    return copies;
  }

  public int rows() {
    return rows;
  }

  /** The number of matrices. */
  public int count() {
    return real[0].length;
  }

  /** The real part of entry (i, j) of each matrix, in the array that holds it. */
  public double[] real(int i, int j) {
    return real[i * columns + j];
  }

  /** The imaginary part of entry (i, j) of each matrix, in the array that holds it. */
  public double[] imaginary(int i, int j) {
    return imaginary[i * columns + j];
  }

  /** The matrices at some positions, which may repeat. */
  public ComplexMatrices select(int[] positions) {
    ComplexMatrices chosen = new ComplexMatrices(rows, columns, 0);
    Arrays.setAll(chosen.real, e -> Vectors.select(real[e], positions));
    Arrays.setAll(chosen.imaginary, e -> Vectors.select(imaginary[e], positions));
    return chosen;
  }

  /** The product of each matrix with its counterpart, which stands on the right. */
  public ComplexMatrices times(ComplexMatrices right) {
    ComplexMatrices product = new ComplexMatrices(rows, right.columns, count());
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < columns; k++) {
        for (int j = 0, end = isZero(i, k) ? 0 : right.columns; j < end; j++) {
          addProduct(
              i * columns + k,
              right,
              k * right.columns + j,
              1,
              product.real(i, j),
              product.imaginary(i, j));
        }
      }
    }
    return product;
  }

  /** M M† for each matrix M. */
  public Hermitian gram() {
    return timesAdjoint(this);
  }

  /** M B† for each matrix M and its counterpart B, where that product is known to be Hermitian. */
  Hermitian timesAdjoint(ComplexMatrices other) {
    Hermitian product = Hermitian.zeros(rows, count());
    double[] unused = new double[count()];
    for (int j = 0; j < rows; j++) {
      for (int k = 0; k < columns; k++) {
        for (int i = j, end = other.isZero(j, k) ? 0 : rows; i < end; i++) {
          double[] ofImaginary = i == j ? unused : product.imaginary(i, j);
          addProduct(i * columns + k, other, j * columns + k, -1, product.real(i, j), ofImaginary);
        }
      }
    }
    return product;
  }

  /** The inverse of each matrix, which must be lower triangular with a real diagonal. */
  public ComplexMatrices inverseOfLower() {
    ComplexMatrices inverse = new ComplexMatrices(rows, rows, count());
    for (int i = 0; i < rows; i++) {
      double[] reciprocal = Vectors.map(real(i, i), pivot -> 1 / pivot);
      inverse.real[i * rows + i] = reciprocal;
      for (int j = 0; j < i; j++) {
        double[] re = inverse.real(i, j);
        double[] im = inverse.imaginary(i, j);
        for (int k = j; k < i; k++) {
          addProduct(i * rows + k, inverse, k * rows + j, 1, re, im);
        }
        for (int n = 0; n < re.length; n++) {
          re[n] *= -reciprocal[n];
          im[n] *= -reciprocal[n];
        }
      }
    }
    return inverse;
  }

  /**
   * Adds one entry of these matrices times one of others to a sum. Entries are counted row by row.
   *
   * @param sign −1 to conjugate the second factor, and otherwise 1
   */
  void addProduct(
      int entry, ComplexMatrices other, int otherEntry, double sign, double[] re, double[] im) {
    double[] a = real[entry];
    double[] b = imaginary[entry];
    double[] c = other.real[otherEntry];
    double[] d = other.imaginary[otherEntry];
    for (int n = 0; n < re.length; n++) {
      re[n] += a[n] * c[n] - sign * b[n] * d[n];
    }
    for (int n = 0; n < im.length; n++) {
      im[n] += b[n] * c[n] + sign * a[n] * d[n];
    }
  }

  /** Whether entry (i, j) is 0 in every matrix. */
  public boolean isZero(int i, int j) {
    double[] re = real(i, j);
    double[] im = imaginary(i, j);
    for (int n = 0; n < re.length; n++) {
      if (re[n] != 0 || im[n] != 0) {
        return false;
      }
    }
    return true;
  }
}
