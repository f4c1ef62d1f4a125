package org.relicmc.inference.diagnostics;

import org.relicmc.support.Vectors;

/** The potential scale reduction, R-hat. */
public final class ScaleReduction {
  private ScaleReduction() {}

  /**
   * Compares the chains as they are given, each with all of its walkers pooled. NaN for constant or
   * non-finite draws, or fewer than two steps.
   */
  public static double rhat(Draws draws) {
    if (draws.steps() < 2 || !draws.varies()) {
      return Double.NaN;
    }
    int n = draws.values().length / draws.chains();
    double[] values = draws.values();
    double[] means = new double[draws.chains()];
    double within = 0;
    for (int c = 0; c < means.length; c++) {
      double sum = 0;
      for (int i = c * n; i < (c + 1) * n; i++) {
        sum += values[i];
      }
      double mean = sum / n;
      means[c] = mean;
      for (int i = c * n; i < (c + 1) * n; i++) {
        within += (values[i] - mean) * (values[i] - mean);
      }
    }
    within /= means.length * (n - 1.0);
    double between = Vectors.variance(means) * means.length / (means.length - 1);
    return Math.sqrt((n - 1.0) / n + between / within);
  }
}
