package org.relicmc.inference.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.search.LocalShape;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

class IncrementalMixtureTest {
  private static final double WIDTH = 0.02;

  /**
   * Two amplitudes of which only the sum is measured. With a third coordinate as a lever, the first
   * is e^(x + 20 z).
   */
  private static double sum(double[] p) {
    double first = p[0] + 20 * p[2];
    return first < -30 || p[1] < -4
        ? Double.NEGATIVE_INFINITY
        : -Math.pow(Math.log(Math.exp(first) + Math.exp(p[1])) / WIDTH, 2) / 2 - p[2] * p[2] / 2;
  }

  /** Exact draws: ln of the amplitudes' ratio is uniform, and ln of their sum is Gaussian. */
  private static double[][] draws(int count, double low, double high, Random random) {
    return Stream.generate(
            () -> {
              double ratio = low + (high - low) * random.nextDouble();
              double second = WIDTH * random.nextGaussian() - Math.log1p(Math.exp(ratio));
              double z = random.nextGaussian();
              return new double[] {second + ratio - 20 * z, second, z};
            })
        .limit(count)
        .toArray(double[][]::new);
  }

  private static double[] logWeights(Mixture proposal, double[][] points) {
    Mixture.Generator density = proposal.generator(new Seed(0).stream());
    return Vectors.of(points.length, i -> sum(points[i]) - density.logDensity(points[i]));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void patchesFollowAnArmThatNoSampleIsIn(int seed) {
    Random random = new Random(seed);
    double[][] plateau = draws(3000, -29, -2, random);
    double[][] arm = draws(300, 0, 3.5, random);
    Mixture plain = Mixture.of(Ellipsoid.around(plateau).orElseThrow());
    Mixture patched =
        IncrementalMixture.add(
            plain,
            plateau,
            Vectors.of(plateau.length, i -> sum(plateau[i])),
            IncrementalMixtureTest::sum,
            100,
            new Seed(seed).stream());
    double typical = Vectors.median(logWeights(plain, plateau));
    assertThat(Vectors.median(logWeights(plain, arm)) - typical).isGreaterThan(8);
    assertThat(Ranking.of(logWeights(patched, arm)).quantile(0.95) - typical).isLessThan(3);
  }

  @Test
  void aGoodProposalIsLeftAlone() {
    Random random = new Random(1);
    double[][] points =
        Stream.generate(() -> Vectors.of(3, a -> random.nextGaussian()))
            .limit(2000)
            .toArray(double[][]::new);
    LogDensity gaussian = x -> -ArrayMath.dot(x, x) / 2;
    Mixture plain = Mixture.of(Ellipsoid.around(points).orElseThrow());
    assertThat(
            IncrementalMixture.add(
                plain,
                points,
                Vectors.of(points.length, i -> gaussian.applyAsDouble(points[i])),
                gaussian,
                100,
                new Seed(1).stream()))
        .isSameAs(plain);
  }

  @Test
  void theLocalShapeOfAThinGaussianIsThatGaussian() {
    Ellipsoid thin =
        Ellipsoid.of(new double[] {1, 2}, new double[][] {{0.5, 0.499}, {0.499, 0.5}})
            .orElseThrow();
    Ellipsoid overall = Ellipsoid.of(new double[2], new double[][] {{4, 0}, {0, 1}}).orElseThrow();
    LocalShape local =
        LocalShape.near(
            new double[] {1.5, 2.45},
            x -> -thin.squaredDistance(x, new double[2]) / 2,
            overall.scaled(2));
    assertThat(local.centre()).containsExactly(new double[] {1, 2}, within(1e-6));
    assertThat(local.shape().orElseThrow().logVolume()).isCloseTo(thin.logVolume(), within(1e-6));
    assertThat(local.onRidge()).isFalse();
  }
}
