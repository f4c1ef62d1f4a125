package org.relicmc.inference.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.Sampler;
import org.relicmc.inference.Samples;
import org.relicmc.inference.moves.WeightedMove;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.inference.search.Peak;
import org.relicmc.inference.search.PeakSearch;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * Hard posteriors with known answers, through the library. Masses are held to 4.5 binomial errors
 * of half the stated ESS, and ln Z to 4.5 of its stated errors: a false alarm in 1e5 for each.
 */
@Tag("slow")
class HardTargetsTest {
  private static final double[][] THREE_MODES = {
    {0.2, 1.2, -5, -5, 0}, {0.5, 0.08, 6, 1, -3}, {0.3, 0.3, -1, 7, 5}
  };

  private static double normal(double x, double mean, double sigma) {
    return -Math.pow((x - mean) / sigma, 2) / 2 - Math.log(sigma) - Normal.LOG_ROOT_TWO_PI;
  }

  /** Each mode is its mass, its width and its centre. */
  private static double threeModes(double[] x) {
    return Math.log(3)
        + Vectors.logMeanExp(
            Arrays.stream(THREE_MODES)
                .mapToDouble(
                    mode ->
                        Math.log(mode[0])
                            + Vectors.sum(Vectors.of(3, a -> normal(x[a], mode[2 + a], mode[1]))))
                .toArray());
  }

  /** Samples a density under flat priors, and checks that it integrates to a known mass. */
  private static Samples run(
      ToDoubleFunction<double[]> density, double mass, double... halfWidths) {
    Sampler sampler = Sampler.of(density).ess(5000);
    IntStream.range(0, halfWidths.length)
        .forEach(a -> sampler.uniform("x" + a, -halfWidths[a], halfWidths[a]));
    Samples samples = sampler.run();
    assertThat(samples.shortfalls()).isEmpty();
    assertThat(samples.logEvidenceError()).isLessThan(0.03);
    assertThat(samples.logEvidence())
        .isCloseTo(
            Math.log(mass) - Vectors.sum(Vectors.map(halfWidths, w -> Math.log(2 * w))),
            within(4.5 * samples.logEvidenceError()));
    return samples;
  }

  private static void assertShare(Samples samples, double found, double expected) {
    assertThat(found)
        .isCloseTo(
            expected, within(4.5 * Math.sqrt(expected * (1 - expected) / (samples.ess("x0") / 2))));
  }

  private static void assertMass(
      Samples samples, String name, DoublePredicate region, double expected) {
    assertShare(
        samples,
        Vectors.mean(Vectors.map(samples.values(name), x -> region.test(x) ? 1 : 0)),
        expected);
  }

  @Test
  void findsWeighsAndReportsThreeModes() {
    Samples samples = run(HardTargetsTest::threeModes, 1, 10, 10, 10);
    assertThat(samples.modePlaces("x0")).containsExactly(new double[] {6, -1, -5}, within(0.8));
    IntStream.range(0, 3)
        .forEach(
            k -> assertShare(samples, samples.modeMasses()[k], new double[] {0.5, 0.3, 0.2}[k]));
  }

  /** The spike has half the mass, and is 10⁴ times denser than the hill that it stands on. */
  @Test
  void findsASpikeOnAHill() {
    Samples samples =
        run(
            x ->
                Vectors.logMeanExp(
                    new double[] {
                      normal(x[0], 0, 2) + normal(x[1], 0, 2),
                      normal(x[0], 1, 0.02) + normal(x[1], -2, 0.02)
                    }),
            1,
            12,
            12);
    assertMass(
        samples, "x0", x -> Math.abs(x - 1) < 0.1, 0.5 + (Normal.cdf(0.55) - Normal.cdf(0.45)) / 2);
  }

  /** Student's t with two degrees of freedom has P(|x| < a) = a / √(2 + a²). */
  @Test
  void reachesHeavyTails() {
    Samples samples =
        run(
            x -> Vectors.sum(Vectors.map(x, v -> -1.5 * Math.log(2 + v * v))),
            1,
            1e4,
            1e4,
            1e4,
            1e4);
    assertMass(samples, "x2", x -> Math.abs(x) > 8, 1 - 8 / Math.sqrt(66));
    assertThat(samples.modeMasses()).containsExactly(1);
  }

  @Test
  void followsAThinTwistedRidgeToItsEnds() {
    Samples samples =
        run(
            x ->
                normal(x[2], 0, 1)
                    + normal(x[0], Math.sin(2 * x[2]), 0.03)
                    + normal(x[1], x[0] * x[2], 0.03),
            1,
            2,
            8,
            6);
    assertMass(samples, "x2", x -> x > 2, Normal.cdf(-2));
    assertMass(samples, "x2", x -> Math.abs(x) < 0.5, 2 * Normal.cdf(0.5) - 1);
    assertThat(samples.modeMasses()).containsExactly(1);
  }

  /**
   * Only the sum of two amplitudes is measured, so ln of their ratio is uniform: a long plateau
   * that ends in a thin, bent arm.
   */
  @Test
  void weighsAThinArmAtTheEndOfAPlateau() {
    Samples samples =
        run(
            x -> {
              double first = x[0] + 20 * x[2];
              return first < -60
                  ? Double.NEGATIVE_INFINITY
                  : normal(Math.log(Math.exp(first) + Math.exp(x[1])), 0, 0.01)
                      + normal(x[2], 0, 1)
                      + normal(x[3], 0, 1);
            },
            60 + Math.log(Math.expm1(3)),
            170,
            3,
            5,
            6);
    assertMass(
        samples,
        "x1",
        x -> x < -1,
        Math.log(Math.expm1(3) / Math.expm1(1)) / (60 + Math.log(Math.expm1(3))));
  }

