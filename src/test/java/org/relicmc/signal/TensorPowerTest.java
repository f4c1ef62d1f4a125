package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;

class TensorPowerTest {
  private static final String RELIC =
      "{model: relic, transfer: evolved, pivot: 0.05, scalar_amplitude: 2.1e-9%s}";
  private static final String FORMULA =
      "{model: formula, tensor_power: 2.1e-9 * r * (k / 0.05)^n_t}";

  /** The frequencies of k = 0.05/Mpc and of 100 times that. */
  private static final double[] PIVOT_HZ = {7.731438e-17, 7.731438e-15};

  private static Session read(String signal, String values, String band) {
    return Runs.file(
        "signal=" + signal, "prior=", "injection={" + values + "}", "data.band=" + band);
  }

  private static Truth truth(String signal, String values) {
    return read(signal, values, "[1e-3, 2e-3]").experiment().truth();
  }

  @Test
  void formulaHasThePowerAndTheOmegaOfTheEvolvedRelic() {
    Truth formula = truth(FORMULA, "r: 0.1, n_t: 0.5");
    Truth relic = truth(RELIC.formatted(""), "r: 0.1, n_t: 0.5, alpha_t: 0");
    double[] hz = {1e-9, 1e-3, 10};
    assertClose(formula.omega(hz), relic.omega(hz), 1e-10);
    for (Truth truth : List.of(formula, relic)) {
      assertClose(
          truth.signal().primordial().omega(truth.array(), PIVOT_HZ),
          new double[] {2.1e-10, 2.1e-9},
          1e-6);
    }
  }

  @Test
  void powerIgnoresReheatingAndComponentsThatAreNotPrimordial() {
    Truth truth =
        truth(
            "[{model: power-law, reference_frequency: 1}, "
                + RELIC.formatted(", reheating: decay")
                + "]",
            "omega_ref: 1, alpha: 0, r: 0.1, n_t: 0, alpha_t: 0, reheating_temperature: 1");
    Signal.Evaluator power = truth.signal().primordial().at(PIVOT_HZ);
    double[] out = new double[2];
    power.omega(truth.array(), out);
    assertClose(out, new double[] {2.1e-10, 2.1e-10}, 1e-10);
    power.derivative(truth.model().indexOf("n_t"), out);
    assertThat(out[1] / 2.1e-10 / Math.log(100)).isBetween(0.99999, 1.00001);
    power.derivative(truth.model().indexOf("reheating_temperature"), out);
    assertThat(out).containsOnly(0);
  }

  @Test
  void powerThatComesInBatchesGivesOmegaInBatches() {
    List<Integer> calls = new ArrayList<>();
    Spectrum flat =
        new Spectrum() {
          @Override
          public List<Parameter> parameters() {
            return List.of(new Parameter("a", "a", Parameter.Domain.AMPLITUDE));
          }

          @Override
          public BatchEvaluator at(double[] hz) {
            return (points, out) -> {
              calls.add(points.size());
              for (int p = 0; p < points.size(); p++) {
                Arrays.fill(out.get(p), points.get(p)[0]);
              }
            };
          }
        };
    Signal.Evaluator signal =
        Spectra.signal(new TensorPower(flat, new Cosmology(100))).at(new double[] {1e-3});
    signal.expect(List.of(new double[] {1}, new double[] {2}));
    double[] out = new double[1];
    signal.omega(new double[] {2}, out);
    assertClose(out, Vectors.filled(1, 2 * 6.792e-7), 1e-3);
    assertThat(calls).containsExactly(2);
  }

  @Test
  void faultsNameTheWavenumberAndPowerAboveOneDrawsWarning() {
    assertThatThrownBy(() -> truth("{model: formula, tensor_power: a - k}", "a: 1"))
        .hasMessageContaining("tensor_power is negative")
        .hasMessageContaining("/Mpc");
    assertThat(read(FORMULA, "r: 0.1, n_t: 1", "[1e-3, 2e-3]").warnings())
        .anyMatch(text -> text.contains("above 1"));
    assertThat(read(FORMULA, "r: 0.1, n_t: 0", "[1e-3, 2e-3]").warnings())
        .noneMatch(text -> text.contains("above 1"));
  }
}
