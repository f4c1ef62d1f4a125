package org.relicmc.inference.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** Means of n independent draws are held to 4.5 standard errors: a false alarm in 1e5 for each. */
class ProposalTest {
  private static final Bounds BOX =
      new Bounds(new double[] {0, -40, -40}, new double[] {2, 40, 40});

  /** x is flat on [0, 2], y lies within 0.02 of x³ − x, and z is normal with σ = exp(x − 1). */
  private static double[][] bent(int count, long seed) {
    UniformRandomProvider random = new Seed(seed).stream();
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    return Stream.generate(() -> 2 * random.nextDouble())
        .limit(count)
        .map(
            x ->
                new double[] {
                  x, x * x * x - x + 0.02 * normal.sample(), Math.exp(x - 1) * normal.sample()
                })
        .toArray(double[][]::new);
  }

  private static double logDensity(double[] p) {
    double across = (p[1] - p[0] * p[0] * p[0] + p[0]) / 0.02;
    double up = p[2] / Math.exp(p[0] - 1);
    return BOX.contains(p)
        ? -(across * across + up * up) / 2 - Math.log(2 * 0.02 * 2 * Math.PI) - (p[0] - 1)
        : Double.NEGATIVE_INFINITY;
  }

  private static Mixture fitted(int effort) {
    double[][] points = bent(3000, 1);
    ParameterSpace space =
        new ParameterSpace(
            IntStream.range(0, 3)
                .mapToObj(
                    a ->
                        new FreeParameter(
                            "x" + a, a, new Uniform(BOX.lower()[a], BOX.upper()[a]), false))
                .toList(),
            new double[3],
            List.of());
    return ProposalFit.of(
            points,
            Vectors.of(points.length, i -> logDensity(points[i])),
            Mixture.of(Ellipsoid.around(points).orElseThrow()),
            space,
            effort,
            new Seed(2).stream())
        .orElseThrow();
  }

  private static void assertMean(double[] values, double expected) {
    assertThat(Vectors.mean(values))
        .isCloseTo(expected, within(4.5 * Math.sqrt(Vectors.variance(values) / values.length)));
  }

  /**
   * Importance weights average to 1 only if the draws follow the stated density, Jacobians and all.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void drawsFollowTheStatedDensity(int effort) {
    Mixture.Generator proposal = fitted(effort).generator(new Seed(3).stream());
    double[] point = new double[3];
    assertMean(
        Vectors.of(
            100_000,
            i -> {
              proposal.draw(point);
              return Double.isNaN(Vectors.sum(point))
                  ? 0
                  : Math.exp(logDensity(point) - proposal.logDensity(point));
            }),
        1);
  }

  @Test
  void aTransportFitsWhatAFewEllipsoidsCannot() {
    ToDoubleFunction<Mixture> divergence =
        mixture -> {
          Mixture.Generator proposal = mixture.generator(new Seed(0).stream());
          return Arrays.stream(bent(4000, 4))
              .mapToDouble(p -> logDensity(p) - proposal.logDensity(p))
              .average()
              .orElseThrow();
        };
    assertThat(divergence.applyAsDouble(fitted(0))).isGreaterThan(0.5);
    assertThat(divergence.applyAsDouble(fitted(2))).isBetween(0.0, 0.2);
  }

  /** Exact draws stay exact under Metropolis steps only if the Hastings ratio is right. */
  @Test
  void localStepsThroughATransportKeepTheTarget() {
    UniformRandomProvider random = new Seed(5).stream();
    Mixture.Generator proposal = fitted(2).generator(random);
    double[][] points = bent(20_000, 6);
    double[] next = new double[3];
    int accepted = 0;
    for (int i = 0; i < 8 * points.length; i++) {
      double[] point = points[i % points.length];
      if (proposal.step(point, 1, next) + logDensity(next) - logDensity(point)
          > Math.log(random.nextDouble())) {
        System.arraycopy(next, 0, point, 0, 3);
        accepted++;
      }
    }
    assertThat(accepted).isGreaterThan(2 * points.length);
    assertMean(Vectors.of(points.length, i -> points[i][0]), 1);
    assertMean(Vectors.of(points.length, i -> Math.pow(points[i][0] - 1, 2)), 1.0 / 3);
    assertMean(
        Vectors.of(points.length, i -> Math.pow(points[i][2] / Math.exp(points[i][0] - 1), 2)), 1);
  }

  @Test
  void aMixtureReadsBackAsItWas() throws IOException {
    Mixture mixture = fitted(2).withEarlier(fitted(1), 0.2);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    mixture.write(new DataOutputStream(bytes));
    Mixture.Generator read =
        Mixture.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())), 2)
            .generator(new Seed(0).stream());
    Mixture.Generator written = mixture.generator(new Seed(0).stream());
    for (double[] point : bent(20, 7)) {
      assertThat(read.logDensity(point)).isEqualTo(written.logDensity(point));
      assertThat(read.responsibilities(point)).isEqualTo(written.responsibilities(point));
    }
  }

  static Stream<Warp> warps() {
    double none = Double.POSITIVE_INFINITY;
    return Stream.of(
        new Warp(-none, none, 1, 2, none),
        new Warp(-none, none, 1, 2, 0.4),
        new Warp(0, 5, 0.3, 2, 1.5),
        new Warp(0, none, 0.3, 2, 1.5),
        new Warp(-none, 5, 0.3, 2, 1.5));
  }

  @ParameterizedTest
  @MethodSource("warps")
  void aWarpHasItsInverseAndItsSlope(Warp warp) {
    for (double x : new double[] {0.01, 1, 2.5, 4.9}) {
      assertThat(warp.invert(warp.apply(x))).isCloseTo(x, within(1e-12));
      assertThat(warp.slope(x))
          .isCloseTo((warp.apply(x + 1e-6) - warp.apply(x - 1e-6)) / 2e-6, withinPercentage(1e-4));
    }
  }

  /**
   * A draw that rounds onto a bound has next to no stated density there, and would be accepted far
   * too often.
   */
  @Test
  void noDrawLandsOnABound() {
    Warp warp = new Warp(0, 6, 0, 1, 1.5);
    assertThat(new double[] {warp.invert(9), warp.invert(-30)}).containsOnly(Double.NaN);
  }

  @Test
  void theFittedGaussiansFollowAnyAffineMap() {
    double[][] points =
        Arrays.stream(bent(600, 9)).map(p -> Arrays.copyOf(p, 2)).toArray(double[][]::new);
    UnaryOperator<double[]> map =
        p -> new double[] {5 - 2 * p[0] + 3 * p[1], 400 * p[0] + 100 * p[1]};
    List<Mixture.Generator> fits =
        Stream.of(points, Arrays.stream(points).map(map).toArray(double[][]::new))
            .map(
                own ->
                    Mixture.of(
                            MixtureFit.of(WeightedPoints.of(own), new Seed(1).stream())
                                .orElseThrow()
                                .grow(4)
                                .finish(),
                            Transport.NONE)
                        .generator(new Seed(1).stream()))
            .toList();
    assertThat(fits.get(0).responsibilities(points[0])).hasSize(4);
    for (double[] point : points) {
      assertThat(fits.get(1).logDensity(map.apply(point)))
          .isCloseTo(fits.get(0).logDensity(point) - Math.log(1400), within(1e-7));
    }
  }
}
