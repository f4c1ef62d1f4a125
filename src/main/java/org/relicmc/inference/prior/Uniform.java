package org.relicmc.inference.prior;

import java.util.Optional;

/** Flat between two bounds. */
public final class Uniform implements Prior {
  private final double minimum;
  private final double maximum;
  private final double logDensity;

  public Uniform(double minimum, double maximum) {
    PriorChecks.requireFinite(minimum, maximum);
    this.minimum = minimum;
    this.maximum = maximum;
    this.logDensity = -Math.log(maximum - minimum);
  }

  @Override
  public double logDensity(double value) {
    return value >= minimum && value <= maximum ? logDensity : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double quantile(double share) {
    return minimum + share * (maximum - minimum);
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
  public Optional<String> spelling() {
    return Optional.of(PriorClass.spelling("Uniform", minimum, maximum));
  }
}
