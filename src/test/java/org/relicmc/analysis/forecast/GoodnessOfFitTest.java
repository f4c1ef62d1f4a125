package org.relicmc.analysis.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Fit;
import org.relicmc.api.Session;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

class GoodnessOfFitTest {
  private static final String BUMP =
      "truth={signal: [{model: power-law, reference_frequency: 3 mHz}, {model: log-normal}]};"
          + "injection.peak_frequency=3 mHz;injection.peak_width=0.15;";
  private static final String CROSS = "data.estimator=cross-spectrum;data.segment_width=1e-4;";

  private static Fit fit(String changes) {
    return Session.parse(GoodnessCalibration.RUN, changes.split(";")).fit();
  }

  /** A distance of 0.24 among 100 uniform values has a chance of 2e-5. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "single",
        "single, one mode a segment",
        "segmented, loud, two modes",
        "integrated",
        "cross-spectrum, calibration",
        "pulsar-array"
      })
  void thePValueOfATrueModelIsUniform(String name) {
    Experiment experiment = GoodnessCalibration.experiment(GoodnessCalibration.CASES.get(name));
    assertThat(GoodnessCalibration.distance(GoodnessCalibration.pValues(experiment, 100)))
        .isLessThan(0.24);
  }

  /** The bump adds about 200 to a χ² of 4,500 ± 95. Another seed misses it under once in 1e6. */
  @Test
  void aSmoothMisfitIsFoundAmongThousandsOfSegments() {
    Fit fit = fit(BUMP + "injection.omega_peak=4e-12;data.channels=A;data.segment_width=2e-6");
    assertThat(fit.pValue()).isLessThan(1e-10);
    Misfit misfit = fit.found().goodness().misfits().get(0);
    assertThat(misfit.where().centre()).isBetween(2.5e-3, 3.6e-3);
    assertThat(misfit.ratio()).isGreaterThan(1);
    assertThat(fit.warnings())
        .anyMatch(
            text ->
                text.startsWith("the model does not fit (p = ") && text.contains(" in A between "));
  }

  /**
   * With the power law's slope fixed the fit is linear, and the excess is what least squares leave.
   */
  @Test
  void theExpectedExcessIsTheChiSquaredThatIsLeft() {
    Session session =
        Session.parse(
            GoodnessCalibration.RUN,
            (BUMP + CROSS + "injection.omega_peak=1e-12;prior.alpha=0;data.source=noise-free")
                .split(";"));
    Table table = session.observations().get(0).table();
    double[] weights = Vectors.map(table.column("sigma"), sigma -> 1 / (sigma * sigma));
    double mean = ArrayMath.dot(weights, table.column("c")) / Vectors.sum(weights);
    double left =
        ArrayMath.dot(weights, Vectors.map(table.column("c"), c -> (c - mean) * (c - mean)));
    GoodnessOfFit goodness = session.fit().found().goodness();
    assertThat(goodness.expectedExcess()).isCloseTo(left, withinPercentage(0.01));
    assertThat(goodness.pValue()).isNaN();
    assertThat(goodness.fails()).isEqualTo(left > 4).isTrue();
  }

  /** Of 200 p-values, 35% to 65% lie below their median, but for a chance of 2e-5. */
  @ParameterizedTest
  @ValueSource(strings = {"0", "6e-13", "1e-12"})
  void theExpectedPValueIsTheMedianOfSimulations(String peak) {
    String changes = BUMP + CROSS + "injection.omega_peak=" + peak;
    double expected = fit(changes + ";data.source=noise-free").found().goodness().expectedPValue();
    double[] simulated = GoodnessCalibration.pValues(GoodnessCalibration.experiment(changes), 200);
    assertThat(expected).isBetween(simulated[70], simulated[130]);
  }

  @Test
  void noiseFreeDataOfATrueModelFitExactly() {
    Fit fit = fit(CROSS + "data.source=noise-free");
    assertThat(fit.found().goodness().expectedExcess()).isLessThan(1e-6);
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void aMisfitThatOnlyThePriorKeepsIsFound() {
    assertThat(fit(CROSS + "prior.omega_ref=Gaussian(1.2e-11, 1e-15)").pValue()).isLessThan(1e-10);
    assertThat(fit(CROSS + "prior.omega_ref=Uniform(1.2e-11, 2e-11)").pValue()).isLessThan(1e-10);
  }

  @Test
  void twoDataSetsThatEachFitAloneAreFoundToDisagree() {
    String set =
        "{estimator: single, source: simulated, detector: %s, channels: A, duration: 1 yr, band: [1"
            + " mHz, 10 mHz], segment_width: 1e-3}";
    Fit fit =
        fit(
            "data=["
                + set.formatted("lisa")
                + ", "
                + set.formatted("{name: taiji, noise_suffix: b}")
                + "];injection.noise_pos_b=1.1;prior.noise_pos_b=1");
    assertThat(fit.found().goodness().largest().orElseThrow().dataSet()).isEqualTo(1);
    assertThat(fit.warnings())
        .anyMatch(
            text ->
                text.startsWith("data set 2: the model does not fit")
                    && text.contains("give noise_pos_b and noise_acc_b a prior"));
  }

  @Test
  void aFitWithNoDegreeOfFreedomLeftHasNoPValue() {
    GoodnessOfFit goodness =
        fit("data.estimator=integrated;data.periods=100;prior.alpha=0;prior.noise_pos=Uniform(0.1,"
                + " 10)")
            .found()
            .goodness();
    assertThat(goodness.pValue()).isNaN();
    assertThat(goodness.untested().orElseThrow()).contains("no degree of freedom");
    assertThat(goodness.fails()).isFalse();
  }
}
