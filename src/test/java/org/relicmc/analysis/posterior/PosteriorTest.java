package org.relicmc.analysis.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.likelihood.GaussianTerm;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.io.results.SummaryJson;
import org.relicmc.io.text.Json;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.Explanation;
import org.relicmc.report.text.Warnings;
import org.relicmc.support.Workers;

/**
 * Whole analyses against quadrature. Means are held to 4.5 errors: a false alarm in 1e5 for each.
 */
@Tag("slow")
class PosteriorTest {
  private static final String TWO =
      "prior={beta: 'Uniform(-2.2, -1.8)', alpha_t: 'Uniform(-0.02, 0.04)'}";
  private static final String BUMP = "signal=[{model: log-normal}]";

  static Stream<List<String>> oneAmplitude() {
    return Stream.of(
        List.of(Runs.R_ONLY, Runs.SIMULATED),
        List.of(Runs.R_ONLY, Runs.SIMULATED, "likelihood=direct", "injection.alpha_t=0.006"),
        List.of("prior={r: 'LogUniform(1e-4, 1)'}", Runs.INTEGRATED, "injection.alpha_t=0.008"),
        List.of(
            "prior={r: 'Gaussian(0.02, 0.05)'}",
            Runs.CROSS,
            "data.calibration_error=0.2",
            "injection.alpha_t=0.01"),
        List.of("prior={r: 'PowerLaw(1, 0, 0.3)'}", Runs.SINGLE, "injection.alpha_t=0.012"),
        List.of("prior={r: 'Uniform(0.99e9, 1.01e9)'}", Runs.SIMULATED, "injection.r=1e9"));
  }

  @ParameterizedTest
  @MethodSource("oneAmplitude")
  void matchesQuadratureOfTheDirectLikelihood(List<String> changes) {
    Posterior posterior = Runs.posterior(changes.toArray(new String[0]));
    Prior prior = posterior.experiment().space().free().get(0).prior();
    LogLikelihood direct = LikelihoodTerm.product(posterior.observed().terms());
    double[] values = posterior.experiment().truth().array();
    double[] r = Vectors.of(4000, i -> prior.quantile((i + 0.5) / 4000));
    double[] logLikelihoods =
        Vectors.map(
            r,
            amplitude -> direct.at(Vectors.of(values.length, i -> i == 0 ? amplitude : values[i])));
    double logEvidence = Vectors.logMeanExp(logLikelihoods);
    Weights weights = new Weights(Vectors.map(logLikelihoods, h -> Math.exp(h - logEvidence)));
    Summary.Entry entry = posterior.summary().entries().get(0);
    assertThat(posterior.summary().shortfalls()).isEmpty();
    assertThat(entry.marginal().mean()).isCloseTo(weights.mean(r), within(4.5 * entry.mcseMean()));
    assertThat(entry.marginal().sd())
        .isCloseTo(Math.sqrt(weights.covariance(r, r)), withinPercentage(10));
    double silent = direct.at(Vectors.of(values.length, i -> i == 0 ? 0 : values[i]));
    Evidence bayes = posterior.evidence().bayesFactor();
    assertThat(bayes.logValue())
        .isCloseTo(
            logEvidence - silent,
            within(4.5 * bayes.error() + PosteriorRun.ALLOWED_ERROR + 1e-14 * Math.abs(silent)));
  }

  @Test
  void withNoSignalTheFreeNoiseIsIntegratedOver() {
    Posterior posterior =
        Runs.posterior(
            Runs.SINGLE,
            "prior={r: 'Uniform(0, 0.3)', noise_pos: 'Uniform(0.98, 1.02)'}",
            "injection.alpha_t=0.01");
    LogLikelihood direct = LikelihoodTerm.product(posterior.observed().terms());
    double silent =
        Vectors.logMeanExp(
            Vectors.of(
                2000, i -> direct.at(new double[] {0, -2, 0, 0.98 + 0.04 * (i + 0.5) / 2000, 1})));
    double normalisation =
        posterior.observed().terms().stream().mapToDouble(LikelihoodTerm::normalisation).sum();
    ModelEvidence evidence = posterior.evidence();
    assertThat(evidence.evidence().logValue() - evidence.bayesFactor().logValue())
        .isCloseTo(silent + normalisation, within(4.5 * evidence.bayesFactor().error()));
  }

  @Test
  void twoCopiesOfADataSetDoubleTheInformation() {
    String set =
        "{estimator: segmented, source: noise-free, detector: lisa, duration: 1 yr, periods: 100,"
            + " band: [1e-4, 0.02], segment_width: 1e-4}";
    double once =
        FisherResult.of(new ObservedExperiment(Runs.experiment(Runs.R_ONLY, "data=" + set)))
            .sigma()[0];
    Posterior twice = Runs.posterior(Runs.R_ONLY, "data=[" + set + ", " + set + "]");
    assertThat(twice.fisher().sigma()[0]).isCloseTo(once / Math.sqrt(2), withinPercentage(1e-6));
    assertThat(twice.summary().entries().get(0).marginal().sd())
        .isCloseTo(once / Math.sqrt(2), withinPercentage(7));
  }

