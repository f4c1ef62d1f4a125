package org.relicmc.analysis.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.posterior.BestEstimate;
import org.relicmc.api.Session;
import org.relicmc.cli.Cli;
import org.relicmc.report.text.BiasText;

/**
 * The bias against closed forms. Four data of equal σ see a flat spectrum and, in the truth alone,
 * a foreground, so the maximum is their plain mean.
 */
class BiasTest {
  private static final double TRUE = 1e-9;
  private static final double ERROR = 1e-10;

  /** The mean of f/10 Hz over the data, which the foreground's amplitude multiplies. */
  private static final double MEAN_SHAPE = 2.5;

  @TempDir Path folder;
  private Path run;

  @BeforeEach
  void write() {
    Runs.write(
        folder,
        "errors.csv",
        "frequency,c,sigma\n10,0,2e-10\n20,0,2e-10\n30,0,2e-10\n40,0,2e-10\n");
    run =
        Runs.write(
            folder,
            "run.yaml",
            """
            truth: {signal: {model: formula, omega: level + other * f / 10}}
            signal: {model: formula, omega: level}
            prior: {level: 'Uniform(0, 1e-7)'}
            injection: {level: 1e-9, other: 8e-10}
            data: {estimator: cross-spectrum, source: noise-free, template: errors.csv}
            sampler: {ess: 400}
            seed: 1
            """);
  }

  private Bias bias(String... overrides) {
    ObservedExperiment observed = new ObservedExperiment(Session.read(run, overrides).experiment());
    return BestEstimate.of(observed).bias();
  }

  private Cli.Result command(Object... words) {
    return Cli.run(words, run, "--out", folder.resolve("out"), "--force", "--no-plots").succeeded();
  }

  @Test
  void anOmittedForegroundShiftsTheAmplitudeByItsProjection() {
    Bias.Shift shift = bias().shifts().get(0);
    assertClose(shift.shift(), 8e-10 * MEAN_SHAPE, 1e-6);
    assertClose(shift.sigmas(), 8e-10 * MEAN_SHAPE / ERROR, 1e-6);
  }

  /** A linear formula would give a shift of 2. */
  @Test
  void aLogUniformPriorGivesTheShiftOfTheLogarithmAtTheTrueMaximum() {
    Bias.Shift shift = bias("prior.level=LogUniform(1e-11, 1e-7)").shifts().get(0);
    assertClose(shift.maximum(), 3 * TRUE, 1e-6);
    assertClose(shift.shift(), Math.log(3), 1e-6);
    assertClose(shift.sigmas(), Math.log(3) * 3 * TRUE / ERROR, 1e-6);
  }

  @Test
  void aGaussianPriorCountsInTheShiftAndInItsError() {
    Bias.Shift shift = bias("prior.level=Gaussian(1e-9, 1e-10)").shifts().get(0);
    assertClose(shift.shift(), 8e-10 * MEAN_SHAPE / 2, 1e-5);
    assertClose(shift.sigmas(), shift.shift() / (ERROR / Math.sqrt(2)), 1e-5);
  }

  @Test
  void aWrongFixedValueIsAWrongModelAndARightModelSaysNothing() {
    String both = "signal.omega=level + other * f / 10";
    Bias wrong = bias("truth=", both, "prior.other=1e-9");
    assertClose(wrong.shifts().get(0).sigmas(), -2e-10 * MEAN_SHAPE / ERROR, 1e-6);
    assertThat(BiasText.sentences(wrong))
        .last()
        .asString()
        .contains("misses the true level by -5.00σ");

    Bias right = bias("truth=", both);
    assertThat(right.shifts().get(0).sigmas()).isCloseTo(0, within(1e-4));
    assertThat(BiasText.sentences(right)).isEmpty();
    assertThat(BiasText.table(right)).isEmpty();
  }

  @Test
  void aBackgroundThatTheTruthLacksIsCalledFalse() {
    Bias bias =
        bias("truth.signal.foreground=true", "truth.signal.omega=other", "injection={other: 1e-9}");
    assertThat(bias.withoutTruth()).containsExactly("level");
    assertThat(BiasText.sentences(bias).get(0)).endsWith("any that the fit finds is false.");
    assertThat(bias().falseBackground()).isFalse();
  }

  @Test
  void aPhaseIsShiftedTheShortWayRound() {
    Bias bias =
        bias(
            "signal.omega=1e-9 * (2 + cos(f + phase))",
            "truth.signal.omega=1e-9 * (2 + cos(f + phase + 0.3))",
            "prior={phase: \"Uniform(0, 2 * np.pi, boundary='periodic')\"}",
            "injection={phase: 6.2}");
    assertThat(bias.shifts().get(0).shift()).isCloseTo(0.3, within(1e-4));
  }

  @Test
  void bothCommandsReportItAndQuoteTheFitsOwnSnr() throws IOException {
    for (String command : List.of("fisher", "run")) {
      assertThat(command(command).out().strip())
          .endsWith("misses the true level by +20.00σ, which no error of the fit includes.");
      Path summary = folder.resolve("out/summary.json");
      assertClose(Cli.number(summary, "bias", "level", "shift"), 2e-9, 1e-6);
      assertClose(Cli.number(summary, "bias", "level", "sigmas"), 20, 1e-6);
      assertClose(Cli.number(summary, "snr"), 3 * TRUE / ERROR, 1e-6);
      assertThat(Cli.text(summary, "snr_at")).isEqualTo("best-fit");
    }
  }

  @Test
  void aScanMapsItWhileAFixedValueStays() throws IOException {
    command(
        "scan",
        Cli.set("signal.omega=level + other * f / 10", "prior.other=4e-10"),
        "--grid=other=0:8e-10:3");
    List<String> lines = Files.readAllLines(folder.resolve("out/scan.csv"));
    assertThat(lines.get(0)).endsWith(",level_bias,level_bias_sigmas");
    for (int row = 1; row <= 3; row++) {
      double sigmas = Double.parseDouble(lines.get(row).replaceFirst(".*,", ""));
      assertThat(sigmas).isCloseTo((row - 2) * 4e-10 * MEAN_SHAPE / ERROR, within(1e-4));
    }
  }

  /**
   * A bias of 2σ leaves Φ(−0.04) = 48% in the 95% interval. The bound fails a right program about
   * once in 10,000 seeds.
   */
  @Test
  @Tag("slow")
  void aCampaignShowsTheCoverageThatIsLostAndJudgesOnlyWhatHasATruth() throws IOException {
    Cli.Result result =
        command(
            "calibrate",
            "--injections=60",
            Cli.set(
                "injection.other=8e-11",
                "signal.omega=level + 0 * unused",
                "prior.unused=Gaussian(0, 1)"));
    Path json = folder.resolve("out/calibration.json");
    assertThat(Cli.number(json, "parameters", "level", "posterior_coverage", "0.95"))
        .isCloseTo(0.484, within(0.25));
    assertThat(Cli.text(json, "parameters")).doesNotContain("unused");
    assertThat(result.out())
        .contains("coverage is lost: the posterior's 95% interval holds the true level in ");
  }

  @Test
  void aCampaignNeedsSomeTrueValue() {
    Cli.run(
            "calibrate",
            run,
            "--injections=2",
            "--out",
            folder.resolve("out"),
            Cli.set("truth.signal.omega=other", "injection={other: 1e-9}"))
        .refused("shares no free parameter with the fit");
  }
}
