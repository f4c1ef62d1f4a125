package org.relicmc.inference.diagnostics;

import org.relicmc.numerics.Vectors;

/** The potential scale reduction, R-hat. */
public final class ScaleReduction {
  private ScaleReduction() {}

  /**
   * Compares the chains as they are given, each with all of its walkers pooled, and each counting
   * by its length. NaN for constant or non-finite draws.
   */
  public static double rhat(StepMeans draws) {
    double n = (double) draws.means().length / draws.chains() * draws.walkers();
    double within = draws.scatter() + draws.overChains(Vectors::variance);
    return Math.sqrt((n - 1) / n * (1 + draws.betweenChains() / within));
  }
}
