package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.inference.diagnostics.EffectiveSize;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.numerics.Vectors;

/**
 * Posteriors whose modes only the signal's own knowledge can find. Masses are held to 4.5 errors: a
 * false alarm in 1e5.
 */
@Tag("slow")
class SignalLeadsTest {
  private static final String DATA =
      "data={estimator: single, source: noise-free, detector: lisa, channels: [A], duration: 4 yr,"
          + " band: [1e-3, 0.02], segment_width: 5e-5}";

  /** The two bumps have one prior, so the posterior is the same when they trade places. */
  @Test
  void likeComponentsGiveTwoEqualModes() {
    String prior =
        Stream.of("a", "b")
            .map(
                s ->
                    "omega_peak_"
                        + s
                        + ": 'LogUniform(1e-13, 1e-8)', peak_frequency_"
                        + s
                        + ": 'LogUniform(1e-3, 0.02)', peak_width_"
                        + s
                        + ": 0.05")
            .collect(Collectors.joining(", ", "prior={", "}"));
    Posterior posterior =
        Runs.posterior(
            DATA,
            prior,
            "signal=[{model: log-normal, suffix: a}, {model: log-normal, suffix: b}]",
            "injection={omega_peak_a: 3e-11, peak_frequency_a: 3e-3, omega_peak_b: 2e-10,"
                + " peak_frequency_b: 9e-3}");
    Chains chains = posterior.result().chains();
    assertThat(chains.shortfalls()).isEmpty();
    assertThat(posterior.modes()).extracting(Mode::copies).containsExactly(2);
    double[] lower = Vectors.map(chains.quantities().get(1), hz -> hz < 6e-3 ? 1 : 0);
    assertThat(Vectors.mean(lower))
        .isCloseTo(0.5, within(4.5 * EffectiveSize.errorOfMean(chains.draws(lower))));
  }

  /**
   * The line's basin is a millionth of the prior, and the background must fit before the line shows
   * at all.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aNarrowLineIsFoundUnderAFreeBackground(int seed) {
    Experiment experiment =
        Runs.experiment(
            DATA,
            "seed=" + seed,
            "signal=[{model: power-law, reference_frequency: 3e-3}, {model: log-normal}]",
            "prior={omega_ref: 'LogUniform(1e-13, 1e-8)', alpha: 'Uniform(-3, 3)', omega_peak:"
                + " 'LogUniform(1e-18, 1e-8)', peak_frequency: 'LogUniform(1e-4, 0.1)', peak_width:"
                + " 0.003}",
            "injection={omega_ref: 5e-11, alpha: 0.5, omega_peak: 1.2e-10, peak_frequency:"
                + " 0.01234}");
    ObservedExperiment observed = new ObservedExperiment(experiment);
    LogLikelihood direct = LikelihoodTerm.product(observed.terms());
    double[] without = experiment.truth().array();
    without[2] = 0;
    double top = direct.at(experiment.truth().array());
    assertThat(top - direct.at(without)).isBetween(20.0, 200.0);
    assertThat(direct.at(observed.likeliest())).isCloseTo(top, within(1.0));
  }
}
