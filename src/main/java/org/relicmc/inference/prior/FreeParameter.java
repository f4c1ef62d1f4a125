package org.relicmc.inference.prior;

import org.relicmc.numerics.Vectors;

/**
 * A parameter with its index among all, free and fixed, and its marginal prior. It is sampled and
 * fitted in its <em>coordinate</em>: ln of the value if {@code logarithmic}, or else the value.
 */
public record FreeParameter(String name, int index, Prior prior, boolean logarithmic) {
  public double value(double coordinate) {
    return logarithmic ? Math.exp(coordinate) : coordinate;
  }

  public double coordinate(double value) {
    return logarithmic ? Math.log(value) : value;
  }

  /** d value / d coordinate. */
  public double jacobian(double value) {
    return logarithmic ? value : 1;
  }

  /** Values, or their logarithms, at evenly spaced quantiles of the prior. */
  public double[] evenDraws(boolean inLogarithm) {
    double[] values = Vectors.of(400, i -> prior.quantile((i + 0.5) / 400));
    return inLogarithm ? Vectors.map(values, Math::log) : values;
  }

  /**
   * What stands for an amplitude of 0, which has no logarithm and no derivative: a tiny fraction of
   * the prior's median.
   */
  public double almostZero() {
    return 1e-30 * prior.quantile(0.5);
  }

  /** The standard deviation of the prior, in ln of the value or in the value itself. */
  public double priorSigma(boolean inLogarithm) {
    return Math.sqrt(Vectors.variance(evenDraws(inLogarithm)));
  }
}
