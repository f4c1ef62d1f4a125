package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.model.Truth;

class TotalRadiationTest {
  private static final String RUN =
      """
      signal: [{model: relic, cutoff_frequency: 2 kHz}, {model: log-normal}]
      radiation_band: [1e-10 Hz, 2 kHz]
      prior: {omega_peak: 'Uniform(0, 1e-5)', peak_width: 'Uniform(0, 1)'}
      injection: {r: 0.03, n_t: 0, alpha_t: 0, omega_peak: 1e-6, peak_frequency: 0.01, peak_width: 0.5}
      data: {estimator: cross-spectrum, source: noise-free, detector: lisa, duration: 1 yr, band: [1e-3, 2e-3], segment_width: 1e-6}
      """;

  /** ΔN_eff of Ω = 1 over one e-fold. */
  private static final double SPECIES = 0.678 * 0.678 / 5.6e-6;

  private static final double RELIC = 6.745e-7 * 2.464e-9 * 0.03 * Math.log(2e13) / 5.6e-6;

  private static double peak(double height, double width) {
    return SPECIES * height * width * Math.sqrt(2 * Math.PI);
  }

  private static double quantity(String name, String... overrides) {
    Truth truth = Session.parse(RUN, overrides).experiment().truth();
    Defined found =
        truth.model().defined().stream()
            .filter(one -> one.derived().name().equals(name))
            .findFirst()
            .orElseThrow();
    return found.derived().function().get().applyAsDouble(truth.array());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.03, 0.001})
  void totalAddsRelicAndPeakOfAnyWidth(double width) {
    assertClose(
        quantity(TotalRadiation.NAME, "injection.peak_width=" + width),
        RELIC + peak(1e-6, width),
        1e-4);
    assertClose(
        quantity(
            TotalRadiation.NAME,
            "signal.1={model: formula, omega: omega_peak * exp(-(log(f / peak_frequency) /"
                + " peak_width)^2 / 2)}",
            "prior.peak_width=" + width,
            "injection.peak_width=" + width),
        RELIC + peak(1e-6, width),
        3e-3);
  }

  @Test
  void formulaWithCutOffIsIntegratedUpToIt() {
    assertClose(
        quantity(
            TotalRadiation.NAME,
            "signal={model: formula, omega: 'a * where(f < 3, f, 0)'}",
            "prior=",
            "injection={a: 1e-7}"),
        SPECIES * 3e-7,
        3e-3);
  }

  /** The two curves share only 2 to 10 mHz. */
  @Test
  void familyCountsBeyondTheFrequenciesThatAllItsCurvesHave(@TempDir Path folder) {
    Path table =
        Runs.write(folder, "family.txt", "0 1e-3 1e-7\n0 0.01 1e-7\n1 2e-3 1e-7\n1 0.1 1e-7\n");
    assertClose(
        quantity(
            TotalRadiation.NAME,
            "signal={model: tabulated, quantity: omega, parameters: [x], file: '" + table + "'}",
            "prior=",
            "injection={x: 1}"),
        SPECIES * 1e-7 * Math.log(50),
        3e-3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"astrophysical", "foreground"})
  void lateComponentsDoNotCount(String key) {
    assertClose(quantity(TotalRadiation.NAME, "signal.1." + key + "=true"), RELIC, 1e-6);
  }

  @Test
  void definitionsMayUseTheTotal() {
    assertClose(
        quantity("rest", "define={rest: delta_neff_total - delta_neff}"), peak(1e-6, 0.5), 1e-4);
  }

  @Test
  void constraintOnTheTotalCutsThePrior() {
    Session run = Session.parse(RUN, "prior.delta_neff_total=Constraint(0, 0.3)");
    double most = 0.3 / peak(1, 0.5);
    assertThat(run.logPrior(new double[] {0.999 * most, 0.5})).isFinite();
    assertThat(run.logPrior(new double[] {1.001 * most, 0.5})).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @Test
  void constraintOnTheRelicAloneWarnsOfWhatItLeavesOut() {
    String bound = "prior.delta_neff=Constraint(0, 0.3)";
    assertThat(Session.parse(RUN, bound).warnings())
        .anyMatch(text -> text.contains("leaves out log-normal"));
    for (String remedy :
        List.of("signal.1.astrophysical=true", "prior.delta_neff_total=Constraint(0, 0.3)")) {
      assertThat(Session.parse(RUN, bound, remedy).warnings())
          .noneMatch(text -> text.contains("leaves out"));
    }
  }

  @Test
  void measurementOfTheRelicAloneWarnsOfWhatItLeavesOut() {
    String data = "data={estimator: measurement, of: %s, value: 0, sigma: 0.15}";
    assertThat(Session.parse(RUN, data.formatted("delta_neff")).warnings())
        .anyMatch(
            text ->
                text.contains(
                    "measurement of delta_neff counts relic alone, and leaves out log-normal"));
    assertThat(Session.parse(RUN, data.formatted("delta_neff_total")).warnings())
        .noneMatch(text -> text.contains("leaves out"));
  }

  @Test
  void bandIsNeededAndMustSuitEveryComponent() {
    assertThatThrownBy(
            () ->
                Session.parse(RUN, "radiation_band=", "prior.delta_neff_total=Constraint(0, 0.3)"))
        .hasMessageContaining("radiation_band");
    assertThatThrownBy(() -> Session.parse(RUN, "radiation_band=[1, 1e-3]"))
        .hasMessageContaining("lowest < highest");
    assertThatThrownBy(
            () -> Session.parse(RUN, "radiation_band=[1e-12, 1]", "signal.0.transfer=evolved"))
        .hasMessageContaining("from 1e-10 Hz up");
    assertThatThrownBy(
            () ->
                Session.parse(
                    RUN,
                    "signal={model: formula, omega: a * (1 - f)}",
                    "prior=",
                    "injection={a: 1e-9}"))
        .hasMessageContaining("radiation_band")
        .hasMessageContaining("negative");
  }
}
