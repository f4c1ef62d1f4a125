package org.relicmc.inference.prior;

import java.util.Optional;
import org.relicmc.numerics.Normal;

/** A normal distribution, cut off at bounds that may be infinite. */
public final class Gaussian extends BoundedPrior {
  private final double mu;
  private final double sigma;

  /** −1 when the bounds are mirrored into the lower tail, where the cdf keeps its digits. */
  private final double side;

  private final double below;
  private final double mass;
  private final double logNorm;

  public Gaussian(double mu, double sigma) {
    this(mu, sigma, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  public Gaussian(double mu, double sigma, double minimum, double maximum) {
    super(minimum, maximum);
    if (!Double.isFinite(mu) || !Double.isFinite(sigma) || !(sigma > 0)) {
      throw new IllegalArgumentException("mu must be finite, and sigma finite and above 0");
    }
    requireOrdered();
    this.mu = mu;
    this.sigma = sigma;
    this.side = minimum > mu ? -1 : 1;
    double first = Normal.cdf(side * (minimum - mu) / sigma);
    double second = Normal.cdf(side * (maximum - mu) / sigma);
    this.below = Math.min(first, second);
    this.mass = Math.abs(second - first);
    if (!(mass > 1e-200 && mass > 1e-10 * below)) {
      throw new IllegalArgumentException("the Gaussian has no usable mass between its bounds");
    }
    this.logNorm = Math.log(sigma) + Math.log(mass) + Normal.LOG_ROOT_TWO_PI;
  }

  @Override
  public double logDensity(double value) {
    double z = (value - mu) / sigma;
    return value >= minimum && value <= maximum ? -z * z / 2 - logNorm : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double quantile(double fraction) {
    double z = side * Normal.quantile(below + mass * (side > 0 ? fraction : 1 - fraction));
    return Math.max(minimum, Math.min(maximum, mu + sigma * z));
  }

  @Override
  public Optional<GaussianForm> gaussian() {
    return Optional.of(new GaussianForm(mu, sigma));
  }

  @Override
  public Prior positivePart() {
    return minimum >= 0 ? this : new Gaussian(mu, sigma, 0, maximum);
  }

  @Override
  public Optional<String> spelling() {
    return Optional.of(
        Double.isInfinite(minimum) && Double.isInfinite(maximum)
            ? PriorClass.spelling("Gaussian", mu, sigma)
            : PriorClass.spelling("TruncatedGaussian", mu, sigma, minimum, maximum));
  }
}
