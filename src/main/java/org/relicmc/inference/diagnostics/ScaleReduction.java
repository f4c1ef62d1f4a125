package org.relicmc.inference.diagnostics;

import org.relicmc.numerics.Vectors;

/** The potential scale reduction, R-hat. */
public final class ScaleReduction {
  private ScaleReduction() {}

  /**
   * Compares the chains as they are given, each with all of its walkers pooled. NaN for constant or
   * non-finite draws.
   */
  public static double rhat(StepMeans draws) {
    double n = (double) draws.steps() * draws.walkers();
    double within =
        draws.scatter()
            + Vectors.mean(Vectors.of(draws.chains(), c -> Vectors.variance(draws.chain(c))));
    return Math.sqrt((n - 1) / n * (1 + draws.betweenChains() / within));
  }
}
