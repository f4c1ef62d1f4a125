package org.relicmc.signal.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.numerics.Vectors;

class ReheatingTest {
  private static double sudden(double w, double y) {
    Knee knee = new SuddenReheating();
    knee.setEquationOfState(w);
    return knee.log(y, Math.log(y));
  }

  /** ln S from the mode's own equation, h'' + 2h'/(p x) + h = 0, with no Bessel function. */
  private static double integrated(double w, double y) {
    double p = (1 + 3 * w) / 2;
    double start = 1e-5;
    double[] mode = {1, -start / (1 + 2 / p)};
    new DormandPrince853Integrator(1e-12, 1, 1e-200, 1e-11)
        .integrate(
            new FirstOrderDifferentialEquations() {
              @Override
              public int getDimension() {
                return 2;
              }

              @Override
              public void computeDerivatives(double x, double[] h, double[] rate) {
                rate[0] = h[1];
                rate[1] = -2 * h[1] / (p * x) - h[0];
              }
            },
            start,
            mode,
            y / p,
            mode);
    return 2 * Math.log(Math.hypot(y * mode[0], mode[0] + y * mode[1]));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0.5, 0.86092",
    "0, 2, 0.13749",
    "0, 10, 0.0056151",
    "1, 0.5, 1.0931",
    "1, 2, 2.3553",
    "1, 10, 12.753"
  })
  void referenceValues(double w, double y, double expected) {
    assertClose(Math.exp(sudden(w, y)), expected, 5e-5);
  }

  /** Above y = 24 the ripple is faded out, which may cost 0.1%. */
  @ParameterizedTest
  @ValueSource(doubles = {-0.32, -0.25, -0.1, 0, 0.2, 0.6, 1})
  void aSuddenEndMatchesTheModesEquation(double w) {
    for (double y : new double[] {0.01, 0.3, 1, 2.7, 9, 23.9, 26, 30, 32.1, 50}) {
      assertThat(sudden(w, y))
          .as("y = %s", y)
          .isCloseTo(integrated(w, y), within(y < 24 ? 1e-7 : 1e-3));
    }
  }

  @Test
  void anEraOfRadiationChangesNothing() {
    assertThat(Vectors.map(Vectors.logarithmic(1e-6, 1e6, 100), y -> sudden(1.0 / 3, y)))
        .containsExactly(new double[100], within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.3333333, -0.333, -0.33})
  void nearTheEndOfInflationItStaysFiniteAndFalls(double w) {
    double[] logs = Vectors.map(Vectors.logarithmic(1e-9, 1e30, 400), y -> -sudden(w, y));
    assertThat(logs[0]).isCloseTo(0, within(1e-9));
    assertThat(logs[399]).isBetween(500.0, 700.0);
    assertThat(Vectors.of(399, i -> logs[i + 1] - logs[i])).doesNotContain(Double.NaN);
    assertThat(Vectors.min(Vectors.of(399, i -> logs[i + 1] - logs[i]))).isGreaterThan(-1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.3, 0, 0.45, 1})
  void itsDerivativesMatchFiniteDifferences(double w) {
    for (double y : new double[] {0.02, 0.8, 3.3, 17, 25, 31, 400}) {
      Knee knee = new SuddenReheating();
      knee.setEquationOfState(w);
      knee.log(y, Math.log(y));
      double[] point = {w, Math.log(y)};
      double[] slopes =
          Vectors.of(2, a -> Closeness.slope(x -> sudden(x[0], Math.exp(x[1])), point, a, 1e-6));
      assertThat(knee.byEquationOfState())
          .isCloseTo(slopes[0], within(1e-6 * (1 + Math.abs(slopes[0]))));
      assertThat(knee.byLogRatio()).isCloseTo(slopes[1], within(1e-6 * (1 + Math.abs(slopes[1]))));
    }
  }

  /**
   * At 0.2 GeV the knee is at 4.60405e-9 Hz and G is 10.1861e-7, and 𝒯 is from a separate
   * integration.
   */
  @ParameterizedTest
  @CsvSource({"1e-10, 14.456", "3e-9, 10.974", "1e-8, 8.351", "1e-3, 6.792"})
  void theTransferJoinsTheRadiationEraToTheKneesPlateau(double hz, double radiation) {
    double y = hz / 4.60405e-9;
    double joined = 1e-7 * (radiation + y * y * 10.1861) / (1 + y * y);
    double[] logs = new double[1];
    Transfer.DECAY.at(new double[] {hz}).addLog(new double[] {0.2}, logs);
    assertClose(Math.exp(logs[0]), joined / (1 - 0.22 * Math.pow(y, 1.5) + 0.65 * y * y), 1e-3);
    logs[0] = 0;
    Transfer.SUDDEN.at(new double[] {hz}).addLog(new double[] {0.2, 1}, logs);
    assertClose(
        Math.exp(logs[0]), joined * (y > 100 ? 4 * y / Math.PI : Math.exp(integrated(1, y))), 1e-3);
  }
}
