package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.support.InputException;

class SplineSpectrumTest {
  private static final String VALUES = "log10_omega_1: -12, log10_omega_2: -10, log10_omega_3: -12";

  private static double logOmega(String keys, double hz) {
    Experiment experiment =
        Runs.experiment(
            "signal={model: spline, " + keys + "}", "prior=", "injection={" + VALUES + "}");
    return Math.log10(Runs.omega(experiment, hz));
  }

  /** Halfway between the knots, the natural cubic through 0, 1 and 0 is 11/16. */
  @Test
  void itIsACurveInTheLogarithmsAndLevelBeyondItsKnots() {
    String knots = "knots: [1 mHz, 4 mHz, 16 mHz]";
    assertThat(logOmega(knots, 2e-3)).isCloseTo(-12 + 2 * 11.0 / 16, withinPercentage(1e-8));
    assertThat(logOmega(knots + ", interpolation: linear", 8e-3))
        .isCloseTo(-11, withinPercentage(1e-8));
    assertThat(logOmega(knots, 1)).isCloseTo(-12, withinPercentage(1e-8));
  }

  @Test
  void aKnotOutsideAllTheDataIsRefused() {
    assertThatThrownBy(() -> logOmega("knots: [1 mHz, 4 mHz, 16]", 1e-3))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the knot at 16 Hz lies outside the band");
  }
}
