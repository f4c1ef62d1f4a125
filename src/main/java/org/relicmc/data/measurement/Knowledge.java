package org.relicmc.data.measurement;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.numerics.Covariances;
import org.relicmc.numerics.Ellipsoid;

/** What a published result says of some quantities, as a function of their values. */
sealed interface Knowledge {
  /** What it adds to ln L. */
  double logLikelihood(double[] quantities);

  /** The Gaussian that it is, or else the one of its mean and covariance. */
  Ellipsoid shape();

  /** The numbers that define it. */
  List<double[]> numbers();

  /** A Gaussian measurement, which adds −χ²/2. */
  record Estimate(double[] values, double[][] covariance, Ellipsoid shape) implements Knowledge {
    Estimate(double[] values, double[][] covariance) {
      this(values, covariance, Covariances.checked(values, covariance));
    }

    @Override
    public double logLikelihood(double[] quantities) {
      return -shape.squaredDistance(quantities, new double[values.length]) / 2;
    }

    @Override
    public List<double[]> numbers() {
      return Stream.concat(Stream.of(values), Arrays.stream(covariance)).toList();
    }
  }

  /**
   * A density from a table or a chain, which adds its logarithm.
   *
   * @param trusted the least ln density at which enough samples support it; minus infinity for a
   *     table
   */
  record Density(
      ToDoubleFunction<double[]> logDensity,
      Ellipsoid shape,
      List<double[]> numbers,
      double trusted)
      implements Knowledge {
    @Override
    public double logLikelihood(double[] quantities) {
      return logDensity.applyAsDouble(quantities);
    }
  }
}
