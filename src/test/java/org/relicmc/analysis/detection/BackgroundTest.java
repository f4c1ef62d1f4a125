package org.relicmc.analysis.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.api.Session;
import org.relicmc.cli.Cli;
import org.relicmc.inference.density.Variable;
import org.relicmc.input.Effort;
import org.relicmc.io.table.Delimiter;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.SensitivityTable;

/** Detection under the Galaxy. Reference values are from a separate implementation. */
class BackgroundTest {
  private static final String RUN =
      """
      signal:
        - {model: power-law, reference_frequency: 3 mHz}
        - {model: galactic, cleaning_time: 4 yr}
      prior:
        omega_ref: LogUniform(1e-15, 1e-11)
        galactic_amplitude: Uniform(0.5, 1.5)
      injection: {omega_ref: 1e-13, alpha: 0, galactic_amplitude: 1}
      data:
        estimator: single
        source: noise-free
        detector: lisa
        channels: [A, E]
        duration: 4 yr
        band: [0.1 mHz, 0.1 Hz]
        segment_width: 0.05 mHz
      sampler: {ess: 1000}
      seed: 1
      """;
  private static final String COARSE = "data.segment_width=0.5 mHz";
  private static final double THRESHOLD = Detectability.defaultThreshold();

  @TempDir Path folder;

  private static Experiment experiment(String... changes) {
    return Session.parse(RUN, changes).experiment();
  }

  private static Background of(String... changes) {
    Experiment experiment = experiment(changes);
    return Background.forecast(experiment, experiment.truth(), THRESHOLD);
  }

  private static DetectableRanges ranges(String name, String... changes) {
    Experiment experiment = experiment(changes);
    return DetectableRanges.of(experiment, name, experiment.truth(), THRESHOLD);
  }

  private Cli.Result command(String name, Object... more) {
    return Cli.run(name, Runs.write(folder, "r.yaml", RUN), "--out", folder.resolve("out"), more)
        .succeeded();
  }

  @Test
  void theSnrIsOfTheBackgroundWithTheRestKnownOrMarginalised() {
    assertThat(of().snr()).isCloseTo(3.023, within(1e-3));
    assertThat(of().time().seconds()).isCloseTo(1.495e8, within(1e5));
    assertThat(of().marginalSnr()).isCloseTo(2.913, within(1e-3));
    assertThat(
            of("prior.noise_pos=Uniform(0.8, 1.2)", "prior.noise_acc=Uniform(0.8, 1.2)")
                .marginalSnr())
        .isCloseTo(1.818, within(1e-3));
    assertThat(of("signal.1.foreground=false").snr()).isGreaterThan(500);
  }

  /** A foreground of the same shape and size leaves 1/SNR² = 1/known² + (its σ over Ω)². */
  @Test
  void aForegroundThatMimicsTheBackgroundHidesItUpToItsPrior() {
    String twin =
        "signal.1={model: power-law, reference_frequency: 3 mHz, suffix: b, foreground: true}";
    String injection = "injection={omega_ref: 1e-13, alpha: 0, omega_ref_b: 1e-13, alpha_b: 0}";
    assertThat(of(twin, injection, "prior={omega_ref_b: 'Uniform(0, 1e-12)'}").marginalSnr())
        .isZero();
    Background held = of(twin, injection, "prior={omega_ref_b: 'Gaussian(1e-13, 2e-14)'}");
    assertThat(held.marginalSnr())
        .isCloseTo(1 / Math.hypot(1 / held.snr(), 0.2), withinPercentage(1e-6));
  }

  @Test
  void aPeakIsDetectableBetweenTwoFrequencies() {
    assertThat(
            ranges(
                    "break_frequency",
                    "signal.0=broken-power-law",
                    "prior=",
                    "injection={omega_break: 1e-12, alpha_low: 3, alpha_high: -4,"
                        + " galactic_amplitude: 1}")
                .known())
        .singleElement()
        .satisfies(
            range -> {
              assertThat(range.low()).isCloseTo(7.1273e-4, withinPercentage(0.01));
              assertThat(range.high()).isCloseTo(0.035912, withinPercentage(0.01));
            });
  }

