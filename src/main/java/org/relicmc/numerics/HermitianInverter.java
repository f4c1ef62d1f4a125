package org.relicmc.numerics;

import java.util.Arrays;

/**
 * Inverts Hermitian matrices in place by the sweep operator (Goodnight 1979, Am. Stat. 33, 149),
 * and finds their determinants on the way. It allocates nothing, and serves one thread.
 */
public final class HermitianInverter {
  /** The product of more pivots could overflow. */
  private static final int PIVOTS_IN_PRODUCT = 3;

  private final double[] reciprocal;
  private final double[] product;
  private final double[] logs;

  /** An inverter of so many matrices at a time. */
  public HermitianInverter(int count) {
    this.reciprocal = new double[count];
    this.product = new double[count];
    this.logs = new double[count];
  }

  /**
   * Replaces each matrix C by −C⁻¹, and adds weight × ln det C to its sum. Neither is finite unless
   * C is positive definite.
   */
  public void negativeInverse(Hermitian matrices, double[] weights, double[] sums) {
    int size = matrices.size();
    for (int k = 0; k < size; k++) {
      if (k % PIVOTS_IN_PRODUCT == 0) {
        Arrays.fill(product, 1);
      }
      sweep(matrices, k);
      if ((k + 1) % PIVOTS_IN_PRODUCT == 0 || k + 1 == size) {
        ArrayMath.log(product, logs);
        ArrayMath.addProducts(weights, logs, sums);
      }
    }
  }

  private void sweep(Hermitian c, int k) {
    takePivot(c.real(k, k));
    for (int i = 0; i < c.size(); i++) {
      for (int j = 0; j < i && i != k; j++) {
        if (j != k) {
          eliminate(c, i, j, k);
        }
      }
    }
    for (int i = 0; i < c.size(); i++) {
      if (i != k) {
        divide(c.real(i, i), c.real(i, k), c.imaginary(i, k));
      }
    }
  }

  private void takePivot(double[] pivot) {
    double[] inverse = reciprocal;
    double[] running = product;
    for (int n = 0; n < pivot.length; n++) {
      double positive = Math.max(pivot[n], 0);
      running[n] *= positive;
      inverse[n] = 1 / positive;
      pivot[n] = -inverse[n];
    }
  }

  /** C_ij loses C_ik C_jk* / C_kk, for i > j. */
  private void eliminate(Hermitian c, int i, int j, int k) {
    double[] inverse = reciprocal;
    double[] firstRe = c.real(i, k);
    double[] firstIm = c.imaginary(i, k);
    double[] secondRe = c.real(j, k);
    double[] secondIm = c.imaginary(j, k);
    double first = i > k ? 1 : -1;
    double second = j > k ? 1 : -1;
    double both = first * second;
    double[] re = c.real(i, j);
    double[] im = c.imaginary(i, j);
    for (int n = 0; n < re.length; n++) {
      re[n] -= (firstRe[n] * secondRe[n] + both * firstIm[n] * secondIm[n]) * inverse[n];
    }
    for (int n = 0; n < im.length; n++) {
      im[n] -= (first * firstIm[n] * secondRe[n] - second * firstRe[n] * secondIm[n]) * inverse[n];
    }
  }

  /** C_ii loses |C_ik|² / C_kk, and C_ik is divided by C_kk. */
  private void divide(double[] diagonal, double[] re, double[] im) {
    double[] inverse = reciprocal;
    for (int n = 0; n < re.length; n++) {
      diagonal[n] -= (re[n] * re[n] + im[n] * im[n]) * inverse[n];
    }
    for (int n = 0; n < re.length; n++) {
      re[n] *= inverse[n];
      im[n] *= inverse[n];
    }
  }
}
