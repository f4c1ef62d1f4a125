package org.relicmc.analysis.resolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;

/** The second method throughout is to run again with segments that are really narrower. */
class ResolutionCheckTest {
  private static final String LISA =
      "data={estimator: %s, source: noise-free, detector: {name: lisa-5gm%s}, duration: 1 yr, band:"
          + " [1e-3, 4e-3], segment_width: 1e-4}";
  private static final String SINGLE = LISA.formatted("single", "");
  private static final String FLAT = "signal={model: power-law, reference_frequency: 3e-3}";
  private static final String[] PEAK = {
    "signal={model: log-normal}",
    "prior=",
    "injection={omega_peak: 1e-12, peak_frequency: 3.05e-3, peak_width: 0.001}"
  };

  @TempDir Path folder;

  private static Experiment with(String[] first, String... more) {
    return Runs.experiment(Stream.of(first, more).flatMap(Stream::of).toArray(String[]::new));
  }

  private static Unresolved only(Experiment experiment, Unresolved.Cause cause) {
    List<Unresolved> found = ResolutionCheck.ofInjection(experiment);
    assertThat(found).extracting(Unresolved::cause).containsExactly(cause);
    return found.get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "single | | 3.05e-3",
        "single | | 3e-3",
        "cross-spectrum | | 3.05e-3",
        "segmented, periods: 1 | , pair: two-triangles | 3e-3"
      })
  void aPeakOnOrBetweenTheCentresGetsAWidthThatResolvesIt(
      String estimator, String pair, double hz) {
    String data = LISA.formatted(estimator, pair == null ? "" : pair);
    String position = "injection.peak_frequency=" + hz;
    Unresolved found = only(with(PEAK, data, position), Unresolved.Cause.CENTRES);
    double resolved = Runs.snr(with(PEAK, data, position, "data.segment_width=1e-6"));
    assertThat(found.change().finer()).isCloseTo(resolved, withinPercentage(1));
    Experiment narrower =
        with(PEAK, data, position, "data.segment_width=" + found.widthHz().orElseThrow());
    assertThat(ResolutionCheck.ofInjection(narrower)).isEmpty();
    assertThat(Runs.snr(narrower)).isCloseTo(resolved, withinPercentage(2.5));
  }

  @Test
  void meansAreRightButHideAPeak() {
    Unresolved found = only(with(PEAK, SINGLE, "data.segment_model=mean"), Unresolved.Cause.MEANS);
    assertThat(found.cause().wrong()).isFalse();
    assertThat(found.change().finer())
        .isCloseTo(Runs.snr(with(PEAK, SINGLE, "data.segment_width=1e-6")), withinPercentage(1));
  }

  @Test
  void aRippleThatTheCentresAliasChangesItsErrorAndNotTheSnr() {
    Experiment ripple =
        Runs.experiment(
            "signal={model: formula, omega: 2e-12 * (1 + 0.1 * cos(w * f))}",
            "prior={w: 'Uniform(5e3, 1.2e5)'}",
            "injection={w: 5.5e4}",
            SINGLE);
    Unresolved found = only(ripple, Unresolved.Cause.ALIAS);
    // The mean of a cosine over a width Δ has the amplitude sinc(wΔ/2).
    assertThat(found.change().modelled() / found.change().finer())
        .isCloseTo(Math.sin(2.75) / 2.75, withinPercentage(10));
    assertThat(found.change().result()).isEqualTo("σ of w");
    // Two samples in each period of the ripple are the least that can tell it from an alias.
    assertThat(found.widthHz().orElseThrow()).isLessThan(Math.PI / 5.5e4);
  }

  @Test
  void coarseSegmentsMissSteepNoiseAndFineOnesDoNot() {
    String[] flat = {
      FLAT, "prior=", "injection={omega_ref: 1e-12, alpha: 0}", SINGLE, "data.band=[1e-4, 0.0201]"
    };
    Experiment fine = with(flat, "data.segment_width=1e-5");
    assertThat(ResolutionCheck.ofInjection(fine)).isEmpty();
    assertThat(
            only(with(flat, "data.segment_width=5e-3"), Unresolved.Cause.CENTRES).change().finer())
        .isCloseTo(Runs.snr(fine), withinPercentage(1));
  }

  @Test
  void theEndOfTheBandThatNoSegmentCoversIsCounted() {
    String[] flat = {
      FLAT, "prior=", "injection={omega_ref: 1e-12, alpha: 0}", SINGLE, "data.band=[1e-3, 1.19e-3]"
    };
    assertThat(only(with(flat), Unresolved.Cause.REMAINDER).change().finer())
        .isCloseTo(Runs.snr(with(flat, "data.segment_width=1e-5")), withinPercentage(1));
  }

  /**
   * Reading the run warns of the first, which loses a third of its band. Only the check finds the
   * second.
   */
  @Test
  void theEndOfTheBandIsWarnedOfOnce() {
    for (String band : List.of("[1e-3, 1.29e-3]", "[3e-4, 1.29e-3]")) {
      Session run =
          Runs.file(
              FLAT,
              "prior=",
              "injection={omega_ref: 1e-12, alpha: 0}",
              SINGLE,
              "data.band=" + band);
      assertThat(run.warnings())
          .as(band)
          .filteredOn(warning -> warning.contains("is left out"))
          .hasSize(1);
    }
  }

  private String rows(double value) {
    StringBuilder text = new StringBuilder("frequency,c,sigma\n");
    for (int hz = 20; hz < 60; hz++) {
      text.append(hz)
          .append(',')
          .append(hz == 40 ? value : 1e-8 * (hz % 2 == 0 ? 1 : -1))
          .append(",1e-8\n");
    }
    return Runs.write(folder, "c.csv", text.toString()).toString();
  }

  /** A Gaussian of σ = 0.04 Hz has a mean of √(2π)·0.04 of its height over a row of 1 Hz. */
  @Test
  void aLineWithinOneRowOfAFileIsComparedWithItsMean() {
    Experiment line =
        with(
            PEAK,
            "injection={omega_peak: 1e-6, peak_frequency: 40, peak_width: 0.001}",
            "data={estimator: cross-spectrum, source: noise-free, template: '" + rows(0) + "'}");
    Unresolved.Change change = only(line, Unresolved.Cause.ROWS).change();
    assertThat(change.modelled()).isCloseTo(100, withinPercentage(0.1));
    assertThat(change.finer()).isCloseTo(100 * Math.sqrt(2 * Math.PI) * 0.04, withinPercentage(1));
  }

  @Test
  void dataWithNoInjectionAreCheckedAtTheBestFit() {
    Session run =
        Runs.file(
            "signal={model: log-normal}",
            "injection=",
            "prior={omega_peak: 'Uniform(0, 1e-5)', peak_frequency: 40, peak_width: 0.001}",
            "data={estimator: cross-spectrum, source: '" + rows(1e-6) + "'}");
    assertThat(run.warnings()).isEmpty();
    assertThat(run.fit().warnings())
        .anyMatch(
            warning -> warning.contains("at the best fit, the SNR is 100, and would be 10.0"));
  }
}
