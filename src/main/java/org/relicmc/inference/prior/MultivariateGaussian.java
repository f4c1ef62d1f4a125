package org.relicmc.inference.prior;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Covariances;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.GaussianMixture;
import org.relicmc.support.Seed;

/**
 * A joint prior of one or more Gaussian modes, cut off at bounds that may be infinite: bilby's
 * MultivariateGaussianDist.
 */
public final class MultivariateGaussian implements PriorBlock {
  /** Draws are made by rejection, which needs this much of the mass within the bounds. */
  private static final double LEAST_MASS = 1e-3;

  private final List<String> names;
  private final List<Mode> modes;
  private final List<Ellipsoid> shapes;
  private final GaussianMixture density;

  /** One Gaussian, with its weight before any bound cuts it. */
  public record Mode(double weight, double[] mean, double[][] covariance) {}

  /**
   * The prior of some parameters, in whose order the modes and the bounds are.
   *
   * @throws IllegalArgumentException with the cause, if they make no density
   */
  public MultivariateGaussian(List<String> names, List<Mode> modes, Bounds bounds) {
    this.names = List.copyOf(names);
    this.modes = List.copyOf(modes);
    this.shapes =
        modes.stream().map(mode -> Covariances.checked(mode.mean, mode.covariance)).toList();
    if (!modes.stream().allMatch(mode -> mode.weight > 0 && Double.isFinite(mode.weight))) {
      throw new IllegalArgumentException("every weight must be finite and above 0");
    }
    for (int a = 0; a < names.size(); a++) {
      if (!(bounds.lower()[a] < bounds.upper()[a])) {
        throw new IllegalArgumentException(
            "the lower bound of " + names.get(a) + " must be below its upper one");
      }
    }
    this.density =
        new GaussianMixture(shapes, modes.stream().mapToDouble(Mode::weight).toArray(), bounds);
    if (!(density.mass() >= LEAST_MASS)) {
      throw new IllegalArgumentException(
          "less than a thousandth of the Gaussian lies within its bounds");
    }
  }

  /** This prior with the parameter at one index restricted to positive values. */
  public MultivariateGaussian positive(int index) {
    double[] lower = density.box().lower().clone();
    lower[index] = Math.max(0, lower[index]);
    return new MultivariateGaussian(names, modes, new Bounds(lower, density.box().upper()));
  }

  /** The fraction of the Gaussian modes that lies within the bounds. */
  public double mass() {
    return density.mass();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public double logDensity(double[] values) {
    return density.logDensity(values);
  }

  /**
   * Where a point falls beyond the bounds, it seeds further tries. The draws are then exact, but
   * the map is not continuous.
   */
  @Override
  public double[] fromUnitCube(double[] cube) {
    double[] values = density.uncut(cube);
    if (density.box().contains(values)) {
      return values;
    }
    UniformRandomProvider random = new Seed(Arrays.hashCode(cube)).stream();
    while (!density.box().contains(values)) {
      values = density.uncut(ParameterSpace.uniform(cube.length, random));
    }
    return values;
  }

  /**
   * For one mode it is a Gaussian within this parameter's bounds, which ignores those of the
   * others.
   */
  @Override
  public Prior marginal(int index) {
    double lower = density.box().lower()[index];
    double upper = density.box().upper()[index];
    Mode first = modes.get(0);
    return modes.size() == 1
        ? new Gaussian(first.mean[index], Math.sqrt(first.covariance[index][index]), lower, upper)
        : SampledPrior.of(this, index).within(lower, upper);
  }

  @Override
  public Optional<GaussianForm> gaussian() {
    return modes.size() == 1
        ? Optional.of(new GaussianForm(modes.get(0).mean, Covariances.precision(shapes.get(0))))
        : Optional.empty();
  }
}
