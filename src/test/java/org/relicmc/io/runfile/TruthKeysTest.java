package org.relicmc.io.runfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.campaign.Campaign;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.analysis.forecast.Bias;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.api.Session;
import org.relicmc.cli.Cli;
import org.relicmc.report.text.BiasText;
import org.relicmc.support.InputException;

/** The key {@code truth}: data hold what a run of that model alone would make. */
class TruthKeysTest {
  private static final String FLAT = "{model: power-law, reference_frequency: 3 mHz}";
  private static final String BUMP = "omega_peak: 1e-10, peak_frequency: 3e-3, peak_width: 0.5";
  private static final String RUN =
      """
      signal: {model: power-law, reference_frequency: 3 mHz}
      prior: {omega_ref: 'LogUniform(1e-13, 1e-8)', alpha: 0}
      injection: {omega_ref: 1e-10}
      data: {estimator: single, source: noise-free, detector: lisa, channels: [A, T], duration: 1 yr, band: [1e-3, 5e-3], segment_width: 1e-4}
      seed: 1
      """;

  private static Session read(List<String> first, String... more) {
    return Session.parse(
        RUN, Stream.concat(first.stream(), Stream.of(more)).toArray(String[]::new));
  }

  private static Session read(String... overrides) {
    return read(List.of(), overrides);
  }

  private static void assertSameData(Session run, Session other) {
    for (int d = 0; d < run.observations().size(); d++) {
      List<double[]> columns = run.observations().get(d).numbers();
      assertThat(columns)
          .isNotEmpty()
          .containsExactlyElementsOf(other.observations().get(d).numbers());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "single, channels: [A, T], segment_width: 1e-4",
        "single, segment_width: 1e-4, segment_model: mean",
        "segmented, periods: 10, segment_width: 1e-4",
        "cross-spectrum, segment_width: 1e-4"
      })
  void theDataAreThoseOfTheTruthAlone(String estimator) {
    for (String source : List.of("noise-free", "simulated")) {
      List<String> common =
          List.of(
              "data={estimator: %s, source: %s, detector: lisa, duration: 1 yr, band: [1e-3, 5e-3]}"
                  .formatted(estimator, source),
              "injection={" + BUMP + "}");
      Session run = read(common, "truth={signal: log-normal, detector: taiji}");
      assertSameData(run, read(common, "signal=log-normal", "prior=", "data.detector=taiji"));
      assertThat(run.names()).containsExactly("omega_ref");
      assertThat(run.experiment().trueValues().has("omega_ref")).isFalse();
    }
  }

