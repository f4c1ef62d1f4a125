package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;

class GalacticTest {
  private static final String GALAXY = "{model: galactic, cleaning_time: 4 yr}";
  private static final double[] HZ = {1e-4, 1e-3, 1.9e-3, 3e-3, 6e-3};

  @Test
  void theShapeIsNoParameterUntilTheRunNamesIt() {
    Experiment plain = Runs.ofSignal(GALAXY, "galactic_amplitude: 2");
    Experiment named =
        Runs.ofSignal(GALAXY, "galactic_amplitude: 2, galactic_roll_off_index: 1.56");
    assertThat(plain.model().names())
        .containsExactly("galactic_amplitude", "noise_pos", "noise_acc");
    assertThat(named.model().names()).contains("galactic_slope", "galactic_knee");
    for (double f : HZ) {
      assertThat(Runs.omega(named, f)).isCloseTo(Runs.omega(plain, f), withinPercentage(1e-9));
    }
  }

  @Test
  void theFreeShapeFollowsItsFormula() {
    Experiment galaxy =
        Runs.ofSignal(
            "{model: galactic, cleaning_time: 4 yr, suffix: disc}",
            "galactic_amplitude_disc: 2, galactic_slope_disc: 1, galactic_roll_off_disc: 2 mHz,"
                + " galactic_roll_off_index_disc: 2, galactic_knee_disc: 3 mHz,"
                + " galactic_knee_width_disc: 1 mHz");
    for (double f : HZ) {
      double strainPower =
          2
              * 0.575e-44
              * Math.pow(f, -7.0 / 3)
              * Math.cbrt(f / 1e-3)
              * Math.exp(-f * f / 4e-6)
              * (1 + Math.tanh((3e-3 - f) / 1e-3));
      assertThat(Runs.omega(galaxy, f) * galaxy.signal().cosmology().strainPowerPerOmega(f))
          .isCloseTo(strainPower, withinPercentage(1e-8));
    }
  }

  @Test
  void aFreeKneeIsFoundWhereItWasInjected() {
    double[] estimate =
        Runs.file(
                "signal=" + GALAXY,
                "prior={galactic_amplitude: 'Uniform(0.5, 2)', galactic_knee: 'Uniform(1 mHz, 3"
                    + " mHz)'}",
                "injection={galactic_amplitude: 1, galactic_knee: 2.1 mHz}",
                Runs.SINGLE,
                "data.source=noise-free",
                "fisher.start={galactic_knee: 1.5 mHz}")
            .fit()
            .estimate();
    assertThat(estimate[1]).isCloseTo(2.1e-3, withinPercentage(0.01));
  }
}
