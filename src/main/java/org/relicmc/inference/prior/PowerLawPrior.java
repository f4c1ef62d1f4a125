package org.relicmc.inference.prior;

import java.util.Optional;

/** Proportional to x to the power alpha between two bounds. With alpha = −1 it is log-uniform. */
public final class PowerLawPrior implements Prior {
  private final double alpha;
  private final double minimum;
  private final double maximum;

  /** The bound where the density of ln x peaks; powers of x over it cannot overflow. */
  private final double anchor;

  private final double span;
  private final double logNorm;

  public PowerLawPrior(double alpha, double minimum, double maximum) {
    PriorChecks.requireFinite(minimum, maximum);
    if (!Double.isFinite(alpha)) {
      throw new IllegalArgumentException("alpha must be finite");
    } else if (minimum < 0 || (minimum == 0 && alpha <= -1)) {
      throw new IllegalArgumentException(
          "the minimum must be above 0, or the prior cannot be normalised");
    }
    this.alpha = alpha;
    this.minimum = minimum;
    this.maximum = maximum;
    double power = Math.abs(alpha + 1);
    double logRange = Math.log(maximum) - Math.log(minimum);
    this.anchor = alpha > -1 ? maximum : minimum;
    this.span = power == 0 ? logRange : -Math.expm1(-power * logRange);
    this.logNorm = Math.log(power == 0 ? span : span / power) + (alpha + 1) * Math.log(anchor);
  }

  @Override
  public double logDensity(double value) {
    return value >= minimum && value <= maximum && value > 0
        ? alpha * Math.log(value) - logNorm
        : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double quantile(double share) {
    double fromAnchor = alpha > -1 ? 1 - share : share;
    double logRatio = logarithmic() ? share * span : Math.log1p(-fromAnchor * span) / (alpha + 1);
    return Math.max(minimum, Math.min(maximum, Math.exp(Math.log(anchor) + logRatio)));
  }

  @Override
  public double minimum() {
    return minimum;
  }

  @Override
  public double maximum() {
    return maximum;
  }

  @Override
  public boolean logarithmic() {
    return alpha == -1;
  }

  @Override
  public Optional<String> spelling() {
    return Optional.of(
        logarithmic()
            ? PriorClass.spelling("LogUniform", minimum, maximum)
            : PriorClass.spelling("PowerLaw", alpha, minimum, maximum));
  }
}
