package org.relicmc.inference.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.support.Seed;

class QuadraticFitTest {
  private static final Ellipsoid GAUSSIAN =
      Ellipsoid.of(new double[] {3, -1}, new double[][] {{4, 0.0199}, {0.0199, 1e-4}})
          .orElseThrow();

  private static double logDensity(double[] x) {
    return 700 - GAUSSIAN.squaredDistance(x, new double[2]) / 2;
  }

  /** Draws of the Gaussian whose first coordinate lies in a range. */
  private static double[][] draws(double low, double high, int count) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(1).stream());
    return Stream.generate(
            () -> {
              double[] x = {normal.sample(), normal.sample()};
              GAUSSIAN.colour(x);
              return x;
            })
        .filter(x -> x[0] > low && x[0] < high)
        .limit(count)
        .toArray(double[][]::new);
  }

  private static Optional<Ellipsoid> fit(double[][] points, ToDoubleFunction<double[]> density) {
    return QuadraticFit.of(points, Arrays.stream(points).mapToDouble(density).toArray());
  }

  @Test
  void findsTheWholeOfAGaussianThatBoundsCut() {
    Ellipsoid found = fit(draws(2, 7, 200), QuadraticFitTest::logDensity).orElseThrow();
    for (double[] x : draws(-10, 10, 20)) {
      assertThat(found.squaredDistance(x, new double[2]))
          .isCloseTo(GAUSSIAN.squaredDistance(x, new double[2]), within(1e-6));
    }
  }

  @Test
  void aFlatRidgeGetsAFiniteWidth() {
    double[][] points = draws(2.9, 3.1, 200);
    Ellipsoid found = fit(points, QuadraticFitTest::logDensity).orElseThrow();
    assertThat(Math.exp(found.logVolume() - Ellipsoid.around(points).orElseThrow().logVolume()))
        .isBetween(2.0, 4.0);
  }

  @Test
  void refusesAnotherShapeAFarTailAndTooFewSamples() {
    assertThat(fit(draws(-10, 10, 200), x -> logDensity(x) - Math.abs(x[0] - 3))).isEmpty();
    assertThat(fit(draws(7, 20, 200), QuadraticFitTest::logDensity)).isEmpty();
    assertThat(fit(draws(-10, 10, 20), QuadraticFitTest::logDensity)).isEmpty();
  }
}
