package org.relicmc.inference.profile;

import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Periodic;
import org.relicmc.inference.prior.Prior;

/**
 * A prior with the bounds that hold a profile's fits. A Gaussian counts as a measurement, so its
 * tails must not end where a search of the posterior may leave them. A circle has no bound at all.
 */
record FitRange(Prior prior, double minimum, double maximum) implements Prior {
  /** How many σ from its mean a Gaussian is followed. */
  private static final double SIGMAS = 1e4;

  /** The parameter with such bounds, if its prior is periodic or counts as a measurement. */
  static FreeParameter of(FreeParameter parameter, boolean measured) {
    Prior prior = parameter.prior();
    Prior range = prior;
    if (prior instanceof Periodic circle) {
      range =
          new FitRange(
              prior, circle.minimum() - circle.period(), circle.maximum() + circle.period());
    } else if (measured) {
      double reach = SIGMAS * parameter.priorSigma(false);
      double median = prior.quantile(0.5);
      range =
          new FitRange(
              prior,
              Math.max(prior.minimum(), median - reach),
              Math.min(prior.maximum(), median + reach));
    }
    return new FreeParameter(parameter.name(), parameter.index(), range, parameter.logarithmic());
  }

  @Override
  public double logDensity(double value) {
    return prior.logDensity(value);
  }

  @Override
  public double quantile(double fraction) {
    return prior.quantile(fraction);
  }
}
