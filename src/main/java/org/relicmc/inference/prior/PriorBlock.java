package org.relicmc.inference.prior;

import java.util.List;
import java.util.Optional;

/**
 * A normalised density of some parameters, which is independent of all others. A prior is a list of
 * blocks. Arrays hold values in the parameters' own units, in the order of {@link #names}.
 */
public interface PriorBlock {
  List<String> names();

  /** ln of the density; minus infinity outside the support. */
  double logDensity(double[] values);

  /** The values for a point of the unit cube, such that uniform points give draws of the block. */
  double[] fromUnitCube(double[] cube);

  /** The prior of the parameter at one index alone. By default it is estimated from draws. */
  default Prior marginal(int index) {
    return SampledPrior.of(this, index);
  }

  /** The mean and the inverse covariance of a Gaussian, before any truncation. */
  record GaussianForm(double[] mean, double[][] precision) {}

  /**
   * The Gaussian that it is within its bounds, if it is one. A fit counts that as a measurement.
   */
  default Optional<GaussianForm> gaussian() {
    return Optional.empty();
  }

  /** The block of one parameter. */
  record Single(String name, Prior prior) implements PriorBlock {
    @Override
    public List<String> names() {
      return List.of(name);
    }

    @Override
    public double logDensity(double[] values) {
      return prior.logDensity(values[0]);
    }

    @Override
    public double[] fromUnitCube(double[] cube) {
      return new double[] {prior.quantile(cube[0])};
    }

    @Override
    public Prior marginal(int index) {
      return prior;
    }

    @Override
    public Optional<GaussianForm> gaussian() {
      return prior
          .gaussian()
          .map(
              form ->
                  new GaussianForm(new double[] {form.mu()}, new double[][] {{prior.curvature()}}));
    }
  }
}
