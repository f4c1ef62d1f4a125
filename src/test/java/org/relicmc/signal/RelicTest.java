package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.relicmc.Closeness.assertClose;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.prior.Parameter;

class RelicTest {
  private static Map<String, Derived> derived(SignalPart part, OptionalDouble hz) {
    return part.derived(hz).stream().collect(Collectors.toMap(Derived::name, one -> one));
  }

  private static double derived(Experiment experiment, String name) {
    return derived(experiment.signal().parts().get(0), OptionalDouble.of(3e-3))
        .get(name)
        .function()
        .get()
        .applyAsDouble(experiment.truth().array());
  }

  @Test
  void theRelicFollowsItsFormula() {
    double u = Math.log(3e-3 / 3.092575e-18);
    Experiment relic = Runs.ofSignal("relic", "r: 0.1, beta: -2.016, alpha_t: 0.016");
    double expected =
        6.745e-7 / 0.678 / 0.678 * 2.464e-9 * 0.1 * Math.exp(-0.032 * u + 0.008 * u * u);
    assertThat(Runs.omega(relic, 3e-3)).isCloseTo(expected, withinPercentage(1e-4));
    assertThat(derived(relic, "omega_band")).isCloseTo(expected, withinPercentage(1e-4));
    assertThat(derived(relic, "slope_band")).isCloseTo(-0.032 + 0.016 * u, within(1e-7));
    assertThat(Runs.omega(Runs.ofSignal("relic", "r: 0.1, n_t: -0.032, alpha_t: 0.016"), 3e-3))
        .isCloseTo(expected, withinPercentage(1e-4));
    Experiment moved =
        Runs.ofSignal(
            "{model: relic, transfer: 2, pivot: 0.05, scalar_amplitude: 2.1e-9, tilt: consistency}",
            "r: 0.4, alpha_t: 0");
    assertThat(Runs.omega(moved, 3e-3))
        .isCloseTo(2 * 2.1e-9 * 0.4 * Math.exp(-0.05 * (u - Math.log(25))), withinPercentage(1e-4));
  }

  @Test
  void extraNeutrinosMatchTheIntegralOfAPowerLaw() {
    Experiment relic =
        Runs.ofSignal("{model: relic, cutoff_frequency: 100 MHz}", "r: 0.03, n_t: 0.4, alpha_t: 0");
    double expected =
        0.678 * 0.678 * (Runs.omega(relic, 1e8) - Runs.omega(relic, 1e-10)) / 0.4 / 5.6e-6;
    assertThat(derived(relic, "delta_neff")).isCloseTo(expected, withinPercentage(1e-6));
  }

  @Test
  void aSuffixedComponentDerivesFromItsOwnParameters() {
    Experiment both =
        Runs.ofSignal(
            "[relic, {model: relic, suffix: b}]",
            "r: 0.1, beta: -2.1, alpha_t: 0, r_b: 0.2, n_t_b: 0.3, alpha_t_b: 0");
    SignalPart second = both.signal().parts().get(1);
    assertThat(second.name()).isEqualTo("relic_b");
    assertThat(
            both.signal().parts().stream()
                .flatMap(part -> part.parameters().stream())
                .map(Parameter::name))
        .containsExactly("r", "beta", "alpha_t", "r_b", "n_t_b", "alpha_t_b");
    Map<String, Derived> ofSecond = derived(second, OptionalDouble.empty());
    assertThat(ofSecond).containsOnlyKeys("beta_b");
    assertClose(
        ofSecond.get("beta_b").function().get().applyAsDouble(both.truth().array()), -1.85, 1e-15);
    assertClose(
        derived(both.signal().parts().get(0), OptionalDouble.empty())
            .get("n_t")
            .function()
            .get()
            .applyAsDouble(both.truth().array()),
        -0.2,
        1e-14);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "relic | 3e-3 | 3\\,\\mathrm{mHz}",
        "{model: relic, band_frequency: 25} | 25 | 25\\,\\mathrm{Hz}"
      })
  void theInBandQuantitiesAreTheSpectrumAndItsSlope(String signal, double hz, String label) {
    Experiment relic = Runs.ofSignal(signal, "r: 0.1, beta: -2.016, alpha_t: 0.016");
    Map<String, Derived> derived = derived(relic.signal().parts().get(0), OptionalDouble.of(3e-3));
    ToDoubleFunction<double[]> logOmega =
        u ->
            Math.log(
                relic.signal().omega(relic.truth().array(), new double[] {hz * Math.exp(u[0])})[0]);
    assertClose(
        derived.get("omega_band").function().get().applyAsDouble(relic.truth().array()),
        Math.exp(logOmega.applyAsDouble(new double[1])),
        1e-11);
    assertClose(
        derived.get("slope_band").function().get().applyAsDouble(relic.truth().array()),
        Closeness.slope(logOmega, new double[1], 0, 0.1),
        1e-9);
    assertThat(derived.get("omega_band").label()).contains("(" + label + ")");
    assertThat(derived.get("slope_band").bandHz()).hasValue(hz);
  }

  @Test
  void thePublishedTransferIsTheDocumentedFactorAboveTheStandard() {
    double[] hz = {1e-3};
    Experiment published =
        Runs.ofSignal("{model: relic, transfer: published}", "r: 0.1, n_t: 0, alpha_t: 0");
    Experiment standard = Runs.ofSignal("relic", "r: 0.1, n_t: 0, alpha_t: 0");
    assertThat(
            published.signal().omega(published.truth().array(), hz)[0]
                / standard.signal().omega(standard.truth().array(), hz)[0])
        .isCloseTo(7.3, within(0.05));
  }
}
