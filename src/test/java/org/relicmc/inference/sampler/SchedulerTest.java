package org.relicmc.inference.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.inference.diagnostics.EffectiveSize;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.moves.WeightedMove;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * Whole runs from the prior. Statistical checks allow 4.5 errors: a false alarm in 1e5 for each.
 */
class SchedulerTest {
  private static final Target BANANA =
      Targets.inBox(
          new double[] {10, 50}, x -> -x[0] * x[0] / 2 - 2 * Math.pow(x[1] - x[0] * x[0] / 2, 2));

  private static Scheduler scheduler(Target target, SamplerSettings settings, int threads) {
    return new Scheduler(
        target,
        SearchResult.NONE,
        settings,
        Quantities.valuesOf(target.space()),
        new Seed(11),
        new Workers(threads));
  }

  private static Scheduler scheduler(Target target, long ess, int threads) {
    return scheduler(target, SamplerSettings.defaults(target.space().dimension(), ess), threads);
  }

  private static void assertMean(Chains chains, double[] values, double expected) {
    assertThat(Vectors.mean(values))
        .isCloseTo(expected, within(4.5 * EffectiveSize.errorOfMean(chains.draws(values))));
  }

  private static byte[] save(Scheduler scheduler) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    scheduler.write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  private static Scheduler restored(byte[] state, long ess) throws IOException {
    Scheduler scheduler = scheduler(BANANA, ess, 2);
    scheduler.read(new DataInputStream(new ByteArrayInputStream(state)), Scheduler.FORMAT);
    return scheduler;
  }

  @Test
  void findsARidgeAMillionTimesThinnerThanThePrior() {
    Chains chains =
        scheduler(
                Targets.inBox(
                    new double[] {1, 1, 1},
                    x -> -Math.pow((x[0] + 2 * x[1] - x[2] - 0.3) / 1e-6, 2) / 2),
                3000,
                2)
            .finish();
    assertThat(chains.shortfalls()).isEmpty();
    double[] across =
        Vectors.of(
            chains.rows(),
            row -> (ArrayMath.dot(chains.point(row), new double[] {1, 2, -1}) - 0.3) / 1e-6);
    assertMean(chains, Vectors.map(across, z -> z * z), 1);
    assertThat(chains.diagnoses())
        .allMatch(
            d ->
                d.essBulk() >= 3000
                    && d.essTail() >= 3000
                    && d.rhat() < 1.01
                    && 50 * d.tau() <= chains.rows() / 128.0);
  }

  @Test
  void weighsTwoSeparatedModesOfDifferentWidths() {
    LogLikelihood density =
        x ->
            Vectors.logMeanExp(
                new double[] {
                  Math.log(0.8) - (Math.pow(x[0] - 15, 2) + x[1] * x[1]) / 2,
                  Math.log(0.2 / 0.09) - (Math.pow(x[0] + 15, 2) + Math.pow(x[1] - 5, 2)) / 2 / 0.09
                });
    Chains chains = scheduler(Targets.inBox(new double[] {25, 25}, density), 5000, 2).finish();
    assertThat(chains.converged()).isTrue();
    assertMean(chains, Vectors.map(chains.coordinates().get(0), x -> x > 0 ? 1 : 0), 0.8);
    assertThat(chains.diagnoses().get(0).tau() * chains.statistics().thin()).isLessThan(5);
  }

  @Test
  void thePlainStretchMoveGivesTheSamePosterior() {
    Chains chains =
        scheduler(
                BANANA,
                new SamplerSettings(
                    2000, 32, 4, 256, 100_000, List.of(WeightedMove.named("stretch", 1))),
                2)
            .finish();
    assertThat(chains.converged()).isTrue();
    assertThat(chains.statistics().acceptanceByMove()).containsOnlyKeys("stretch");
    assertMean(chains, chains.coordinates().get(1), 0.5);
  }

  @Test
  void stopsAtMaxStepsAndSaysWhatIsMissing() {
    Chains chains =
        scheduler(BANANA, new SamplerSettings(100_000, 32, 4, 256, 100, WeightedMove.ALL), 2)
            .finish();
    assertThat(chains.statistics().burnInSteps() + chains.statistics().steps()).isEqualTo(100);
    assertThat(chains.shortfalls())
        .anyMatch(text -> text.startsWith("x0: bulk ESS"))
        .anyMatch(text -> text.contains("autocorrelation times"));
  }

  @Test
  void threadsDoNotChangeTheResult() {
    assertThat(scheduler(BANANA, 1000, 1).finish().logPosterior())
        .isEqualTo(scheduler(BANANA, 1000, 3).finish().logPosterior());
  }