  static Stream<Arguments> verdicts() {
    return Stream.of(
        Arguments.of(List.of(), List.of(Runs.R_ONLY, Runs.SIMULATED)),
        Arguments.of(List.of(), List.of(TWO)),
        Arguments.of(
            List.of(),
            List.of(
                "prior={r: 'LogUniform(0.01, 1)'}",
                "injection.alpha_t=0.0093",
                "sampler.ess=20000")),
        Arguments.of(List.of(), List.of(Runs.R_ONLY, Runs.INTEGRATED, "injection.alpha_t=0.01")),
        Arguments.of(List.of("prior-dominated"), List.of()),
        Arguments.of(
            List.of("prior-dominated"), List.of("injection.r=0.05", "injection.alpha_t=0.01")),
        Arguments.of(List.of("prior-dominated"), List.of("prior={r: 'Gaussian(0.1, 0.0005)'}")),
        Arguments.of(
            List.of("outside-prior", "prior-dominated"),
            List.of("prior={r: 'Uniform(0.102, 0.3)'}")),
        Arguments.of(List.of("singular"), List.of(Runs.INTEGRATED, "data.filter=tracking")),
        Arguments.of(
            List.of("non-gaussian"),
            List.of("prior={alpha_t: 'Uniform(0.003, 0.03)'}", "injection.alpha_t=0.0083")));
  }

  @ParameterizedTest
  @MethodSource("verdicts")
  void givesTheExpectedVerdict(List<String> reasons, List<String> changes) {
    assertThat(Runs.posterior(changes.toArray(new String[0])).comparison().reasonKeys())
        .isEqualTo(reasons);
  }

  @Test
  void onTheRidgeFisherAndSamplingAgreeOnWhatIsMeasured() {
    Posterior posterior = Runs.posterior("sampler.ess=10000");
    assertThat(posterior.comparison().direct().agrees()).isFalse();
    assertThat(posterior.comparison().measured().agrees()).isTrue();
    assertThat(posterior.result().derived().bandHz().get("omega_band")).isBetween(2.5e-3, 4e-3);
    assertThat(posterior.comparison().measured().parameters().get(0).sampledSigma())
        .isCloseTo(0.005, within(5e-4));
    assertThat(String.join(" ", Explanation.of(posterior)))
        .contains(
            "measure omega_band",
            "r, beta and alpha_t rest on the prior",
            "Quote omega_band and slope_band");
    assertThat(posterior.summary().parameters()).allMatch(entry -> entry.diagnosis().tau() <= 5);
  }

  @Test
  void noiseInAShortChainIsNoDisagreement() {
    assertThat(new GaussianCheck.Estimate(1.2, 0.08).misses(1, 0.1)).isFalse();
    assertThat(new GaussianCheck.Estimate(1.2, 0.01).misses(1, 0.1)).isTrue();
  }

  @Test
  void aConstraintOnADerivedQuantityBoundsTheSamples() {
    Posterior posterior = Runs.posterior("prior.n_t=Constraint(-1, 0)");
    assertThat(Vectors.max(posterior.summary().samples().column("beta").orElseThrow().values()))
        .isBetween(-2.001, -2.0);
  }

  @Test
  void aNarrowBumpAtAnUnknownFrequencyIsFoundWithNoInjection(@TempDir Path folder)
      throws IOException {
    Experiment made =
        Runs.experiment(
            BUMP,
            Runs.SIMULATED,
            "prior=",
            "injection={omega_peak: 6e-11, peak_frequency: 8.13e-3, peak_width: 0.015}");
    Tables.write(folder.resolve("z.csv"), made.observe().get(0).table());
    Posterior posterior =
        Runs.posterior(
            BUMP,
            "injection=",
            "data.source=" + folder.resolve("z.csv"),
            "prior={omega_peak: 'LogUniform(1e-13, 1e-9)', peak_frequency: 'LogUniform(1e-3,"
                + " 0.03)', peak_width: 0.015}");
    Marginal frequency = posterior.summary().entries().get(1).marginal();
    assertThat(frequency.sd()).isLessThan(2e-5);
    assertThat(frequency.mean()).isCloseTo(8.13e-3, within(4.5 * frequency.sd()));
    assertThat(posterior.result().error()).isLessThanOrEqualTo(PosteriorRun.ALLOWED_ERROR);
  }

  @Test
  void compressionNeedsFewNodesAndRecordsItsError() {
    PosteriorRun.Result result = Runs.posterior(Runs.SIMULATED, "data.band=[1e-4, 1]").result();
    assertThat(result.terms()).isEqualTo(10_637);
    assertThat(result.nodes()).isLessThan(125);
    assertThat(result.error()).isPositive().isLessThan(PosteriorRun.ALLOWED_ERROR);
  }