  @Test
  void entersTheNeckOfAFunnel() {
    Samples samples =
        run(
            x ->
                normal(x[3], 0, 1)
                    + Vectors.sum(Vectors.of(3, a -> normal(x[a], 0, Math.exp(x[3])))),
            1,
            800,
            800,
            800,
            5);
    assertMass(samples, "x3", x -> x < -2, Normal.cdf(-2));
    assertMass(samples, "x3", x -> x > 2, Normal.cdf(-2));
  }

  /**
   * Each of 16 bins measures 10^x with an error of 1, and sees from nothing to 6. An empty one has
   * a plateau, and a faint one a peak beside it. The bins are independent, so sums give the
   * answers.
   */
  @Test
  void weighsManyPlateausBesidePeaks() {
    double[] seen = Vectors.linear(0, 6, 16);
    DoubleBinaryOperator logLikelihood = (y, x) -> normal(Math.pow(10, x), y, 1);
    double[] levels = Vectors.linear(-2.9995, 2.9995, 6000);
    IntFunction<double[]> likelihood =
        a -> Vectors.map(levels, x -> Math.exp(logLikelihood.applyAsDouble(seen[a], x)));
    Samples samples =
        run(
            x -> Vectors.sum(Vectors.of(16, a -> logLikelihood.applyAsDouble(seen[a], x[a]))),
            IntStream.range(0, 16)
                .mapToDouble(a -> 6 * Vectors.mean(likelihood.apply(a)))
                .reduce(1, (p, q) -> p * q),
            Vectors.filled(16, 3));
    for (int a : new int[] {0, 6, 8, 10}) {
      assertMass(
          samples,
          "x" + a,
          x -> x < -1,
          Vectors.sum(Arrays.copyOf(likelihood.apply(a), 2000)) / Vectors.sum(likelihood.apply(a)));
    }
  }

  /** Stretch moves cannot reach a mode that annealing dropped. */
  @Test
  void aRunThatLeavesAKnownPeakEmptyHasNotConverged() {
    Target target =
        Targets.inBox(
            new double[] {10, 10},
            x ->
                Vectors.logMeanExp(
                    new double[] {
                      normal(x[0], -3, 1) + normal(x[1], -3, 1),
                      normal(x[0], 8, 1e-4) + normal(x[1], 8, 1e-4)
                    }));
    PeakSearch search = new PeakSearch(target.space(), target.likelihood().get(), new Seed(1));
    search.climb(new double[] {8.0001, 8});
    SamplerSettings stretch =
        new SamplerSettings(500, 32, 4, 256, 20_000, List.of(WeightedMove.named("stretch", 1)));
    Function<List<Peak>, Chains> run =
        peaks ->
            new Scheduler(
                    target,
                    new SearchResult(peaks, false),
                    stretch,
                    Quantities.valuesOf(target.space()),
                    new Seed(1),
                    new Workers(2))
                .finish();
    assertThat(run.apply(List.of()).converged()).isTrue();
    assertThat(run.apply(search.peaks()).shortfalls())
        .singleElement()
        .asString()
        .contains("the peak at x0 = 8, x1 = 8", "but of 0 of the samples");
  }

  /** A proposal a fifth as wide as a Gaussian reaches its bulk only by rare far draws. */
  @Test
  void theWeightsShowAProposalThatIsTooNarrow() {
    Ellipsoid gaussian = Targets.gaussian(6, 1);
    DoubleFunction<Coverage> at =
        scale ->
            Coverage.of(
                Targets.of(gaussian),
                Collections.nCopies(2, Mixture.of(gaussian.scaled(scale))),
                new Seed(1),
                Workers.ONE);
    assertThat(at.apply(0.2).poor()).isTrue();
    assertThat(at.apply(1.1).poor()).isFalse();
  }

  @Test
  void aHardRunDependsOnNeitherThreadsNorAResume() throws IOException {
    Target target =
        Targets.inBox(
            new double[] {5, 30}, x -> normal(x[0], 0, 1) + normal(x[1], x[0] * x[0], 0.01));
    IntFunction<Scheduler> fresh =
        threads ->
            new Scheduler(
                target,
                SearchResult.NONE,
                SamplerSettings.defaults(2, 1000),
                Quantities.valuesOf(target.space()),
                new Seed(3),
                new Workers(threads));
    Scheduler broken = fresh.apply(2);
    Optional<Chains> result = Optional.empty();
    while (result.isEmpty()) {
      AtomicInteger steps = new AtomicInteger();
      result = broken.advance(() -> steps.incrementAndGet() > 90);
      ByteArrayOutputStream state = new ByteArrayOutputStream();
      broken.write(new DataOutputStream(state));
      broken = fresh.apply(2);
      broken.read(
          new DataInputStream(new ByteArrayInputStream(state.toByteArray())), Scheduler.FORMAT);
    }
    assertThat(result.get().statistics().burnInSteps()).isGreaterThan(64);
    assertThat(result.get().logPosterior()).isEqualTo(fresh.apply(1).finish().logPosterior());
  }
}
