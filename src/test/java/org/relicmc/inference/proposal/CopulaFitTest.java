package org.relicmc.inference.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** Means of n independent draws are held to 4.5 standard errors: a false alarm in 1e5 for each. */
class CopulaFitTest {
  private static final int D = 12;
  private static final Bounds BOX = new Bounds(Vectors.filled(D, -10), Vectors.filled(D, 10));
  private static final double PLATEAU = 0.2;
  private static final double RHO = 0.95;

  /**
   * The first two coordinates are correlated normals. Each other one is flat on [−10, 0] with a
   * fifth of its mass, beside a peak of width 0.05.
   */
  private static double[][] draws(int count, long seed) {
    UniformRandomProvider random = new Seed(seed).stream();
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[][] points = new double[count][];
    for (int i = 0; i < count; i++) {
      points[i] =
          Vectors.of(
              D,
              a ->
                  random.nextDouble() < PLATEAU
                      ? -10 * random.nextDouble()
                      : 0.05 * normal.sample());
      points[i][0] = normal.sample();
      points[i][1] = RHO * points[i][0] + Math.sqrt(1 - RHO * RHO) * normal.sample();
    }
    return points;
  }

  private static double normal(double x, double sigma) {
    return Math.exp(-x * x / sigma / sigma / 2 - Normal.LOG_ROOT_TWO_PI) / sigma;
  }

  private static double logDensity(double[] x) {
    double density = normal(x[0], 1) * normal(x[1] - RHO * x[0], Math.sqrt(1 - RHO * RHO));
    for (int a = 2; a < D; a++) {
      density *= (x[a] > -10 && x[a] < 0 ? PLATEAU / 10 : 0) + (1 - PLATEAU) * normal(x[a], 0.05);
    }
    return Math.log(density);
  }

  private static Mixture copula(int count) {
    return CopulaFit.of(WeightedPoints.of(draws(count, 1)), BOX).orElseThrow();
  }

  private static void assertMean(double[] values, double expected) {
    assertThat(Vectors.mean(values))
        .isCloseTo(expected, within(4.5 * Math.sqrt(Vectors.variance(values) / values.length)));
  }

  private static double divergence(Mixture mixture) {
    Mixture.Generator proposal = mixture.generator(new Seed(0).stream());
    return Arrays.stream(draws(4000, 2))
        .mapToDouble(x -> logDensity(x) - proposal.logDensity(x))
        .average()
        .orElseThrow();
  }

  @Test
  void drawsFollowTheStatedDensity() {
    Mixture.Generator proposal = copula(2000).generator(new Seed(3).stream());
    double[] point = new double[D];
    assertMean(
        Vectors.of(
            40_000,
            i -> {
              proposal.draw(point);
              return Math.exp(logDensity(point) - proposal.logDensity(point));
            }),
        1);
  }

  /** Without the correlation it would lose −ln(1 − ρ²)/2 = 1.16. */
  @Test
  void itFitsWhatNoGaussianCanAndKeepsACorrelation() {
    assertThat(divergence(Mixture.of(Ellipsoid.around(draws(2000, 1)).orElseThrow())))
        .isGreaterThan(10);
    assertThat(divergence(copula(2000))).isBetween(0.0, 0.6);
  }

  /** Exact draws stay exact under Metropolis steps only if the Hastings ratio is right. */
  @Test
  void blocksThatAreDrawnAnewKeepTheTarget() {
    UniformRandomProvider random = new Seed(4).stream();
    // A fit to so few points is far from the target.
    Mixture.Generator proposal =
        copula(40)
            .withDefensive(Ellipsoid.around(draws(100, 5)).orElseThrow(), 0.3)
            .generator(random);
    double[][] points = draws(5000, 6);
    double[] next = new double[D];
    int accepted = 0;
    for (int i = 0; i < 20 * points.length; i++) {
      double[] point = points[i % points.length];
      if (proposal.redraw(point, 2, next) + logDensity(next) - logDensity(point)
          > Math.log(random.nextDouble())) {
        System.arraycopy(next, 0, point, 0, D);
        accepted++;
      }
    }
    assertThat(accepted).isGreaterThan(5 * points.length);
    assertMean(Vectors.of(points.length, i -> points[i][0] * points[i][1]), RHO);
    assertMean(
        Vectors.of(points.length, i -> Vectors.mean(Arrays.copyOfRange(points[i], 2, D))),
        -5 * PLATEAU);
  }

  @Test
  void aPlateauThatNoSampleReachedIsStillProposed() {
    double[] peak = Vectors.of(1000, i -> 0.05 * Normal.quantile((i + 0.5) / 1000));
    MarginalWarp scores = MarginalWarp.of(peak, Vectors.filled(1000, 1), 1000, -5, 5);
    assertThat(Normal.cdf(scores.apply(-1, scores.piece(-1)))).isBetween(1e-4, 1e-3);
    assertThat(scores.apply(0.05, scores.piece(0.05))).isCloseTo(1, within(0.02));
  }

  @Test
  void aConstantCoordinateGivesNoCopula() {
    double[][] points = draws(200, 7);
    Arrays.stream(points).forEach(point -> point[3] = 1);
    assertThat(CopulaFit.of(WeightedPoints.of(points), BOX)).isEmpty();
  }

  @Test
  void itReadsBackAsItWas() throws IOException {
    Mixture mixture = copula(300);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    mixture.write(new DataOutputStream(bytes));
    Mixture read =
        Mixture.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())), 3);
    assertThat(divergence(read)).isEqualTo(divergence(mixture));
  }
}
