package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.io.runfile.RunFile;

class SignalTest {
  private static Experiment with(String signal, String injection) {
    return Runs.experiment("signal=" + signal, "prior=", "injection=" + injection);
  }

  private static double omega(Experiment experiment, double hz) {
    return experiment.signal().omega(experiment.injection(), new double[] {hz})[0];
  }

  private static double derived(Experiment experiment, String name) {
    return experiment.signal().parts().get(0).derived(OptionalDouble.of(3e-3)).stream()
        .filter(d -> d.name().equals(name))
        .findFirst()
        .orElseThrow()
        .function()
        .get()
        .applyAsDouble(experiment.injection());
  }

  @Test
  void theRelicFollowsItsFormula() {
    double u = Math.log(3e-3 / 3.092575e-18);
    Experiment relic = with("relic", "{r: 0.1, beta: -2.016, alpha_t: 0.016}");
    double expected =
        6.745e-7 / 0.678 / 0.678 * 2.464e-9 * 0.1 * Math.exp(-0.032 * u + 0.008 * u * u);
    assertThat(omega(relic, 3e-3)).isCloseTo(expected, withinPercentage(1e-4));
    assertThat(derived(relic, "omega_band")).isCloseTo(expected, withinPercentage(1e-4));
    assertThat(derived(relic, "slope_band")).isCloseTo(-0.032 + 0.016 * u, within(1e-7));
    assertThat(omega(with("relic", "{r: 0.1, n_t: -0.032, alpha_t: 0.016}"), 3e-3))
        .isCloseTo(expected, withinPercentage(1e-4));
    Experiment moved =
        with(
            "{model: relic, transfer: 2, pivot: 0.05, scalar_amplitude: 2.1e-9, tilt: consistency}",
            "{r: 0.4, alpha_t: 0}");
    assertThat(omega(moved, 3e-3))
        .isCloseTo(2 * 2.1e-9 * 0.4 * Math.exp(-0.05 * (u - Math.log(25))), withinPercentage(1e-4));
  }

  @Test
  void extraNeutrinosMatchTheIntegralOfAPowerLaw() {
    Experiment relic =
        with("{model: relic, cutoff_frequency: 100 MHz}", "{r: 0.03, n_t: 0.4, alpha_t: 0}");
    double expected = 0.678 * 0.678 * (omega(relic, 1e8) - omega(relic, 1e-10)) / 0.4 / 5.6e-6;
    assertThat(derived(relic, "delta_neff")).isCloseTo(expected, withinPercentage(1e-6));
  }

  @Test
  void theGalaxyFollowsItsFitAndVanishesFarAboveIt() {
    Experiment galaxy = with("{model: galactic, cleaning_time: 4 yr}", "{galactic_amplitude: 2}");
    double f = 1.5e-3;
    double strainPower =
        2
            * 0.575e-44
            * Math.pow(f, -7.0 / 3)
            * Math.exp(-Math.pow(f / 1.54771e-3, 1.56))
            * (1 + Math.tanh((1.93747e-3 - f) / 6.7e-4));
    assertThat(omega(galaxy, f) * galaxy.signal().cosmology().strainPowerPerOmega(f))
        .isCloseTo(strainPower, withinPercentage(0.01));
    assertThat(new double[] {omega(galaxy, 1), omega(galaxy, 1e9)})
        .containsExactly(new double[2], within(1e-100));
  }

  @Test
  void theBrokenPowerLawHasItsTwoSlopes() {
    Experiment broken =
        with(
            "broken-power-law",
            "{omega_break: 1e-11, break_frequency: 1e-2, alpha_low: 3, alpha_high: -2, smoothness:"
                + " 0.001}");
    assertThat(omega(broken, 1e-2)).isCloseTo(1e-11, withinPercentage(1e-8));
    assertThat(omega(broken, 1e-5) / omega(broken, 1e-6)).isCloseTo(1e3, withinPercentage(1e-6));
    assertThat(omega(broken, 1e3) / omega(broken, 1e2)).isCloseTo(1e-2, withinPercentage(1e-6));
  }

  @Test
  void aTableIsJoinedByPowerLawsAndIsZeroOutside(@TempDir Path folder) {
    Path table = Runs.write(folder, "omega.txt", "1e-3 1e-12\n1e-1 1e-8\n");
    RunFile run =
        Runs.file(
            "signal={model: tabulated, quantity: h2-omega, file: '" + table + "'}",
            "prior=",
            "injection={amplitude: 3}");
    assertThat(omega(run.experiment(), 1e-2))
        .isCloseTo(3e-10 / 0.678 / 0.678, withinPercentage(1e-8));
    assertThat(omega(run.experiment(), 0.2)).isLessThan(1e-100);
    assertThat(run.warnings()).singleElement().asString().contains("taken as zero");
  }
}
