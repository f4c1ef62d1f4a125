package org.relicmc.analysis.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.SensitivityTable;

/** Reference values are from a separate implementation. */
class DetectabilityTest {
  private static final String FULL = "data.band=[1e-4, 1]";

  private static Detectability of(String... changes) {
    return Detectability.of(Runs.experiment(changes), Detectability.defaultThreshold());
  }

  @Test
  void snrMatchesTheReferenceValues() {
    assertThat(of(FULL).snr()).isCloseTo(190.00, within(0.01));
    assertThat(of(Runs.INTEGRATED).snr()).isCloseTo(190.00, within(0.01));
    assertThat(of(Runs.INTEGRATED, "data.detector.overlap=").snr()).isCloseTo(204.31, within(0.01));
    assertThat(of(Runs.INTEGRATED, "data.detector.overlap=", "signal.transfer=").snr())
        .isCloseTo(42.966, within(0.002));
  }

  @Test
  void observingForTheTimeToDetectionReachesTheThreshold() {
    assertThat(Detectability.defaultThreshold()).isCloseTo(3.2897, within(1e-4));
    double seconds = of(Runs.INTEGRATED, "injection.alpha_t=0.007").time().seconds();
    assertThat(of(Runs.INTEGRATED, "injection.alpha_t=0.007", "data.duration=" + seconds).snr())
        .isCloseTo(3.2897, within(1e-4));
  }

  @Test
  void findsLimitsOrSaysThereIsNone() {
    Experiment experiment = Runs.experiment(FULL);
    assertThat(Detectability.singleDetectorLimit(experiment, "alpha_t").orElseThrow().value())
        .isCloseTo(0.01646, within(1e-5));
    Detectability.Limit limit =
        Detectability.limit(Runs.experiment(FULL, "injection.r="), "r", 3.29);
    assertThat(limit.detectedAbove()).isTrue();
    assertThat(of(FULL, "injection.r=" + limit.value()).snr()).isCloseTo(3.29, within(1e-8));
    // The signal is its own noise, so the SNR has a ceiling.
    assertThat(Detectability.limit(experiment, "r", 1e6))
        .isEqualTo(new Detectability.Limit(Double.NaN, false));
  }

  @Test
  void sensitivitiesMatchTheReferenceValues() {
    Experiment experiment = Runs.experiment(FULL);
    Table table =
        SensitivityTable.of(Sensitivity.of(experiment, experiment.dataSets().get(0), 5, 3.29));
    assertThat(table.column("frequency")[2]).isCloseTo(0.01, withinPercentage(1e-9));
    assertThat(table.column("michelson_strain")[2]).isCloseTo(9.772e-21, within(1e-24));
    assertThat(table.column("pair_strain")[2]).isCloseTo(9.61e-22, within(1e-24));
    assertThat(table.meanings()).containsOnlyKeys(table.names());
  }

  @ParameterizedTest
  @ValueSource(doubles = {-3, 0, 2})
  void aPowerLawAtTheThresholdTouchesTheIntegratedCurve(double slope) {
    Function<Double, Experiment> at =
        amplitude ->
            Runs.experiment(
                "signal={model: power-law, reference_frequency: 3e-3}",
                "prior=",
                "injection={alpha: " + slope + ", omega_ref: " + amplitude + "}");
    Experiment experiment =
        at.apply(1e-15 * 5 / Detectability.of(at.apply(1e-15), 5).weakSignalSnr());
    Table table =
        SensitivityTable.of(Sensitivity.of(experiment, experiment.dataSets().get(0), 2000, 5));
    assertThat(
            Vectors.max(
                Vectors.of(
                    2000,
                    i ->
                        table.column("signal_omega")[i]
                            / table.column("power_law_integrated_omega")[i])))
        .isCloseTo(1, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e8", "2.6e11"})
  void curvesArePositiveAndFiniteForAnyArm(String metres) {
    Experiment experiment = Runs.experiment(Runs.INTEGRATED, "data.detector.arm_length=" + metres);
    Table table =
        SensitivityTable.of(Sensitivity.of(experiment, experiment.dataSets().get(0), 3000, 3.29));
    assertThat(table.names()).allMatch(name -> Double.isFinite(Vectors.sum(table.column(name))));
    assertThat(table.names())
        .filteredOn(name -> name.endsWith("_response"))
        .hasSize(6)
        .allMatch(name -> Vectors.min(table.column(name)) > 0);
  }
}
