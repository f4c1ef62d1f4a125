package org.relicmc.inference.density;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * A binned Gaussian kernel estimate on a grid of rows by columns, with hard boundaries. The kernel
 * is renormalised to the allowed region, and one multiplicative bias correction (Jones, Linton and
 * Nielsen 1995, Biometrika 82, 327) removes the flattening of peaks and of slopes at a boundary.
 *
 * @param allowed the allowed fraction of each cell, row by row
 */
record Smoother(int rows, int columns, double[] allowed) {
  private static final double NARROWEST_CELLS = 0.7;

  /**
   * The smoothed weight in each cell; just outside a boundary it continues the values inside. The
   * kernel starts at the given widths, in cells, and narrows while each half of the samples then
   * predicts the other clearly better, as happens with separate modes or a curved ridge. On a
   * plateau it widens while that predicts better.
   */
  double[] estimate(double[][] halves, double rowWidth, double columnWidth, double samples) {
    // Samples piled on one value would otherwise narrow the kernel until the rest is noise.
    double narrowest =
        Math.max(NARROWEST_CELLS / Math.max(rowWidth, columnWidth), Math.sqrt(500 / samples));
    Kernel best = new Kernel(rowWidth, columnWidth);
    double bestError = best.crossError(halves);
    for (double factor = 0.6; factor > narrowest; factor *= 0.6) {
      Kernel next = new Kernel(factor * rowWidth, factor * columnWidth);
      double error = next.crossError(halves);
      if (!(error < bestError - 0.003 * Math.abs(bestError))) {
        break;
      }
      best = next;
      bestError = error;
    }
    double[] counts = Vectors.of(allowed.length, i -> halves[0][i] + halves[1][i]);
    double[] estimate = best.smooth(counts);
    if (!isPlateau(estimate, counts)) {
      return estimate;
    }
    for (int attempt = 0; attempt < 4; attempt++) {
      Kernel next =
          new Kernel(best.rowWidth * (2 - attempt % 2), best.columnWidth * (1 + attempt % 2));
      double error = next.crossError(halves);
      if (error < bestError) {
        best = next;
        bestError = error;
      }
    }
    return best.smooth(counts);
  }

  /**
   * Whether most samples lie at nearly the peak's height, where noise would decide the contours.
   */
  private static boolean isPlateau(double[] estimate, double[] counts) {
    double level =
        0.75 * Vectors.max(Vectors.of(counts.length, i -> counts[i] > 0 ? estimate[i] : 0));
    return Vectors.sum(Vectors.of(counts.length, i -> estimate[i] > level ? counts[i] : 0))
        > 0.62 * Vectors.sum(counts);
  }

  private final class Kernel {
    private final double rowWidth;
    private final double columnWidth;
    private final double[] down;
    private final double[] across;
    private final double[] coverage;

    Kernel(double rowWidth, double columnWidth) {
      this.rowWidth = rowWidth;
      this.columnWidth = columnWidth;
      this.down = taps(rowWidth, rows);
      this.across = taps(columnWidth, columns);
      this.coverage = convolve(allowed);
    }

    /**
     * The integrated squared error, up to a constant, of each half's estimate against the other.
     */
    double crossError(double[][] halves) {
      return error(halves[0], halves[1]) + error(halves[1], halves[0]);
    }

    private double error(double[] training, double[] other) {
      double[] estimate = smooth(training);
      double trainingTotal = Vectors.sum(training);
      double otherTotal = Vectors.sum(other);
      double sum = 0;
      for (int i = 0; i < estimate.length; i++) {
        double predicted = estimate[i] / trainingTotal;
        sum += predicted * (predicted * allowed[i] - 2 * other[i] / otherTotal);
      }
      return sum;
    }

    double[] smooth(double[] counts) {
      double[] pilot = renormalised(counts);
      double[] correction =
          renormalised(Vectors.of(counts.length, i -> pilot[i] > 0 ? counts[i] / pilot[i] : 0));
      return Vectors.of(counts.length, i -> pilot[i] * correction[i]);
    }

    private double[] renormalised(double[] counts) {
      double[] smoothed = convolve(counts);
      return Vectors.of(counts.length, i -> coverage[i] > 0.01 ? smoothed[i] / coverage[i] : 0);
    }

    private double[] convolve(double[] values) {
      double[] once = transposed(convolveDown(values, rows, down), rows);
      return transposed(convolveDown(once, columns, across), columns);
    }
  }

  /**
   * Adds shifted copies of the whole grid, since the JIT vectorises no loop that shifts its index.
   */
  private static double[] convolveDown(double[] values, int height, double[] taps) {
    int width = values.length / height;
    int margin = taps.length / 2 * width;
    double[] padded = new double[values.length + 2 * margin];
    System.arraycopy(values, 0, padded, margin, values.length);
    double[] shifted = new double[values.length];
    double[] result = new double[values.length];
    for (int k = 0; k < taps.length; k++) {
      System.arraycopy(padded, k * width, shifted, 0, shifted.length);
      ArrayMath.addScaled(taps[k], shifted, result);
    }
    return result;
  }

  private static double[] transposed(double[] values, int height) {
    DMatrixRMaj grid = DMatrixRMaj.wrap(height, values.length / height, values);
    return CommonOps_DDRM.transpose(grid, null).getData();
  }

  private static double[] taps(double cells, int size) {
    double width = Math.max(NARROWEST_CELLS, Math.min(size / 6.0, cells));
    int reach = Math.min(size - 1, (int) Math.ceil(3.5 * width));
    return Vectors.normalised(
        Vectors.of(2 * reach + 1, k -> Math.exp(-0.5 * Math.pow((k - reach) / width, 2))));
  }

  /** The kernel width, in cells, that suits a single smooth peak. */
  static double ruleOfThumb(
      double[] x, Weights weights, Bins bins, double effectiveSamples, int dimensions) {
    double[] quantiles = weights.roughQuantiles(x, 0.16, 0.84);
    double sigma = quantiles[1] > quantiles[0] ? (quantiles[1] - quantiles[0]) / 2 : weights.sd(x);
    double samples = effectiveSamples > 1 ? Math.min(x.length, effectiveSamples) : x.length;
    return 0.75 * sigma * Math.pow(samples, -1.0 / (8 + dimensions)) / bins.width();
  }
}
