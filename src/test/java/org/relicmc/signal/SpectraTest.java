package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/** Each model's formula, features and refusals. */
class SpectraTest {
  private static final double H_SQUARED = 0.678 * 0.678;

  private static Experiment with(String signal, String injection) {
    return Runs.experiment(
        "signal=" + signal, "prior=", "injection={" + injection + "}", "data.band=[1e-3, 2e-3]");
  }

  private static double[] omega(Spectrum spectrum, double[] own, double... hz) {
    double[] omega = Vectors.filled(hz.length, Double.NaN);
    spectrum.at(hz).omega(own, omega);
    return omega;
  }

  private static Map<String, Derived> derived(Signal.Part part, OptionalDouble hz) {
    return part.derived(hz).stream().collect(Collectors.toMap(Derived::name, one -> one));
  }

  /** The critical density is 3H²/(8πG), and H is 2.19725e-18 per second at 67.8 km/s/Mpc. */
  @Test
  void strainPowerFollowsFromTheHubbleRate() {
    Cosmology cosmology = new Cosmology(67.8);
    assertClose(cosmology.littleHSquared(), H_SQUARED, 1e-15);
    assertClose(
        cosmology.strainPowerPerOmega(0.02),
        3 * Math.pow(2.19725e-18 / (2 * Math.PI), 2) / 8e-6,
        1e-5);
  }

  @Test
  void aPowerLawPassesThroughItsReference() {
    assertClose(
        omega(new PowerLaw(25), new double[] {3e-9, 2 / 3.0}, 25, 200, 25 / 27.0),
        new double[] {3e-9, 12e-9, 3e-9 / 9},
        1e-11);
    assertThat(omega(new PowerLaw(25), new double[] {0, 2}, 25, 200)).containsOnly(0);
    assertClose(
        omega(new PowerLaw(1), new double[] {1, 100}, 1e-9, 1e9),
        new double[] {Math.exp(-300), Math.exp(115)},
        1e-7);
  }

  @Test
  void aBumpIsAGaussianInLogFrequency() {
    assertClose(
        omega(
            new LogNormalBump(),
            new double[] {2e-11, 3e-3, 0.4},
            3e-3,
            3e-3 * Math.exp(0.4),
            3e-3 * Math.exp(-1.2)),
        new double[] {2e-11, 2e-11 * Math.exp(-0.5), 2e-11 * Math.exp(-4.5)},
        1e-11);
  }

  @Test
  void aBrokenPowerLawFollowsItsFormula() {
    double[] hz = {1e-5, 1e-3, 4e-3, 0.3};
    assertClose(
        omega(new BrokenPowerLaw(), new double[] {1e-10, 2e-3, 3, -1, 0.7}, hz),
        Vectors.map(
            hz,
            f ->
                1e-10
                    * Math.pow(f / 2e-3, 3)
                    * Math.pow((1 + Math.pow(f / 2e-3, 1 / 0.7)) / 2, -4 * 0.7)),
        1e-11);
  }

  @Test
  void aFeatureIsAsSharpAsTheBoundsAllowAndMovesIfItsFrequencyIsFree() {
    Signal signal = with("[log-normal, broken-power-law, relic]", "").signal();
    double[] lower = {1, 2, 0.3, 4, 5, 6, 7, 0.1, 1, 1, 1};
    double[] upper = {9, 2, 0.9, 9, 8, 9, 9, 0.9, 9, 9, 9};
    assertThat(signal.features(new Bounds(lower, upper), Band.ALL))
        .containsExactly(
            new Spectrum.Feature(0.3, false),
            new Spectrum.Feature(0.2, true),
            Spectrum.Feature.NONE);
    upper[1] = 3;
    upper[4] = 5;
    assertThat(
            signal.features(new Bounds(lower, upper), Band.ALL).stream()
                .map(Spectrum.Feature::moves))
        .containsExactly(true, false, false);
    assertThat(IntStream.range(0, 12).filter(signal.parts().get(1)::owns))
        .containsExactly(3, 4, 5, 6, 7);
  }

