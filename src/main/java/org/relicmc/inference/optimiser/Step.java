package org.relicmc.inference.optimiser;

/**
 * The point at which a step ends, and the objective's value there.
 *
 * @param fraction of the Newton step; NaN at the start, and for another kind of step
 */
public record Step(double[] end, double value, double fraction) {
  /** A step that is no fraction of the Newton step. */
  public static Step to(Objective objective, double[] end) {
    return new Step(end, objective.at(end), Double.NaN);
  }

  /** The step with the greater value; this one if they are equal, or if either is NaN. */
  public Step orHigher(Step other) {
    return other.value > value ? other : this;
  }
}
