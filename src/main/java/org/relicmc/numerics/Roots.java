package org.relicmc.numerics;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Root finding. */
public final class Roots {
  private Roots() {}

  /** A root of a function that changes sign between the two ends. */
  public static double between(DoubleUnaryOperator function, double low, double high) {
    return new BrentSolver(1e-14, 1e-14 * (high - low), 0)
        .solve(1000, function::applyAsDouble, low, high);
  }
}