  @Test
  void aCompressionThatFailsItsCheckIsRefinedAndSampledAgain() {
    ObservedExperiment observed = new ObservedExperiment(Runs.experiment(Runs.SIMULATED));
    observed.pilot().likelihood().refine(List.of(observed.likeliest()), 1e-4);
    PosteriorRun.Result result =
        new PosteriorRun(observed, Workers.ONE).advance(() -> false).orElseThrow();
    assertThat(result.rejectedErrors()).hasSize(1);
    assertThat(result.rejectedErrors()[0]).isGreaterThan(PosteriorRun.ALLOWED_ERROR);
    assertThat(result.compressed()).isTrue();
    assertThat(result.error()).isLessThan(PosteriorRun.ALLOWED_ERROR);
  }

  @Test
  void aSumThatIsWrongFallsBackToTheDirectLikelihood() {
    Experiment experiment = Runs.experiment(Runs.R_ONLY, "sampler.ess=500");
    Observation right = experiment.observe().get(0);
    LikelihoodTerm term = right.likelihood(experiment.model()).get(0);
    LikelihoodTerm wrong =
        new GaussianTerm(
            term.residuals().orElseThrow(),
            Runs.terms(Runs.experiment("injection.r=0.1005")).get(0).compressible().orElseThrow(),
            new double[0]);
    Observation broken = model -> List.of(wrong);
    PosteriorRun.Result result =
        new PosteriorRun(new ObservedExperiment(experiment, List.of(broken)), Workers.ONE)
            .advance(() -> false)
            .orElseThrow();
    assertThat(result.rejectedErrors()).hasSize(2);
    assertThat(result.compressed()).isFalse();
    assertThat(Vectors.mean(result.chains().quantities().get(0))).isCloseTo(0.1, within(1e-4));
  }

  @Test
  void warnsWhenTheScatterContradictsAFixedNoiseModel() {
    assertThat(Warnings.of(Runs.posterior(Runs.R_ONLY, Runs.SIMULATED))).isEmpty();
    assertThat(
            Warnings.of(
                Runs.posterior(
                    Runs.R_ONLY, Runs.SIMULATED, "injection.noise_pos=1.1", "prior.noise_pos=1")))
        .anyMatch(text -> text.contains("give noise_pos and noise_acc a prior"));
    Posterior freed =
        Runs.posterior(
            Runs.R_ONLY,
            Runs.SIMULATED,
            "injection.noise_pos=1.1",
            "prior.noise_pos=Uniform(0.5, 2)");
    assertThat(Warnings.of(freed)).isEmpty();
    Marginal noise = freed.summary().entries().get(1).marginal();
    assertThat(noise.mean()).isCloseTo(1.1, within(4.5 * noise.sd()));
  }

  /** Chains whose ln posterior is lowered stand for ones that missed the peak. */
  @Test
  void aPeakFarAboveEverySampleIsNoticed() {
    Posterior sound = Runs.posterior(Runs.R_ONLY);
    assertThat(sound.missedPeak()).isEmpty();
    Chains chains = sound.result().chains();
    ArrayMath.addScaled(-50, Vectors.filled(chains.rows(), 1), chains.logPosterior());
    Posterior missed = Posterior.of(sound.observed(), sound.result(), List.of(), Workers.ONE);
    assertThat(missed.missedPeak().orElseThrow()).isCloseTo(50, within(0.05));
    assertThat(Warnings.of(missed)).anyMatch(text -> text.contains("above every sample"));
  }

  @Test
  void aDerivedQuantityThatUnderflowsIsSummarisedOnALinearAxis() {
    Summary summary =
        Runs.posterior(
                "prior={r: 'LogUniform(0.01, 1)'}",
                "define={tiny: 'exp(-7450 * r)', small: 'exp(-r)'}")
            .summary();
    assertThat(summary.shortfalls()).isEmpty();
    Summary.Entry tiny = summary.entry("tiny").orElseThrow();
    assertThat(Vectors.min(tiny.column().values())).isZero();
    assertThat(tiny.column().variable().logarithmic()).isFalse();
    assertThat(summary.entry("small").orElseThrow().column().variable().logarithmic()).isTrue();
  }

  /** ln of each is linear in r, so its relative spread follows from that of r. */
  @ParameterizedTest
  @ValueSource(strings = {"1e-200 * exp(r)", "1e200 * exp(r)"})
  void aDerivedQuantityWhoseSquareIsOutOfRangeConvergesAndHasItsSpread(String formula)
      throws IOException {
    Posterior posterior =
        Runs.posterior(
            "prior={r: 'LogUniform(0.01, 1)'}",
            "define={far: '" + formula + "'}",
            "sampler.max_steps=2000");
    Summary summary = posterior.summary();
    Marginal far = summary.entry("far").orElseThrow().marginal();
    assertThat(summary.shortfalls()).isEmpty();
    assertThat(far.sd() / far.mean())
        .isCloseTo(summary.entry("r").orElseThrow().marginal().sd(), withinPercentage(0.1));
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    SummaryJson.of(posterior, List.of(), List.of()).writeTo(written);
    Object json = Json.parse(written.toString(StandardCharsets.UTF_8));
    assertThat(
            Double.parseDouble(Json.text(json, "fisher", "derived", "far", "sigma")) / far.mean())
        .isCloseTo(posterior.fisher().sigma()[0], withinPercentage(0.1));
  }
}