  @Test
  void aTableIsAsSharpAsItsClosestRows() {
    Curve curve = new Curve("t", new double[] {1, 2, 2.004, 8}, new double[] {1, 4, 4, 1});
    Bounds any = new Bounds(new double[1], new double[1]);
    assertThat(new Tabulated(curve, 1).sharpest(any))
        .isEqualTo(new Spectrum.Feature(Math.log(1.002), false));
    assertThat(new Tabulated(curve, 1).knownBand()).isEqualTo(new Band(1, 8));
    assertClose(
        omega(new Tabulated(curve, 0.5), new double[] {3}, 1.5), new double[] {1.5 * 2.25}, 1e-11);
  }

  @Test
  void aSuffixedComponentDerivesFromItsOwnParameters() {
    Experiment both =
        with(
            "[relic, {model: relic, suffix: b}]",
            "r: 0.1, beta: -2.1, alpha_t: 0, r_b: 0.2, n_t_b: 0.3, alpha_t_b: 0");
    Signal.Part second = both.signal().parts().get(1);
    assertThat(second.name()).isEqualTo("relic_b");
    assertThat(
            both.signal().parts().stream()
                .flatMap(part -> part.parameters().stream())
                .map(Parameter::name))
        .containsExactly("r", "beta", "alpha_t", "r_b", "n_t_b", "alpha_t_b");
    Map<String, Derived> own = derived(second, OptionalDouble.empty());
    assertThat(own).containsOnlyKeys("beta_b");
    assertClose(own.get("beta_b").function().get().applyAsDouble(both.injection()), -1.85, 1e-15);
    assertClose(
        derived(both.signal().parts().get(0), OptionalDouble.empty())
            .get("n_t")
            .function()
            .get()
            .applyAsDouble(both.injection()),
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
    Experiment relic = with(signal, "r: 0.1, beta: -2.016, alpha_t: 0.016");
    Map<String, Derived> derived = derived(relic.signal().parts().get(0), OptionalDouble.of(3e-3));
    ToDoubleFunction<double[]> logOmega =
        u ->
            Math.log(
                relic.signal().omega(relic.injection(), new double[] {hz * Math.exp(u[0])})[0]);
    assertClose(
        derived.get("omega_band").function().get().applyAsDouble(relic.injection()),
        Math.exp(logOmega.applyAsDouble(new double[1])),
        1e-11);
    assertClose(
        derived.get("slope_band").function().get().applyAsDouble(relic.injection()),
        Closeness.slope(logOmega, new double[1], 0, 0.1),
        1e-9);
    assertThat(derived.get("omega_band").label()).contains("(" + label + ")");
    assertThat(derived.get("slope_band").bandHz()).hasValue(hz);
  }

  @Test
  void thePublishedTransferIsTheDocumentedFactorAboveTheStandard() {
    double[] hz = {1e-3};
    Experiment published =
        with("{model: relic, transfer: published}", "r: 0.1, n_t: 0, alpha_t: 0");
    Experiment standard = with("relic", "r: 0.1, n_t: 0, alpha_t: 0");
    assertThat(
            published.signal().omega(published.injection(), hz)[0]
                / standard.signal().omega(standard.injection(), hz)[0])
        .isCloseTo(7.3, within(0.05));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{model: relic, pivot: 0.05} | scalar_amplitude",
        "{model: relic, cutoff_frequency: 1e-10} | lowest_frequency",
        "{model: relic, cutoff_frequency: 1, lowest_frequency: 2} | lowest_frequency",
        "{model: galactic, cleaning_time: 4} | 4 yr",
        "{model: tabulated, quantity: h2-omega, file: [runs/data/phase-transition.csv,"
            + " runs/data/phase-transition.csv]} | one file"
      })
  void keysThatCannotBeMeantAreRefused(String signal, String words) {
    assertThatThrownBy(() -> with(signal, ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }
}
