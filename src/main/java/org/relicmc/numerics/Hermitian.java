package org.relicmc.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Hermitian matrices of one size, such as one at each frequency.
 *
 * @param parts the size² real numbers of a matrix, each as an array over the matrices. For i ≥ j,
 *     part i × size + j is Re C_ij, and for i > j, part j × size + i is Im C_ij
 */
public record Hermitian(int size, double[][] parts) {
  public static Hermitian zeros(int size, int count) {
    return new Hermitian(size, new double[size * size][count]);
  }

  /** The number of matrices. */
  public int count() {
    return parts[0].length;
  }

  /** Re C_ij of each matrix, in the array that holds it. */
  public double[] real(int i, int j) {
    return parts[Math.max(i, j) * size + Math.min(i, j)];
  }

  /** Im C_ij of each matrix for i > j, in the array that holds it. For i < j it is Im C_ji. */
  public double[] imaginary(int i, int j) {
    return parts[Math.min(i, j) * size + Math.max(i, j)];
  }

  /** Each diagonal entry of every matrix, in the arrays that hold them. */
  public List<double[]> powers() {
    return IntStream.range(0, size).mapToObj(i -> real(i, i)).toList();
  }

  /** How often a part stands in a matrix: once on the diagonal, and otherwise twice. */
  public int multiplicity(int part) {
    return part % (size + 1) == 0 ? 1 : 2;
  }

  /** The matrices that a linear map over them gives, such as a mean or a selection. */
  public Hermitian map(UnaryOperator<double[]> linear) {
    return new Hermitian(size, Arrays.stream(parts).map(linear).toArray(double[][]::new));
  }

  /** The matrices at some positions, which may repeat. */
  public Hermitian select(int[] positions) {
    return map(part -> Vectors.select(part, positions));
  }

  /** Each matrix times its factor. */
  public Hermitian times(double[] factors) {
    Hermitian product = zeros(size, count());
    product.add(factors, this);
    return product;
  }

  /** Adds to each matrix its counterpart, times that one's factor. */
  public void add(double[] factors, Hermitian other) {
    for (int e = 0; e < parts.length; e++) {
      ArrayMath.addProducts(factors, other.parts[e], parts[e]);
    }
  }

  /** Each matrix plus a multiple of its counterpart. */
  public Hermitian plus(double factor, Hermitian other) {
    Hermitian sum = map(double[]::clone);
    for (int e = 0; e < parts.length; e++) {
      ArrayMath.addScaled(factor, other.parts[e], sum.parts[e]);
    }
    return sum;
  }

  /** The diagonal of each matrix, times a factor. */
  public Hermitian diagonal(double factor) {
    Hermitian diagonal = zeros(size, count());
    for (int i = 0; i < size; i++) {
      ArrayMath.addScaled(factor, real(i, i), diagonal.real(i, i));
    }
    return diagonal;
  }

  /** tr(C B) for each matrix C and its counterpart B. */
  public double[] traceWith(Hermitian other) {
    double[] trace = new double[count()];
    for (int e = 0; e < parts.length; e++) {
      ArrayMath.addProducts(Vectors.times(multiplicity(e), parts[e]), other.parts[e], trace);
    }
    return trace;
  }

  /** M C M† for each matrix C and its map M: the covariance of M d, if C is that of d. */
  public Hermitian under(ComplexMatrices maps) {
    return maps.times(full()).timesAdjoint(maps);
  }

  /** The matrices with every entry written out. */
  public ComplexMatrices full() {
    ComplexMatrices full = new ComplexMatrices(size, size, count());
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        System.arraycopy(real(i, j), 0, full.real(i, j), 0, count());
        if (i != j) {
          ArrayMath.addScaled(i > j ? 1 : -1, imaginary(i, j), full.imaginary(i, j));
        }
      }
    }
    return full;
  }

  /**
   * The lower triangular L with L L† = C, for each matrix C. Its last diagonal entry is above 0
   * only if C is positive definite.
   */
  public ComplexMatrices cholesky() {
    ComplexMatrices lower = new ComplexMatrices(size, size, count());
    for (int j = 0; j < size; j++) {
      double[] pivot = lower.real(j, j);
      for (int i = j; i < size; i++) {
        double[] re = lower.real(i, j);
        double[] im = lower.imaginary(i, j);
        for (int k = 0; k < j; k++) {
          lower.addProduct(i * size + k, lower, j * size + k, -1, re, im);
        }
        double[] givenRe = real(i, j);
        double[] givenIm = imaginary(i, j);
        for (int n = 0; n < re.length; n++) {
          re[n] = i == j ? Math.sqrt(givenRe[n] - re[n]) : (givenRe[n] - re[n]) / pivot[n];
          im[n] = i == j ? 0 : (givenIm[n] - im[n]) / pivot[n];
        }
      }
    }
    return lower;
  }

  /** The inverse of each matrix; not finite unless it is positive definite. */
  public Hermitian inverse() {
    Hermitian negative = map(double[]::clone);
    new HermitianInverter(count())
        .negativeInverse(negative, new double[count()], new double[count()]);
    return negative.map(part -> Vectors.times(-1, part));
  }

  /** ln det C of each matrix; not finite unless it is positive definite. */
  public double[] logDeterminants() {
    ComplexMatrices lower = cholesky();
    double[] sum = new double[count()];
    for (int i = 0; i < size; i++) {
      ArrayMath.addScaled(2, Vectors.map(lower.real(i, i), Math::log), sum);
    }
    return sum;
  }
}