  @Test
  void savingAndRestoringAtEveryPauseChangesNothing() throws IOException {
    Scheduler whole = scheduler(BANANA, 500, 1);
    whole.finish();
    Scheduler broken = scheduler(BANANA, 500, 2);
    Set<String> phases = new HashSet<>();
    while (broken.advance(() -> true).isEmpty()) {
      phases.add(broken.progress().task());
      broken = restored(save(broken), 500);
    }
    assertThat(phases)
        .containsExactlyInAnyOrder("Calls (annealing)", "Steps (burn-in)", "ESS (sampling)");
    assertThat(save(broken)).isEqualTo(save(whole));
  }

  @Test
  @Tag("slow")
  void anExtendedRunEndsAsALongOneWouldAndIsThinned() throws IOException {
    Scheduler brief = scheduler(BANANA, 500, 2);
    brief.finish();
    Chains extended = restored(save(brief), 80_000).finish();
    assertThat(extended.statistics().thin()).isGreaterThan(1);
    assertThat(extended.logPosterior())
        .isEqualTo(scheduler(BANANA, 80_000, 2).finish().logPosterior());
    assertMean(extended, extended.coordinates().get(1), 0.5);
  }

  @Test
  void countsNaNAndTreatsItAsZeroProbability() {
    Chains chains =
        scheduler(Targets.inBox(new double[] {1}, x -> x[0] > 0.5 ? Double.NaN : 0), 2000, 2)
            .finish();
    assertThat(chains.statistics().counts().failures()).isPositive();
    assertThat(chains.statistics().counts().firstFailure()[0]).isGreaterThan(0.5);
    assertMean(chains, chains.coordinates().get(0), -0.25);
    assertThatThrownBy(
            () -> scheduler(Targets.inBox(new double[] {1}, x -> Double.NaN), 100, 1).finish())
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("NaN at [");
  }

  @Test
  void movesAWalkerThatIsStuckOnAFarSpike() {
    Ellipsoid gaussian = Targets.gaussian(2, 1);
    Target target =
        Targets.inBox(
            new double[] {1e3, 1e3},
            x -> x[0] == 500 ? -100 : -gaussian.squaredDistance(x, new double[2]) / 2);
    double[][] start = Targets.draws(gaussian, 16, 1);
    start[5] = new double[] {500, 500};
    Ensemble ensemble =
        Targets.run(target, start, WeightedMove.named("stretch", 1), Mixture.of(gaussian), 32, 2);
    assertThat(ensemble.positions()[5][0]).isEqualTo(500);
    assertThat(Walkers.rescueStuck(ensemble, false)).isEqualTo(1);
    assertThat(gaussian.squaredDistance(ensemble.positions()[5], new double[2])).isLessThan(30);
  }

  @Test
  void walkersOnALineAreSpreadOrRefused() {
    Ellipsoid gaussian = Targets.gaussian(2, 1);
    double[][] line =
        IntStream.range(0, 16)
            .mapToObj(w -> new double[] {2 + w / 8.0, 3})
            .toArray(double[][]::new);
    Ensemble free =
        Targets.run(
            Targets.of(gaussian),
            line,
            WeightedMove.named("independence", 1),
            Mixture.of(gaussian),
            0,
            1);
    Walkers.choose(free, 8);
    assertThat(Ellipsoid.around(free.positions())).isPresent();
    Ensemble trapped =
        Targets.run(
            Targets.of(gaussian),
            line,
            WeightedMove.named("stretch", 1),
            Mixture.of(gaussian),
            0,
            1);
    assertThatThrownBy(() -> Walkers.choose(trapped, 8)).hasMessageContaining("subspace");
  }

  /** The second shape lies in a tail of the banana, and the third outside the prior. */
  @ParameterizedTest
  @CsvSource({"0, 0.5, true", "3, 5, false", "500, 0, false"})
  void aStartIsUsedOnlyIfItResemblesThePosterior(double x, double y, boolean used) {
    Ellipsoid shape =
        Ellipsoid.of(new double[] {x, y}, new double[][] {{1, 0}, {0, 0.75}}).orElseThrow();
    Ensemble ensemble = new Ensemble(BANANA, new Seed(1));
    Annealing.importanceSample(ensemble, shape, 256);
    assertThat(ensemble.inverseTemperature()).isEqualTo(used ? 1 : 0);
    assertThat(ensemble.positions().length).isEqualTo(used ? 256 : 0);

    Scheduler scheduler = scheduler(BANANA, 2000, 2);
    scheduler.startFrom(shape);
    Chains chains = scheduler.finish();
    assertThat(chains.shortfalls()).isEmpty();
    assertMean(chains, chains.coordinates().get(1), 0.5);
  }
}
