package org.relicmc.inference.likelihood;

/**
 * How Gaussian data scatter about their model.
 *
 * @param places where each datum lies, positive and ascending
 * @param squareVariance the variance of a squared standardised residual: 2 for a Gaussian
 * @param mayVanish whether no scatter at all is a sound state, as for a cross-spectrum with no
 *     noise draw
 */
public record Residuals(
    GaussianModel model,
    GaussianData data,
    double[] places,
    double squareVariance,
    boolean mayVanish) {
  /** For each datum, its mean squared residual over its variance, less 1. */
  public double[] misfit(double[] values) {
    return new GaussianLikelihood(model, data).misfit(values);
  }
}
