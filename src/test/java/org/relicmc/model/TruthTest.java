package org.relicmc.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/** The truth is a model of its own. */
class TruthTest {
  private static final String BAND = "duration: 1 yr, band: [1e-3, 1e-2], ";

  private static Experiment flat(String data) {
    return Runs.experiment(
        "signal={model: power-law, reference_frequency: 3 mHz}",
        "prior={omega_ref: 'LogUniform(1e-13, 1e-9)', alpha: 0}",
        "injection={omega_ref: 1e-11}",
        "data={" + data + "}");
  }

  /**
   * Data made in one run from another's truth must be those that the other would write to a file.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "estimator: segmented, periods: 4, segment_width: 1e-4",
        "estimator: single, channels: [A, T], segment_width: 1e-4",
        "estimator: cross-spectrum, segment_width: 1e-4",
        "estimator: integrated, periods: 9"
      })
  void anotherSkyAndInstrumentCanBeInjected(String keys) {
    String design = "source: simulated, " + BAND + keys;
    Experiment other =
        Runs.experiment(
            "signal=[{model: galactic, cleaning_time: 1 yr}, {model: log-normal}]",
            "prior=",
            "injection={galactic_amplitude: 1, omega_peak: 3e-11, peak_frequency: 4e-3, peak_width:"
                + " 0.5}",
            "data={detector: taiji, " + design + "}");
    Experiment fitted = flat("detector: lisa, " + design).injecting(other.truth());
    Table expected = other.observe().get(0).table();
    Table found = fitted.observe().get(0).table();
    assertThat(found.names()).isEqualTo(expected.names());
    if (!keys.contains("integrated")) {
      expected
          .names()
          .forEach(name -> assertThat(found.column(name)).isEqualTo(expected.column(name)));
    }
    // The two integrate over their own grids.
    expected.names().forEach(name -> assertClose(found.column(name), expected.column(name), 1e-4));
    assertClose(Runs.snr(fitted), Runs.snr(other), 1e-4);
    assertThat(fitted.trueCoordinates()).isEmpty();
    assertThat(fitted.model().names()).contains("omega_ref").doesNotContain("omega_peak");
  }

  /** For Gaussian data with fixed errors, the flat fit of a bump is its weighted mean. */
  @Test
  void aWrongTemplateGivesTheWeightedMeanOfTheTruth() {
    String data =
        "estimator: cross-spectrum, source: noise-free, detector: lisa, "
            + BAND
            + "segment_width: 1e-4";
    Truth bump =
        Runs.experiment(
                "signal=log-normal",
                "prior=",
                "injection={omega_peak: 3e-11, peak_frequency: 4e-3, peak_width: 0.3}",
                "data={" + data + "}")
            .truth();
    ObservedExperiment observed = new ObservedExperiment(flat(data).injecting(bump));
    Table table = observed.observations().get(0).table();
    double[] weights = Vectors.map(table.column("sigma"), sigma -> 1 / (sigma * sigma));
    double[] omega =
        Vectors.map(
            table.column("frequency"),
            hz -> 3e-11 * Math.exp(-Math.pow(Math.log(hz / 4e-3) / 0.3, 2) / 2));
    assertClose(
        FisherResult.of(observed).estimate()[0],
        ArrayMath.dot(weights, omega) / Vectors.sum(weights),
        1e-5);
  }

  @Test
  void aValueThatIsUnknownIsAbsentAndIsNeverRead() {
    Truth partial = Runs.experiment("injection={beta: -2}").truth();
    assertThat(partial.unknown()).containsExactly("r", "alpha_t");
    assertThat(partial.values().byName()).containsOnlyKeys("beta", "noise_pos", "noise_acc");
    assertThatThrownBy(partial::array).hasMessageContaining("needs a value for 'r'");
    assertThat(partial.orNoiseAlone().omega(new double[] {1e-3})).containsExactly(0);
    List<String> names = partial.model().names();
    assertThat(partial.values().evaluate(names, v -> 2 * v[1] + 5)).hasValue(1);
    assertThat(partial.values().evaluate(names, v -> v[0] * v[1])).isEmpty();
  }
}
