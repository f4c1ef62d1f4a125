package org.relicmc.inference.prior;

import java.util.Optional;

/** Proportional to x to the power alpha between two bounds. With alpha = −1 it is log-uniform. */
public final class PowerLawPrior extends BoundedPrior {
  private final double alpha;

  /** The bound where the density of ln x peaks; powers of x over it cannot overflow. */
  private final double anchor;

  private final double span;
  private final double logNorm;

  public PowerLawPrior(double alpha, double minimum, double maximum) {
    super(minimum, maximum);
    requireFinite();
    if (!Double.isFinite(alpha)) {
      throw new IllegalArgumentException("alpha must be finite");
    } else if (minimum < 0 || (minimum == 0 && alpha <= -1)) {
      throw new IllegalArgumentException(
          "the minimum must be above 0, or the prior cannot be normalised");
    }
    this.alpha = alpha;
    double power = Math.abs(alpha + 1);
    double logRange = Math.log(maximum) - Math.log(minimum);
    this.anchor = alpha > -1 ? maximum : minimum;
    this.span = power == 0 ? logRange : -Math.expm1(-power * logRange);
    this.logNorm = Math.log(power == 0 ? span : span / power) + (alpha + 1) * Math.log(anchor);
  }

  @Override
  public double logDensity(double value) {
    return inside(value) ? alpha * Math.log(value) - logNorm : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double logDensityOfLogarithm(double value, double logarithm) {
    return inside(value) ? (alpha + 1) * logarithm - logNorm : Double.NEGATIVE_INFINITY;
  }

  private boolean inside(double value) {
    return value >= minimum && value <= maximum && value > 0;
  }

  @Override
  public double quantile(double fraction) {
    double fromAnchor = alpha > -1 ? 1 - fraction : fraction;
    double logRatio =
        logarithmic() ? fraction * span : Math.log1p(-fromAnchor * span) / (alpha + 1);
    return Math.max(minimum, Math.min(maximum, Math.exp(Math.log(anchor) + logRatio)));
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
