package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.relicmc.Closeness.assertClose;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/** Each model's formula, features and refusals. */
class SpectraTest {
  private static final double H_SQUARED = 0.678 * 0.678;

  private static double[] omega(Spectrum spectrum, double[] values, double... hz) {
    double[] omega = Vectors.filled(hz.length, Double.NaN);
    spectrum.at(hz).omega(values, omega);
    return omega;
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
    Signal signal = Runs.ofSignal("[log-normal, broken-power-law, relic]", "").signal();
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
    assertThat(IntStream.range(0, 12).filter(signal.parts().get(1)::dependsOn))
        .containsExactly(3, 4, 5, 6, 7);
  }

  @Test
  void aTableIsAsSharpAsItsClosestRows() {
    Curve curve = new Curve("t", new double[] {1, 2, 2.004, 8}, new double[] {1, 4, 4, 1});
    Bounds any = new Bounds(new double[1], new double[1]);
    assertThat(new Tabulated(curve, 1).sharpest(any, Band.ALL))
        .contains(new Spectrum.Feature(Math.log(1.002), false));
    assertThat(new Tabulated(curve, 1).knownBand()).isEqualTo(new Band(1, 8));
    assertClose(
        omega(new Tabulated(curve, 0.5), new double[] {3}, 1.5), new double[] {1.5 * 2.25}, 1e-11);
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
    assertThatThrownBy(() -> Runs.ofSignal(signal, ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void theGalaxyFollowsItsFitAndVanishesFarAboveIt() {
    Experiment galaxy =
        Runs.ofSignal("{model: galactic, cleaning_time: 4 yr}", "galactic_amplitude: 2");
    double f = 1.5e-3;
    double strainPower =
        2
            * 0.575e-44
            * Math.pow(f, -7.0 / 3)
            * Math.exp(-Math.pow(f / 1.54771e-3, 1.56))
            * (1 + Math.tanh((1.93747e-3 - f) / 6.7e-4));
    assertThat(Runs.omega(galaxy, f) * galaxy.signal().cosmology().strainPowerPerOmega(f))
        .isCloseTo(strainPower, withinPercentage(0.01));
    assertThat(new double[] {Runs.omega(galaxy, 1), Runs.omega(galaxy, 1e9)})
        .containsExactly(new double[2], within(1e-100));
  }

  @Test
  void theBrokenPowerLawHasItsTwoSlopes() {
    Experiment broken =
        Runs.ofSignal(
            "broken-power-law",
            "omega_break: 1e-11, break_frequency: 1e-2, alpha_low: 3, alpha_high: -2, smoothness:"
                + " 0.001");
    assertThat(Runs.omega(broken, 1e-2)).isCloseTo(1e-11, withinPercentage(1e-8));
    assertThat(Runs.omega(broken, 1e-5) / Runs.omega(broken, 1e-6))
        .isCloseTo(1e3, withinPercentage(1e-6));
    assertThat(Runs.omega(broken, 1e3) / Runs.omega(broken, 1e2))
        .isCloseTo(1e-2, withinPercentage(1e-6));
  }

  @Test
  void aTableIsJoinedByPowerLawsAndIsZeroOutside(@TempDir Path folder) {
    Path table = Runs.write(folder, "omega.txt", "1e-3 1e-12\n1e-1 1e-8\n");
    Session run =
        Runs.file(
            "signal={model: tabulated, quantity: h2-omega, file: '" + table + "'}",
            "prior=",
            "injection={amplitude: 3}");
    assertThat(Runs.omega(run.experiment(), 1e-2))
        .isCloseTo(3e-10 / 0.678 / 0.678, withinPercentage(1e-8));
    assertThat(Runs.omega(run.experiment(), 0.2)).isLessThan(1e-100);
    assertThat(run.warnings()).singleElement().asString().contains("taken as zero");
  }
}
