package org.relicmc.inference.prior;

import java.util.Optional;

/** A normalised density for one parameter. Only the density and its quantiles are required. */
public interface Prior {
  /** ln of the density; minus infinity outside the support. */
  double logDensity(double value);

  /** ln of the density of a value's logarithm, which is given too. */
  default double logDensityOfLogarithm(double value, double logarithm) {
    return logDensity(value) + logarithm;
  }

  /** The value below which this fraction of the mass lies. */
  double quantile(double fraction);

  /** The lower end of the support, which may be infinite. */
  default double minimum() {
    return quantile(0);
  }

  /** The upper end of the support, which may be infinite. */
  default double maximum() {
    return quantile(1);
  }

  /** Its usual spelling in bilby, which reads back exactly. With none, a run keeps the user's. */
  default Optional<String> spelling() {
    return Optional.empty();
  }

  /** This prior restricted to positive values. */
  default Prior positivePart() {
    if (minimum() < 0) {
      throw new IllegalArgumentException("the minimum must not be negative");
    }
    return this;
  }

  /** The centre and width of a Gaussian, before any truncation. */
  record GaussianForm(double mu, double sigma) {}

  /** The Gaussian that it is within its bounds, if it is one. */
  default Optional<GaussianForm> gaussian() {
    return Optional.empty();
  }

  /** What it adds to a Fisher matrix: 1/σ² if it is a Gaussian, and otherwise 0. */
  default double curvature() {
    return gaussian().map(form -> 1 / (form.sigma() * form.sigma())).orElse(0.0);
  }

  /** Whether the density is flat in the logarithm, which is then the natural axis. */
  default boolean logarithmic() {
    return false;
  }
}
