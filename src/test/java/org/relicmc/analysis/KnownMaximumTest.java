package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.api.Session;
import org.relicmc.inference.likelihood.LikelihoodTerm;

class KnownMaximumTest {
  private static final String PEAK =
      """
      signal: log-normal
      injection: {omega_peak: 1e-11, peak_frequency: 3e-3, peak_width: 0.3}
      prior: {omega_peak: 'LogUniform(1e-13, 1e-9)', peak_frequency: 'LogUniform(1e-3, 1e-2)'}
      data: {estimator: single, source: noise-free, detector: lisa, channels: [A], duration: 1 yr, band: [1e-3, 1e-2], segment_width: 3e-4}
      """;

  private static Experiment experiment(String... overrides) {
    return Session.parse(PEAK, overrides).experiment();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "data.source=simulated",
        "prior.peak_width=0.4",
        "injection.peak_frequency=0.02",
        "truth={signal: log-normal, detector: {acceleration_factor: 1.1}}"
      })
  void theSearchStaysWhereTheInjectionNeedNotBeTheMaximum(String change) {
    Experiment experiment = experiment(change);
    assertThat(KnownMaximum.of(experiment, Runs.terms(experiment))).isEmpty();
  }

  @Test
  void aLikelihoodThatPeaksElsewhereIsSearched() {
    Experiment experiment = experiment();
    List<LikelihoodTerm> terms = new ArrayList<>(Runs.terms(experiment));
    assertThat(KnownMaximum.of(experiment, terms)).isPresent();
    terms.add(() -> values -> -Math.log(values[0]));
    assertThat(KnownMaximum.of(experiment, terms)).isEmpty();
  }

  /** A plain peak, a ridge of maxima, two mirrored ones, and a phase on the seam of its prior. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1e-11 * a * (f / 3e-3)^b | Uniform(0.5, 2) | 1 | 2",
        "1e-11 * a * b | Uniform(0.5, 2) | 1 | 1",
        "1e-11 * a * (f / 3e-3)^(b * b) | Uniform(-2, 2) | -1 | 2",
        "1e-11 * a * (2 + sin(f / 1e-3 + b)) | Uniform(0, 2 * np.pi, boundary='periodic') | 0 | 2"
      })
  void aFitWithNoSearchReportsWhatOneWithASearchDoes(
      String omega, String prior, double b, int rank) {
    Experiment experiment =
        experiment(
            "signal={model: formula, omega: '" + omega + "'}",
            "injection={a: 1, b: " + b + "}",
            "prior={a: 'Uniform(0.5, 2)', b: \"" + prior + "\"}");
    ObservedExperiment known = ObservedExperiment.forFit(experiment, experiment.observe());
    ObservedExperiment searched = new ObservedExperiment(experiment);
    FisherResult quick = FisherResult.of(known);
    FisherResult slow = FisherResult.of(searched);
    assertThat(known.pilot().counts().calls()).isZero();
    assertThat(quick.rank()).isEqualTo(rank);
    assertThat(quick.peaked()).isTrue();
    assertThat(quick.estimate()).isEqualTo(slow.estimate());
    assertThat(quick.sigma()).isEqualTo(slow.sigma());
    assertThat(quick.fit().outcome()).isEqualTo(slow.fit().outcome());
  }
}
