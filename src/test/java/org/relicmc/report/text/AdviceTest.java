package org.relicmc.report.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.posterior.DerivedQuantities;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.api.Session;
import org.relicmc.inference.density.Marginal;
import org.relicmc.support.Workers;

/**
 * The advice on noise-free data, from no signal to a loud one. The data measure a flat Ω to 7e-14,
 * and every case is far from the threshold that decides it, so the seed does not matter.
 */
@Tag("slow")
class AdviceTest {
  private static final String RUN =
      """
      signal: {model: power-law, reference_frequency: 3 mHz}
      injection: {omega_ref: 1e-11, alpha: 0}
      data:
        estimator: single
        source: noise-free
        detector: lisa
        channels: A
        duration: 1 yr
        band: [1 mHz, 10 mHz]
        segment_width: 0.5 mHz
      sampler: {ess: 1500}
      seed: 1
      """;
  private static final String RIDGE =
      "prior={r: 'LogUniform(1e-3, 1)', beta: 'Uniform(-2.2, -1.8)', alpha_t: 'Uniform(-0.02,"
          + " 0.04)'}";
  private static final String FAINT = "injection={r: 0.1, beta: -2.016, alpha_t: 0}";

  private static Posterior run(String... changes) {
    ObservedExperiment observed = new ObservedExperiment(Session.parse(RUN, changes).experiment());
    return Posterior.of(
        observed,
        PosteriorRun.inCampaign(observed, new DerivedQuantities(observed)),
        List.of(),
        Workers.ONE);
  }

