package org.relicmc.data.cmb;

import java.util.Arrays;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/** Cubic interpolation from an even grid to one that divides each of its steps into equal parts. */
final class Subdivision {
  private static final int STENCIL = 4;

  private final int coarse;
  private final int[] starts;
  private final double[] weights;
  private final double[] totals;

  /**
   * Takes the number of coarse nodes, which is at least four, and the number of parts in a step.
   */
  Subdivision(int coarse, int parts) {
    this.coarse = coarse;
    this.starts = new int[(coarse - 1) * parts + 1];
    this.weights = Vectors.filled(STENCIL * starts.length, 1);
    for (int i = 0; i < starts.length; i++) {
      starts[i] = Math.max(0, Math.min(coarse - STENCIL, i / parts - 1));
      double x = (double) i / parts - starts[i];
      for (int a = 0; a < STENCIL; a++) {
        for (int b = 0; b < STENCIL; b++) {
          weights[STENCIL * i + a] *= a == b ? 1 : (x - b) / (a - b);
        }
      }
    }
    this.totals = gather(Vectors.filled(starts.length, 1));
  }

  /** The number of fine nodes. */
  int size() {
    return starts.length;
  }

  /** The values at the fine nodes of the curve through some at the coarse ones. */
  double[] interpolate(double[] atCoarse) {
    return Vectors.of(
        size(), i -> ArrayMath.dot(weights, STENCIL * i, atCoarse, starts[i], STENCIL));
  }

  /**
   * The weights at the coarse nodes whose sum over a smooth function equals that of some at the
   * fine ones.
   */
  double[] gather(double[] atFine) {
    double[] sums = new double[coarse];
    addGathered(atFine, sums);
    return sums;
  }

  /**
   * Writes a local mean at each coarse node, which keeps both a smooth function and the area of a
   * peak.
   */
  void average(double[] atFine, double[] out) {
    Arrays.fill(out, 0);
    addGathered(atFine, out);
    for (int j = 0; j < coarse; j++) {
      out[j] /= totals[j];
    }
  }

  private void addGathered(double[] atFine, double[] sums) {
    for (int i = 0; i < starts.length; i++) {
      for (int a = 0; a < STENCIL; a++) {
        sums[starts[i] + a] += weights[STENCIL * i + a] * atFine[i];
      }
    }
  }
}
