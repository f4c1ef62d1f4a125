package org.relicmc.inference.prior;

import java.util.Optional;

/** A normalised density for one parameter. Its text form is bilby's, and reads back exactly. */
public interface Prior {
  /** ln of the density; minus infinity outside the support. */
  double logDensity(double value);

  /** The value below which this share of the mass lies. */
  double quantile(double share);

  double minimum();

  double maximum();

  /** The same prior restricted to positive values. */
  default Prior positivePart() {
    if (minimum() < 0) {
      throw new IllegalArgumentException("the minimum must not be negative");
    }
    return this;
  }

  /** The centre and width of a Gaussian, before any truncation. */
  record Bell(double mu, double sigma) {}

  /** The Gaussian that it is within its bounds, if it is one. */
  default Optional<Bell> bell() {
    return Optional.empty();
  }

  /** 1/σ² of that Gaussian, or else 0. */
  default double curvature() {
    return bell().map(bell -> 1 / (bell.sigma() * bell.sigma())).orElse(0.0);
  }

  /** Whether the density is flat in the logarithm, which is then the natural axis. */
  default boolean logarithmic() {
    return false;
  }
}
