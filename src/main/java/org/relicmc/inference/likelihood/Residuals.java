package org.relicmc.inference.likelihood;

import org.relicmc.numerics.Vectors;

/**
 * How Gaussian data scatter about their model.
 *
 * @param positions where each datum lies, positive and ascending
 * @param squareVariance the variance of each squared standardised residual: 2 for a Gaussian
 * @param mayVanish whether no scatter at all is a sound state, as for a cross-spectrum with no
 *     noise draw
 */
public record Residuals(
    GaussianModel model,
    GaussianData data,
    double[] positions,
    double[] squareVariance,
    boolean mayVanish) {
  /** The residuals of data that are truly Gaussian. */
  public Residuals(GaussianModel model, GaussianData data, double[] positions, boolean mayVanish) {
    this(model, data, positions, Vectors.filled(positions.length, 2), mayVanish);
  }

  /** For each datum, its mean squared residual over its variance, less 1. */
  public double[] misfit(double[] values) {
    return new GaussianLikelihood(model, data).misfit(values);
  }
}