  @Test
  void everyEndIsOnTheThresholdAndOpenEndsAreInfinite() {
    DetectableRanges slopes = ranges("alpha", COARSE, "injection.omega_ref=1e-14");
    assertThat(slopes.known()).hasSize(2);
    assertThat(slopes.known().get(0).low()).isInfinite();
    assertThat(slopes.known().get(1).high()).isInfinite();
    for (double end : List.of(slopes.known().get(0).high(), slopes.known().get(1).low())) {
      assertThat(of(COARSE, "injection.omega_ref=1e-14", "injection.alpha=" + end).snr())
          .isCloseTo(THRESHOLD, within(1e-6));
    }
    double least = ranges("omega_ref", COARSE).marginal().orElseThrow().get(0).low();
    assertThat(of(COARSE, "injection.omega_ref=" + least).marginalSnr())
        .isCloseTo(THRESHOLD, within(1e-6));
    // A louder Galaxy hides the background, although it is itself easier to see.
    assertThat(ranges("galactic_amplitude", COARSE).known())
        .singleElement()
        .matches(range -> Double.isInfinite(range.low()));
  }

  @Test
  void aWeakPowerLawAtTheThresholdTouchesTheCurveUnderTheForeground() {
    Experiment experiment = experiment(COARSE, "injection.omega_ref=1e-20");
    double snr = experiment.snr(experiment.truth()).background();
    Table table =
        SensitivityTable.of(Sensitivity.of(experiment, experiment.dataSets().get(0), 2000, snr));
    assertThat(Vectors.min(table.column("background_power_law_integrated_omega")))
        .isCloseTo(1e-20, withinPercentage(0.001));
    assertThat(Vectors.min(table.column("power_law_integrated_omega"))).isLessThan(0.9e-20);
  }

  @Test
  @Tag("slow")
  void aRunPrintsTheBayesFactorOfTheBackground() throws IOException {
    String out = command("run", "--no-plots").out();
    Path summary = folder.resolve("out/summary.json");
    // The error is near 0.01, so this is a false alarm less than once in a million.
    assertThat(Cli.number(summary, "background", "log_bayes_factor"))
        .isCloseTo(2.085, within(0.08));
    assertThat(Cli.number(summary, "log_bayes_factor")).isGreaterThan(1e5);
    assertThat(out)
        .contains("SNR of the background 3.023", "against foregrounds and noise alone 2.");
  }

  @Test
  @Tag("slow")
  void aGridGivesTheLimitAtEachPoint() throws IOException {
    String out =
        command(
                "snr",
                Cli.set(COARSE, "injection.alpha="),
                "--solve",
                "omega_ref",
                "--grid",
                "alpha=0:2/3:2")
            .out();
    List<String> rows = Files.readAllLines(folder.resolve("out/snr_grid.csv"));
    assertThat(rows)
        .hasSize(3)
        .first()
        .isEqualTo("alpha,background_snr,marginal_snr,low,high,marginal_low,marginal_high");
    String limit = Delimiter.COMMA.split(rows.get(2)).get(3);
    assertThat(of(COARSE, "injection.alpha=2/3", "injection.omega_ref=" + limit).snr())
        .isCloseTo(THRESHOLD, within(1e-6));
    String marginal = Delimiter.COMMA.split(rows.get(2)).get(5);
    assertThat(of(COARSE, "injection.alpha=2/3", "injection.omega_ref=" + marginal).marginalSnr())
        .isCloseTo(THRESHOLD, within(1e-6));
    assertThat(folder.resolve("out/snr_grid.pdf")).exists();
    assertThat(out).doesNotContain("single detector");
  }

  @Test
  @Tag("slow")
  void aScanJudgesByTheBackgroundEvenFromRowsThatLackItsSnr() throws IOException {
    List<Object> scan =
        List.of(
            "--grid",
            "omega_ref=1e-15:1e-12:2:log",
            "--no-plots",
            Cli.set(COARSE, "sampler.ess=100"));
    assertThat(command("scan", scan).out()).containsPattern("a run was made +2 +1 +1");
    Path ledger = folder.resolve("out/scan.csv");
    List<String> whole = Files.readAllLines(ledger);
    assertThat(whole.get(0)).endsWith(",background_snr");
    Files.write(
        ledger,
        whole.stream().limit(2).map(line -> line.substring(0, line.lastIndexOf(','))).toList());
    command("scan", scan, "--resume");
    assertThat(Files.readAllLines(ledger)).isEqualTo(whole);
  }

  @Test
  void aGridNamesNoMarginalisedParameterWhereItHasNoMarginalRanges() {
    Experiment tracking =
        Runs.experiment(Runs.INTEGRATED, "data.filter=tracking", "prior.noise_pos=Uniform(0.5, 2)");
    ParameterGrid grid =
        new ParameterGrid(
            List.of(
                new ParameterGrid.Axis(
                    Variable.unbounded("alpha_t", "", false), new double[] {0.01})));
    SnrGrid found = SnrGrid.of(tracking, grid, "r", THRESHOLD, Effort.PLAIN);
    assertThat(found.points().get(0).ranges().unknown()).containsExactly("noise_pos");
    assertThat(found.unknown()).isEmpty();
  }
}
