package org.relicmc.inference.optimiser;

/** A quadratic approximation to an objective, which follows one run of the optimiser. */
public interface QuadraticModel {
  /**
   * The step to the model's maximum.
   *
   * @param region the objective, within the box in which the model is trusted
   * @param slope the gradient's product with the step
   * @param firstFraction how much of the step to try first, up to 1
   */
  record Newton(Objective region, double[] step, double slope, double firstFraction) {}

  /**
   * Centres the model on the end of a step.
   *
   * @return twice the gain that it promises, which is the squared distance in σ to its maximum; NaN
   *     if there can be no maximum ahead
   */
  double centreOn(Step here);

  Newton newton();

  /**
   * The best of the line search's result and of the model's own other steps, for when the Newton
   * step has not gained what it promised. A model that learns from the failure needs none.
   */
  default Step improve(Step best) {
    return best;
  }
}
