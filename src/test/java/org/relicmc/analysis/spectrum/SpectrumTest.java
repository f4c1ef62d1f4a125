package org.relicmc.analysis.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.relicmc.Runs;
import org.relicmc.analysis.spectrum.SpectrumEstimate.Method;
import org.relicmc.inference.density.Density2D;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.Warnings;
import org.relicmc.support.Workers;

/**
 * Pulls over 10,637 segments. Their mean and coverage are held to 4.5 errors: a false alarm in 1e5.
 */
class SpectrumTest {
  private static final String[] WIDE = {
    Runs.SIMULATED, "data.band=[1e-4, 1]", "data.detector.overlap=computed"
  };

  private static SpectrumEstimate estimate(Method method, int bins, String... changes) {
    return SpectrumEstimate.of(
        Runs.experiment(Stream.concat(Stream.of(WIDE), Stream.of(changes)).toArray(String[]::new)),
        method,
        bins,
        List.of());
  }

  private static double[] pulls(SpectrumEstimate estimate) {
    Table table = estimate.table();
    return Vectors.of(
        table.rows(),
        i ->
            (table.column("strain_power")[i] - table.column("true_strain_power")[i])
                / table.column("strain_power_sigma")[i]);
  }

  private static void assertCovers(double[] pulls) {
    for (double mass : Density2D.MASSES) {
      double limit = Normal.quantile(0.5 + mass / 2);
      // Errors taken from 100 periods follow Student's t, which covers 0.3% less.
      assertThat(Vectors.mean(Vectors.map(pulls, z -> Math.abs(z) < limit ? 1 : 0)))
          .isCloseTo(mass, within(4.5 * Math.sqrt(mass * (1 - mass) / pulls.length) + 0.003));
    }
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void errorBarsCoverInEachSegment(Method method) {
    SpectrumEstimate estimate = estimate(method, 0);
    assertCovers(pulls(estimate));
    assertThat(Vectors.min(estimate.table().column("strain_power"))).isNegative();
    assertThat(Warnings.of(estimate)).isEmpty();
  }

  /** Wide bins average thousands of segments, so a bias far below one segment's error shows. */
  @ParameterizedTest
  @EnumSource(Method.class)
  @Tag("slow")
  void binnedEstimatesAreUnbiasedAndCover(Method method) {
    double[][] bySeed =
        new Workers(2)
            .map(24, seed -> pulls(estimate(method, 12, "seed=" + seed)))
            .toArray(new double[0][]);
    double[] all = Arrays.stream(bySeed).flatMapToDouble(Arrays::stream).toArray();
    assertCovers(all);
    assertThat(Vectors.mean(all)).isCloseTo(0, within(4.5 / Math.sqrt(all.length)));
    for (int bin = 0; bin < bySeed[0].length; bin++) {
      int column = bin;
      assertThat(Vectors.mean(Vectors.of(24, seed -> bySeed[seed][column])))
          .as("bin %d", bin)
          .isCloseTo(0, within(4.5 / Math.sqrt(24)));
    }
  }

  @Test
  void aWrongNoiseLevelBiasesSingleAndNotEnsemble() {
    String[] wrong = {"injection.noise_pos=1.1", "prior.noise_pos=1"};
    assertThat(Vectors.mean(pulls(estimate(Method.SINGLE, 0, wrong)))).isGreaterThan(3);
    double[] ensemble = pulls(estimate(Method.ENSEMBLE, 0, wrong));
    assertThat(Vectors.mean(ensemble)).isCloseTo(0, within(4.5 / Math.sqrt(ensemble.length)));
    assertCovers(ensemble);
  }

  @Test
  void ensembleNeverLooksAtTheNoiseModel() {
    assertThat(
            estimate(Method.ENSEMBLE, 20, "prior.noise_pos=7", "injection.noise_pos=1")
                .estimates()
                .omega())
        .isEqualTo(estimate(Method.ENSEMBLE, 20).estimates().omega());
  }

  @Test
  void aHundredTimesTheRealisationsGiveATenthOfTheError() {
    SpectrumEstimate estimate =
        SpectrumEstimate.of(Runs.experiment(Runs.SIMULATED), Method.ENSEMBLE, 0, List.of(30, 3000));
    double[] few = estimate.byRealisations().get(30).variance();
    double[] many = estimate.byRealisations().get(3000).variance();
    assertThat(Vectors.mean(Vectors.of(few.length, i -> few[i] / many[i])))
        .isCloseTo(100, within(6.0));
  }

  @Test
  void theIterationsCloseInOnNoiseFreeData() {
    SpectrumEstimate estimate =
        SpectrumEstimate.of(Runs.experiment(), Method.SEGMENTED, 0, List.of());
    List<Double> misses =
        estimate.iterations().stream()
            .map(step -> Math.abs(step.omega()[30] / estimate.truth().omega()[30] - 1))
            .toList();
    assertThat(misses.get(0)).isGreaterThan(1e-3);
    assertThat(misses.get(misses.size() - 1)).isLessThan(1e-6);
  }
}