  /** A table holds physical units, so a fit of it knows nothing of the detector that made it. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "single, channels: [A, T], segment_width: 1e-4",
        "segmented, periods: 10, segment_width: 1e-4",
        "integrated, periods: 10, filter: {omega_ref: 1e-10}"
      })
  void theFitSeesThemAsItWouldInAFile(String estimator, @TempDir Path folder) throws IOException {
    String data =
        "data={estimator: %s, source: simulated, detector: lisa, duration: 1 yr, band: [1e-3, 5e-3]}"
            .formatted(estimator);
    Session run = read(data, "truth.detector.arm_length=2e9");
    Cli.run(
            "simulate",
            Runs.write(folder, "run.yaml", RUN),
            Cli.set(data, "truth.detector.arm_length=2e9"),
            "--out",
            folder.resolve("out"))
        .succeeded();
    Session stored = read(data, "data.source=" + folder.resolve("out/data.csv"));
    double[] point = {2e-10};
    assertClose(run.logLikelihood(point), stored.logLikelihood(point), 1e-9);
    assertThat(run.logLikelihood(point)).isNotEqualTo(read(data).logLikelihood(point));
  }

  @Test
  void aTruthWithNoSignalLeavesTheFilterToTheFit() {
    String data =
        "data={estimator: integrated, source: noise-free, detector: lisa, periods: 10, duration: 1"
            + " yr, band: [1e-3, 5e-3]}";
    assertThatThrownBy(() -> read(data, "truth.signal=none").observations())
        .hasMessageContaining("the truth holds no signal to build");
    String filter = "data.filter={omega_ref: 1e-10}";
    assertSameData(
        read(data, filter, "truth.signal=none"), read(data, filter, "injection.omega_ref=0"));
  }

  @Test
  void aShiftThatIsOnlyRoundingIsPrintedAsNone() {
    Session run =
        read(
            "data={estimator: cross-spectrum, source: noise-free, detector: lisa, duration: 1 yr,"
                + " band: [1e-3, 5e-3], segment_width: 1e-4}",
            "truth.detector.position_factor=1.1");
    Bias bias =
        Bias.of(
            run.experiment(),
            FisherResult.of(ObservedExperiment.forFit(run.experiment(), run.observations())));
    assertThat(BiasText.table(bias).orElseThrow().lines().get(1))
        .startsWith("omega_ref", "1e-10", "1e-10", "0");
  }

  @Test
  void aTruthThatRepeatsTheFitIsNoWrongModel() {
    assertThat(read("truth={signal: " + FLAT + ", detector: lisa}").experiment().misspecified())
        .isFalse();
    for (String other :
        List.of(
            "signal.foreground=true",
            "signal.reference_frequency=4e-3",
            "detector.arm_length=2e9",
            "detector.position_factor=1.1",
            "define.noise_acc=2")) {
      assertThat(read("truth={signal: " + FLAT + "}", "truth." + other).experiment().misspecified())
          .as(other)
          .isTrue();
    }
  }

  @Test
  void aTruthMayHoldNoSignal() {
    Session run = read("truth.signal=none", "injection=");
    assertSameData(run, read("injection.omega_ref=0"));
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void definitionsCarryOverUnlessTheTruthHasItsOwnOrTheInjectionGivesTheName() {
    List<String> fit =
        List.of(
            "define={omega_ref: 10^level, twice: 2 * level}",
            "prior={level: 'Uniform(-13, -8)', alpha: 0}");
    assertSameData(
        read(fit, "truth.signal=" + FLAT, "injection={level: -10}"),
        read("injection.omega_ref=" + Math.pow(10, -10)));
    assertSameData(read(fit, "truth.signal=" + FLAT), read());
    assertThat(
            read(fit, "truth.signal=log-normal", "injection={" + BUMP + "}")
                .experiment()
                .injected())
        .isTrue();

    Session own = read("truth.define={omega_ref: 2 * half}", "injection={half: 5e-11}");
    assertSameData(own, read());
    assertThat(own.experiment().trueValues().find("omega_ref")).hasValue(1e-10);
  }

  @Test
  void aFittedParameterWithNoPriorStaysAtItsInjection() {
    Session run =
        read("truth.signal=log-normal", "prior.alpha=", "injection={alpha: 2, " + BUMP + "}");
    assertThat(run.experiment().hypothesis().fixed().find("alpha")).hasValue(2);
    assertThat(run.experiment().trueValues().has("alpha")).isFalse();
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void anInjectionThatNothingUsesIsWarnedOf() {
    assertThat(read("truth.signal=none").warnings())
        .containsExactly("the truth has no parameter omega_ref, so its injection has no effect");
  }

  @Test
  void aKeyOfTheDetectorChangesEachDataSetThatTakesIt() {
    String sets =
        "data=[{estimator: single, source: noise-free, detector: %s, duration: 1 yr, band: [1e-3,"
            + " 5e-3], segment_width: 1e-4}, {estimator: segmented, source: noise-free, detector:"
            + " %s, periods: 10, duration: 1 yr, band: [6e-3, 9e-3], segment_width: 1e-4}]";
    String fitted = sets.formatted("{name: lisa, arm_length: 1e9}", "taiji");
    assertSameData(
        read(fitted, "truth.detector={overlap: published, arm_length: null}"),
        read(sets.formatted("lisa", "{name: taiji, overlap: published}")));
  }

  @Test
  void aNoiseFactorPassesOverADetectorThatCanHaveNone() {
    String sets =
        "data=[{estimator: single, source: noise-free, detector: {name: lisa%s}, duration: 1 yr,"
            + " band: [1e-3, 5e-3], segment_width: 1e-4}, {estimator: cross-spectrum, source:"
            + " noise-free, detector: {name: lisa-taiji, orientation: p}, duration: 1 yr, band:"
            + " [1e-3, 3e-3], segment_width: 1e-4}]";
    for (String factor :
        List.of("position_factor: 1.5", "acceleration_factor: {knots: [2e-3, 4e-3]}")) {
      String injection = factor.contains("knots") ? "injection.ln_acc_1=0.1" : "seed=1";
      Session run = read(sets.formatted(""), injection, "truth.detector={" + factor + "}");
      assertSameData(run, read(sets.formatted(", " + factor), injection));
      assertSameData(run, Session.parse(SettingsText.of(run.settings().values())));
    }
  }

  @Test
  void aSharedNameAtAnotherFrequencyIsWarnedOf() {
    assertThat(read("truth.signal=" + FLAT).warnings()).isEmpty();
    assertThat(read("truth.signal={model: power-law, reference_frequency: 1 Hz}").warnings())
        .singleElement()
        .asString()
        .startsWith("omega_ref is defined at 1 Hz in the truth and at 0.003 Hz in the fit");
    Session knots =
        read(
            "data.detector={name: lisa, position_factor: {knots: [1e-3, 2e-3, 5e-3]}}",
            "truth.detector.position_factor.knots=[1e-3, 4e-3, 5e-3]",
            "prior.ln_pos_*=Gaussian(0, 0.1)");
    assertThat(knots.warnings())
        .singleElement()
        .asString()
        .startsWith("ln_pos_2 is defined at 0.004 Hz in the truth and at 0.002 Hz in the fit");
  }

  @Test
  void aTrueForegroundIsNoBackgroundInAMapOrAScan() {
    Session run =
        read(
            "truth.signal={model: galactic, cleaning_time: 4 yr}",
            "injection={galactic_amplitude: 1}");
    Map<String, double[]> axes = Map.of("galactic_amplitude", new double[] {0.01});
    assertThat(run.fisherMap(axes, 1).snr()).containsExactly(0);
    Scan scan =
        new Scan(run.experiment(), ParameterGrid.of(run.experiment().truth().model(), axes));
    assertThat(scan.completed(0, new Campaign.Row(new HashMap<>())).number(Campaign.BACKGROUND_SNR))
        .isZero();
    assertThatThrownBy(() -> run.fisherMap(Map.of("omega_ref", new double[] {1e-10}), 1))
        .hasMessageContaining("'omega_ref' is one of the fit alone");
  }

  @Test
  void theSettingsReadBackAndTellTruthsApart() {
    Session run =
        read(
            "data.detector={name: lisa, arm_length: 1e9}",
            "injection={" + BUMP + "}",
            "truth={signal: log-normal, detector: {name: taiji, arm_length: null}}");
    Session again = Session.parse(SettingsText.of(run.settings().values()));
    assertSameData(again, run);
    assertThat(again.settings().identity())
        .containsAllEntriesOf(run.settings().identity())
        .containsEntry("truth.detector.name", "taiji");
    assertThat(read().settings().values()).doesNotContainKey("truth");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "truth={signl: none} | unknown key 'truth.signl'; did you mean 'signal'?",
        "truth.detector={arm_lenght: 1e9} | did you mean 'arm_length'?",
        "truth.detector.pair=one-triangle | truth.detector.pair: this key has no effect",
        "truth.signal={model: log-normal, pivot: 1} | truth.signal.pivot: this key has no effect",
        "truth.signal=log-normal | 'injection' needs a value for 'omega_peak'",
        "truth.detector.arm_length=1e15 | the truth's detector is known only from",
        "truth=3 | 'truth' must be a map"
      })
  void mistakesAreNamed(String override, String cause) {
    assertThatThrownBy(() -> read(override).observations())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
