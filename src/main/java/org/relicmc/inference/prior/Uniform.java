package org.relicmc.inference.prior;

import java.util.Optional;

/** Flat between two bounds. */
public final class Uniform extends BoundedPrior {
  private final double logDensity;

  public Uniform(double minimum, double maximum) {
    super(minimum, maximum);
    requireFinite();
    this.logDensity = -Math.log(maximum - minimum);
  }

  @Override
  public double logDensity(double value) {
    return value >= minimum && value <= maximum ? logDensity : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double quantile(double fraction) {
    return minimum + fraction * (maximum - minimum);
  }

  @Override
  public Optional<String> spelling() {
    return Optional.of(PriorClass.spelling("Uniform", minimum, maximum));
  }
}