  private static Marginal marginal(Posterior posterior, String name) {
    return posterior.summary().entry(name).orElseThrow().marginal();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0     | LogUniform(1e-16, 1e-8)  | no parameter, and limit omega_ref only from above |"
            + " Quote only the sampled one-sided",
        "0     | Uniform(0, 1e-9)         | no parameter, and limit omega_ref only from above |"
            + " Quote only the sampled one-sided",
        "7e-14 | Uniform(0, 1e-9)         | no parameter, and limit omega_ref only from above |"
            + " Quote only the sampled one-sided",
        "1e-12 | Uniform(0, 1e-5)         | The data measure omega_ref.                       |"
            + " with that proviso, quote either set of numbers.",
        "1e-11 | LogUniform(1e-16, 1e-8)  | The data measure omega_ref.                       |"
            + " with that proviso, quote either set of numbers.",
        "0     | Uniform(0, 1e-15)        | limits on omega_ref rest on the prior             |"
            + " Quote none",
        "7e-14 | Gaussian(7e-14, 1e-15)   | limits on omega_ref rest on the prior             |"
            + " Quote none",
        "1e-11 | Uniform(9.99e-12, 1.001e-11) | limits on omega_ref rest on the prior         |"
            + " Quote none",
        "1e-12 | Gaussian(1e-12, 2.5e-13) | The data measure omega_ref.                       |"
            + " with that proviso, quote",
        "0     | Uniform(1e-12, 2e-12)    | Taken at face value                               |"
            + " contradict the prior of omega_ref",
        "1e-12 | Gaussian(1.4e-12, 1e-15) | Taken at face value                               |"
            + " contradict the prior of omega_ref",
        "1e-11 | Uniform(0, 2e-12)        | only from below                                   |"
            + " contradict the prior of omega_ref"
      })
  void isTrueOfWideTightAndWrongPriors(String omega, String prior, String finding, String advice) {
    Posterior posterior = run("injection.omega_ref=" + omega, "prior.omega_ref=" + prior);
    List<String> sentences = Explanation.of(posterior);
    assertThat(sentences).hasSize(3).allMatch(sentence -> !sentence.contains(". "));
    assertThat(sentences.get(0)).contains(finding);
    assertThat(sentences.get(2)).contains(advice);
    assertThat(posterior.limits().measuredParameters())
        .hasSize(finding.startsWith("The data measure") ? 1 : 0);
  }

  @Test
  void nothingIsMeasuredOfARelicThatIsNotDetected() {
    Posterior posterior = run("signal=relic", RIDGE, FAINT);
    assertThat(Explanation.of(posterior).get(0))
        .contains("measure no parameter", "limit omega_band at")
        .doesNotContain("slope_band");
    assertThat(marginal(posterior, "omega_band").kind()).isEqualTo(Marginal.Kind.UPPER_LIMIT);
  }

  @Test
  void aQuantityDerivedFromAGaussianPriorKeepsItsIntervalButIsNotMeasured() {
    Posterior posterior =
        run(
            "signal=relic",
            FAINT,
            "prior={r: 'LogUniform(1e-3, 1)', beta: 'Gaussian(-2.016, 0.005)'}");
    assertThat(marginal(posterior, "n_t").kind()).isEqualTo(Marginal.Kind.INTERVAL);
    assertThat(posterior.limits().ends("n_t")).isEqualTo(Marginal.Ends.NEITHER);
    assertThat(marginal(posterior, "omega_band").kind()).isEqualTo(Marginal.Kind.UNCONSTRAINED);
  }

  @Test
  void theEdgeOfAConstraintIsABoundAndNoMeasuredEnd() {
    Posterior posterior =
        run(
            "signal=relic",
            "prior={beta: 'Uniform(-2.2, -1.8)', n_t: 'Constraint(-0.1, 0.3)'}",
            FAINT,
            "injection.alpha_t=0.01");
    assertThat(marginal(posterior, "beta").variable().minimum()).isCloseTo(-2.05, within(1e-12));
    assertThat(marginal(posterior, "beta").kind()).isEqualTo(Marginal.Kind.UPPER_LIMIT);
    assertThat(posterior.limits().ends("beta")).isEqualTo(new Marginal.Ends(false, true));
  }

  @Test
  void norIsThatOfAConstraintOnSeveralParameters() {
    Posterior posterior =
        run(
            "signal={model: relic, band_frequency: 3 mHz}",
            FAINT,
            "prior={r: 'Uniform(0.05, 0.2)', beta: 'Uniform(-2.2, -1.7)', omega_band:"
                + " 'Constraint(0, 1e-16)'}");
    assertThat(marginal(posterior, "beta").kind()).isEqualTo(Marginal.Kind.UNCONSTRAINED);
    assertThat(Explanation.of(posterior).get(2)).startsWith("Quote none");
  }

  @Test
  void aMisfitForbidsQuotingEvenWhereFisherHolds() {
    Posterior posterior =
        run("prior={omega_ref: 'Uniform(0, 1e-9)', noise_pos: 1}", "injection.noise_pos=1.2");
    assertThat(Explanation.of(posterior).get(2))
        .startsWith("Quote nothing yet: the data do not scatter");
    assertThat(posterior.comparison().direct().agrees()).isTrue();
    assertThat(Explanation.verdictLines(posterior))
        .containsExactly("Fisher verdict: disagrees (misfit)");
  }

  /** The data hold no signal, and the prior insists on one with an SNR of 100 or more. */
  @Test
  void aCalibrationFactorThatHidesASignalIsReported() {
    String data =
        "data={estimator: cross-spectrum, source: noise-free, detector: lisa, duration: 1 yr, band:"
            + " [1e-3, 1e-2], segment_width: 5e-4, calibration_error: 0.3}";
    assertThat(
            Warnings.of(
                run(data, "injection.omega_ref=0", "prior.omega_ref=Uniform(1e-11, 1e-10)")))
        .anyMatch(
            warning ->
                warning.contains("calibration factor") && warning.contains("3.3 sigma from 1"));
    assertThat(Warnings.of(run(data, "prior.omega_ref=Uniform(0, 1e-10)")))
        .noneMatch(warning -> warning.contains("calibration factor"));
  }

  @Test
  void aMisfitThatAWrongPriorForcesIsNotBlamedOnTheNoiseAlone() {
    assertThat(Warnings.of(run("prior.omega_ref=Gaussian(2e-11, 1e-15)")))
        .filteredOn(warning -> warning.contains("scatter"))
        .singleElement()
        .asString()
        .contains("either the prior of omega_ref forces that");
  }

  @ParameterizedTest
  @CsvSource({"1e-13, omega_ref, 1", "1e-12, omega_ref, 0", "1e-13, noise_pos, 0"})
  void aForecastSaysWhenItsIntervalsAreOfASignalThatIsNotDetected(
      String omega, String free, int notes) {
    Experiment experiment =
        Session.parse(
                RUN, "injection.omega_ref=" + omega, "prior." + free + "=LogUniform(1e-16, 2)")
            .experiment();
    assertThat(
            DetectionText.undetected(
                experiment, Background.of(new ObservedExperiment(experiment), experiment.truth()))
                .stream())
        .hasSize(notes);
  }

  @Test
  void aForecastThatHoldsInTheLogarithmIsQuotedThere() {
    Posterior posterior =
        run(
            "signal.reference_frequency=25",
            "data.duration=2 yr",
            "injection={omega_ref: 1e-10, alpha: 0.4}",
            "prior={omega_ref: 'LogUniform(1e-16, 1e-4)', alpha: 'Uniform(-3, 3)'}");
    assertThat(String.join(" ", Explanation.of(posterior)))
        .contains("holds in ln omega_ref, but not in omega_ref", "not value ± σ");
    assertThat(ResultTables.constraints(posterior.summary(), posterior).rows().get(0).get(3))
        .contains("×/÷");
    // ln Ω is measured near 3.5 mHz, which is 8.9 e-folds below the reference.
    assertThat(FisherTables.formula(posterior.fisher(), posterior.fisher().combinations().get(0)))
        .isEqualTo("alpha - 0.11 ln omega_ref");
  }

  @Test
  void errorsWithAndWithoutThePriorHaveAColumnEach() {
    Posterior posterior = run("prior={omega_ref: 'Uniform(0, 1e-9)', alpha: 'Gaussian(0, 0.01)'}");
    TextTable table = ResultTables.constraints(posterior.summary(), posterior);
    assertThat(table.header()).containsSequence("Fisher, no prior", "Fisher, Gaussian priors");
    assertThat(table.rows().get(1).get(3)).contains("± 0.02");
    assertThat(table.rows().get(1).get(4)).contains("± 0.009");
    assertThat(Explanation.of(posterior).get(1))
        .startsWith("The Fisher forecast with the Gaussian priors holds")
        .contains("that of the likelihood alone does not hold");
  }

  /**
   * With no noise at all, Z is a gamma variable of k = 12 modes, and the factor is √((k + 6 +
   * 6/k)/(k + 2)).
   */
  @Test
  void aLoudSignalInFewModesSaysThatItsErrorIsTooSmall() {
    String data =
        "data={estimator: segmented, source: noise-free, detector: lisa, duration: 1.2e6, periods:"
            + " 10, band: [0.5e-3, 1e-3], segment_width: 1e-4}";
    assertThat(
            Warnings.of(run(data, "injection.omega_ref=1e-4", "prior.omega_ref=Uniform(0, 1e-3)")))
        .anyMatch(warning -> warning.contains("too small by a factor of 1.15"));
    assertThat(
            Warnings.of(
                run(
                    data,
                    "data.periods=1",
                    "injection.omega_ref=1e-4",
                    "prior.omega_ref=Uniform(0, 1e-3)")))
        .noneMatch(warning -> warning.contains("too small"));
  }
}
