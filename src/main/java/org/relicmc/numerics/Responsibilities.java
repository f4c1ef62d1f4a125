package org.relicmc.numerics;

import java.util.List;

/**
 * The expectation step of a fit of Gaussians to points: how likely each point is to have come from
 * each Gaussian.
 *
 * @param byComponent each Gaussian's responsibility for each point; those for a point add up to 1
 * @param logDensity ln of the mixture's density at each point, plus (d/2) ln 2π in d dimensions
 */
public record Responsibilities(double[][] byComponent, double[] logDensity) {
  /** Points are taken so many at a time, which fit in the cache. */
  private static final int BLOCK = 256;

  /** The responsibilities of some Gaussians with positive weights. */
  public static Responsibilities of(List<Ellipsoid> shapes, double[] weights, double[][] points) {
    double[][] byComponent = new double[weights.length][points.length];
    double[] logDensity = new double[points.length];
    double[] logPeaks =
        Vectors.of(weights.length, k -> Math.log(weights[k]) - shapes.get(k).logVolume());
    double[][] columns = new double[shapes.get(0).dimension()][BLOCK];
    double[][] work = new double[columns.length][BLOCK];
    double[][] block = new double[weights.length][BLOCK];
    for (int from = 0; from < points.length; from += BLOCK) {
      int count = Math.min(BLOCK, points.length - from);
      copyColumns(points, from, count, columns);
      for (int k = 0; k < block.length; k++) {
        shapes.get(k).squaredDistances(columns, work, block[k]);
      }
      System.arraycopy(normalise(block, logPeaks), 0, logDensity, from, count);
      for (int k = 0; k < block.length; k++) {
        System.arraycopy(block[k], 0, byComponent[k], from, count);
      }
    }
    return new Responsibilities(byComponent, logDensity);
  }

  /** Writes some points, from a row on, into the start of columns. */
  private static void copyColumns(double[][] points, int from, int count, double[][] columns) {
    for (int i = 0; i < count; i++) {
      for (int a = 0; a < columns.length; a++) {
        columns[a][i] = points[from + i][a];
      }
    }
  }

  /** Turns squared distances into responsibilities, and returns ln of the density. */
  private static double[] normalise(double[][] block, double[] logPeaks) {
    double[] top = Vectors.filled(BLOCK, Double.NEGATIVE_INFINITY);
    double[] total = new double[BLOCK];
    for (int k = 0; k < block.length; k++) {
      double[] responsibility = block[k];
      double logPeak = logPeaks[k];
      for (int i = 0; i < BLOCK; i++) {
        responsibility[i] = logPeak - responsibility[i] / 2;
        top[i] = Math.max(top[i], responsibility[i]);
      }
    }
    for (double[] responsibility : block) {
      for (int i = 0; i < BLOCK; i++) {
        responsibility[i] -= top[i];
      }
      ArrayMath.exp(responsibility);
      for (int i = 0; i < BLOCK; i++) {
        total[i] += responsibility[i];
      }
    }
    for (double[] responsibility : block) {
      for (int i = 0; i < BLOCK; i++) {
        responsibility[i] /= total[i];
      }
    }
    ArrayMath.addScaled(1, ArrayMath.log(total), top);
    return top;
  }
}
