package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;

class FalsePeakTest {
  /** With these seeds the compression of a loud spectrum errs by 5,000 near a slope of 2.56. */
  @ParameterizedTest
  @ValueSource(ints = {1, 68, 180})
  void thePilotKeepsOnlyThePeakThatTheDirectLikelihoodHas(int seed) {
    Experiment experiment =
        Runs.experiment(
            "seed=" + seed,
            "signal={model: power-law, reference_frequency: 25 Hz}",
            "prior={omega_ref: 'Uniform(0, 3e-6)', alpha: 'Uniform(-2, 3)'}",
            "injection={omega_ref: 1e-6, alpha: 0.6667}",
            "data={estimator: cross-spectrum, source: noise-free, calibration_error: 0.03}",
            "data.template=" + ReferenceData.path("lvk/C_O3_HL.dat"));
    assertThat(new ObservedExperiment(experiment).pilot().found().peaks())
        .singleElement()
        .satisfies(peak -> assertThat(peak.point()[1]).isCloseTo(0.6667, within(0.01)));
  }
}
