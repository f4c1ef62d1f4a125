package org.relicmc.analysis.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.data.ClosedForm;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.FisherTables;
import org.relicmc.report.text.Warnings;
import org.relicmc.support.Seed;

class FisherTest {
  private static final String FLAT = "signal={model: power-law, reference_frequency: 25}";

  private static FisherResult fit(String... changes) {
    return FisherResult.of(new ObservedExperiment(Runs.experiment(changes)));
  }

  private static FisherResult fitFlat(Path folder, String rows) {
    String data =
        "data={estimator: cross-spectrum, source: '" + Runs.write(folder, "c.txt", rows) + "'}";
    return fit(FLAT, "injection=", "prior={omega_ref: 'LogUniform(1e-13, 1e-5)', alpha: 0}", data);
  }

  /** Values from a separate implementation that sums the likelihood directly. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "r: 0.9, beta: -1.85, alpha_t: 0.03",
        "r: 0.05, beta: -2, alpha_t: 0.01",
        "r: 1, beta: -2.2, alpha_t: 0.04",
        "r: 1e-3, beta: -2.1, alpha_t: 0.01"
      })
  void reachesTheInjectionFromFarAwayWithTheReferenceErrors(String start) {
    FisherResult fisher = fit("data.band=[1e-4, 1]", "fisher.start={" + start + "}");
    assertThat(fisher.converged()).isTrue();
    assertThat(fisher.estimate()).containsExactly(new double[] {0.1, -2.016, 0.016}, within(2e-4));
    assertThat(fisher.sigma()[1]).isCloseTo(0.49404382, withinPercentage(0.01));
    assertThat(fisher.conditionalSigma()[2]).isCloseTo(8.50608e-6, withinPercentage(0.01));
    assertThat(fisher.correlation()[0][1]).isCloseTo(-0.99994111, within(1e-8));
    assertThat(fisher.fit().path().stream().map(NewtonRaphson.Iteration::logLikelihood))
        .hasSizeGreaterThan(3)
        .isSorted();
  }

  @Test
  void aSingularMatrixGivesItsCombinationAndNoErrors() {
    FisherResult fisher = fit(Runs.INTEGRATED, "data.filter=tracking");
    assertThat(fisher.rank()).isEqualTo(1);
    assertThat(fisher.sigma()).containsOnly(Double.NaN);
    assertThat(fisher.estimate()).containsOnly(Double.NaN);
    // It is ln Ω near 3 mHz, where u = 34.5: ln r + 2u β + u² α_t / 2.
    double[] c = fisher.combinations().get(0).coefficients();
    assertThat(c[1] / c[0]).isCloseTo(69, within(1.0));
    assertThat(c[2] / c[0]).isCloseTo(596, within(12.0));
  }

  @Test
  void aFlatSpectrumGivesTheWeightedMean(@TempDir Path folder) {
    FisherResult fisher = fitFlat(folder, "20 3e-9 1e-9\n30 8e-9 2e-9\n");
    assertThat(fisher.estimate()[0]).isCloseTo(4e-9, withinPercentage(0.01));
    assertThat(fisher.sigma()[0]).isCloseTo(1e-9 / Math.sqrt(1.25), withinPercentage(1e-6));
    assertThat(fisher.closedForms().get(0).estimate()).isCloseTo(4e-9, withinPercentage(1e-8));
  }

  @Test
  void aNegativeEstimateIsAMaximumOnTheBoundAndKeepsItsSign(@TempDir Path folder) {
    FisherResult fisher = fitFlat(folder, "20 -3e-9 1e-9\n30 -8e-9 2e-9\n");
    assertThat(fisher.fit().outcome()).isEqualTo(NewtonRaphson.Outcome.AT_BOUND);
    assertThat(fisher.estimate()[0]).isEqualTo(1e-13);
    assertThat(fisher.closedForms().get(0).estimate()).isCloseTo(-4e-9, withinPercentage(1e-8));
  }

  /** The closed form leaves the signal out of M, so it is exact for a weak one. */
  @Test
  void thePapersClosedFormIsTheTrackingMaximum() {
    FisherResult fisher =
        fit(
            "prior={r: 'Uniform(0.01, 0.3)'}",
            Runs.INTEGRATED,
            "data.filter=tracking",
            "injection.alpha_t=0");
    assertThat(fisher.closedForms())
        .singleElement()
        .satisfies(
            form -> {
              assertThat(form.estimate()).isCloseTo(fisher.estimate()[0], withinPercentage(0.01));
              assertThat(form.sigma()).isCloseTo(fisher.sigma()[0], withinPercentage(0.02));
            });
  }

  @Test
  void trackingFindsItsFilterInPureNoise(@TempDir Path folder) throws IOException {
    String[] empty = {
      Runs.R_ONLY,
      Runs.INTEGRATED,
      "data.periods=3000",
      "injection={r: 0, beta: -2.016, alpha_t: 0.01}",
      "data.filter={r: 0.1}"
    };
    Tables.write(folder.resolve("c.csv"), Runs.experiment(empty).observe().get(0).table());
    FisherResult fisher =
        fit(
            Runs.R_ONLY,
            Runs.INTEGRATED,
            "data.periods=3000",
            "injection.alpha_t=0.01",
            "data.filter=tracking",
            "data.source=" + folder.resolve("c.csv"));
    assertThat(fisher.estimate()[0]).isCloseTo(0.097, within(0.006));
  }

  @Test
  void theRealSpectrumGivesThePublishedLimit() {
    String data =
        "data={estimator: cross-spectrum, hubble: 67.9, calibration_error: 0.148, source: '"
            + ReferenceData.path("lvk/C_O1_O2_O3.dat")
            + "'}";
    Posterior posterior =
        Runs.posterior(
            FLAT,
            "injection=",
            "prior={omega_ref: 'LogUniform(1e-13, 1e-5)', alpha: 0}",
            data,
            "hubble=67.9",
            "sampler.ess=200000");
    assertThat(posterior.fisher().closedForms().get(0).estimate())
        .isCloseTo(1.136e-9, within(1e-12));
    assertThat(posterior.fisher().closedForms().get(0).sigma()).isCloseTo(7.512e-9, within(1e-12));
    assertThat(posterior.summary().entries().get(0).marginal().quantile(0.95))
        .isCloseTo(5.7e-9, within(0.2e-9));
    assertThat(Warnings.of(posterior)).isEmpty();
  }

  @Test
  void anOldPygwbArchiveSumsToItsOwnEstimate() {
    String data =
        "data={estimator: cross-spectrum, hubble: 67.8, alpha: 0, reference_frequency: 25,"
            + " frequencies: [20, 1726, 0.03125], source: '"
            + ReferenceData.path("lvk/pygwb_point_estimate_alpha_0_fref_25.npz")
            + "'}";
    ClosedForm form =
        fit(FLAT, "injection=", "prior={omega_ref: 'LogUniform(1e-13, 1e-5)', alpha: 0}", data)
            .closedForms()
            .get(0);
    assertThat(form.estimate()).isCloseTo(-2.58297e-8, within(1e-13));
    assertThat(form.sigma()).isCloseTo(3.81265e-8, within(1e-13));
  }

  /** For a flat spectrum σ² = σ_noise² + (ε Ω)², and the estimate does not move. */
  @ParameterizedTest
  @ValueSource(doubles = {4e-9, 4e-7, 4})
  void theCalibrationErrorAddsInQuadrature(double omega, @TempDir Path folder) {
    Path file = Runs.write(folder, "c.txt", "20 " + omega + " 1e-9\n30 " + omega + " 2e-9\n");
    ObservedExperiment observed =
        new ObservedExperiment(
            Runs.experiment(
                FLAT,
                "injection=",
                "prior={omega_ref: 'LogUniform(1e-13, 10)', alpha: 0}",
                "data={estimator: cross-spectrum, calibration_error: 0.1, source: '"
                    + file
                    + "'}"));
    FisherResult fisher = FisherResult.of(observed);
    assertThat(fisher.estimate()[0]).isCloseTo(omega, withinPercentage(0.01));
    assertThat(fisher.sigma()[0])
        .isCloseTo(Math.hypot(1e-9 / Math.sqrt(1.25), 0.1 * omega), withinPercentage(0.01));
    assertThat(GoodnessOfFit.of(observed, fisher).fails()).isFalse();
  }

  /** The segmented estimator counts the signal in M by other code, and its means say as much. */
  @Test
  void aSimulatedCrossSpectrumCountsALoudSignalAsNoise() {
    Experiment segmented =
        Runs.experiment(Runs.CROSS, "data.estimator=segmented", "data.periods=1", "injection.r=10");
    double snr = Runs.snr(segmented);
    assertThat(
            segmented
                .snr(segmented.truth().under(segmented.signal().none()))
                .of(segmented.signal()))
        .isGreaterThan(10 * snr);
    FisherResult fisher =
        fit(Runs.CROSS, "data.source=noise-free", "injection.r=10", "prior={r: 'Uniform(0, 20)'}");
    assertThat(fisher.sigma()[0]).isCloseTo(10 / snr, withinPercentage(1e-6));
  }

  @Test
  void aGaussianPriorAddsItsCurvature() {
    FisherResult fisher = fit("prior={r: 'Gaussian(0.1, 4e-4)'}");
    double alone = fisher.sigma()[0];
    assertThat(Math.sqrt(fisher.covarianceWithGaussianPriors()[0][0]))
        .isCloseTo(alone * 4e-4 / Math.hypot(alone, 4e-4), withinPercentage(1e-6));
  }

  @Test
  void aMaximumAtZeroHasNoSignalAndNoShape(@TempDir Path folder) {
    Path file = Runs.write(folder, "c.txt", "20 -1e-9 1e-9\n30 -2e-9 2e-9\n");
    FisherResult fisher =
        fit(
            FLAT,
            "injection=",
            "prior={omega_ref: 'Uniform(0, 1e-7)', alpha: 'Uniform(-2, 2)'}",
            "data={estimator: cross-spectrum, source: '" + file + "'}");
    assertThat(fisher.fit().bounds()).containsExactly("omega_ref");
    assertThat(fisher.estimate()).containsExactly(0, Double.NaN);
    assertThat(fisher.conflict()).isEmpty();
  }

  /** n_t < −0.1 is β < −2.05, so a wall must hold the best fit where a bound does. */
  @Test
  void theBestFitSlidesAlongAConstraint() {
    String[] two = {"prior.r=0.1", "injection.r="};
    FisherResult bounded = fit(two[0], two[1], "prior.beta=Uniform(-2.2, -2.05)");
    FisherResult constrained = fit(two[0], two[1], "prior.n_t=Constraint(-1, -0.1)");
    assertThat(bounded.bestFit()[1]).isEqualTo(-2.05);
    assertThat(constrained.bestFit()).containsExactly(bounded.bestFit(), within(1e-6));
    assertThat(constrained.conflict().orElseThrow().names()).containsExactly("n_t");
  }

  /** A matched filter around the line is the second method. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"1, 0.01, 3", "2, 0.01, 3", "1, 3e-4, 6", "2, 3e-4, 6", "3, 3e-4, 6"})
  void theBestFitOfALineIsThePeakOfItsMatchedFilter(
      int seed, double width, double height, @TempDir Path folder) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(7).stream());
    double[] hz = Vectors.linear(20, 40, (int) Math.max(401, 0.6 / width));
    DoubleFunction<double[]> line =
        centre -> Vectors.map(hz, f -> Math.exp(-Math.pow(Math.log(f / centre) / width, 2) / 2));
    double[] c = Vectors.map(line.apply(31), shape -> height * shape + normal.sample());
    Path file =
        Runs.write(
            folder,
            "c.txt",
            IntStream.range(0, hz.length)
                .mapToObj(i -> hz[i] + " " + 1e-6 * c[i] + " 1e-6\n")
                .collect(Collectors.joining()));
    Experiment experiment =
        Runs.experiment(
            "signal=log-normal",
            "injection=",
            "seed=" + seed,
            "data={estimator: cross-spectrum, source: '" + file + "'}",
            "prior={omega_peak: 'LogUniform(1e-14, 1e-3)', peak_frequency: 'Uniform(20, 40)',"
                + " peak_width: "
                + width
                + "}");
    double peak =
        Vectors.max(
            Vectors.map(
                Vectors.linear(31 * (1 - 3 * width), 31 * (1 + 3 * width), 601),
                centre -> {
                  double[] shape = line.apply(centre);
                  return ArrayMath.dot(shape, c) / Math.sqrt(ArrayMath.dot(shape, shape));
                }));
    assertThat(Runs.snr(experiment, FisherResult.of(new ObservedExperiment(experiment)).bestFit()))
        .isCloseTo(peak, withinPercentage(0.01));
  }

  /** No step along any axis, within the prior, may gain. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void eightParametersOnACurvedRidgeSettleAtOneMaximumFromAnyStart(int seed) {
    Experiment experiment =
        Runs.experiment(
            "signal=[broken-power-law, {model: galactic, cleaning_time: 4 yr}]",
            Runs.SINGLE,
            "data.segment_width=4e-4",
            "data.duration=4 yr",
            "seed=" + seed,
            "prior={omega_break: 'LogUniform(1e-16, 1e-7)', break_frequency: 'LogUniform(1e-5, 1)',"
                + " alpha_low: 'Uniform(0, 6)', alpha_high: 'Uniform(-8, 0)', smoothness:"
                + " 'LogUniform(0.1, 5)', galactic_amplitude: 'Uniform(0.5, 1.5)', noise_pos:"
                + " 'Uniform(0.8, 1.2)', noise_acc: 'Uniform(0.8, 1.2)'}",
            "injection={omega_break: 5e-12, break_frequency: 3 mHz, alpha_low: 3, alpha_high: -4,"
                + " galactic_amplitude: 1}");
    ParameterSpace space = experiment.space();
    NewtonRaphson search = new NewtonRaphson(space, Runs.terms(experiment));
    NewtonRaphson.Fit near =
        search.highestInPrior(List.of(space.coordinates(experiment.truth().array())));
    NewtonRaphson.Fit far =
        search.highestInPrior(
            List.of(space.coordinates(new double[] {1e-12, 6e-3, 1, -1, 2, 0.9, 1.1, 0.9})));
    assertThat(List.of(near, far)).allMatch(NewtonRaphson.Fit::converged);
    double top = near.last().logLikelihood();
    assertThat(far.last().logLikelihood()).isCloseTo(top, within(1e-3));
    for (int k = 0; k < 16; k++) {
      double[] moved = near.point().clone();
      moved[k / 2] += (k % 2 - 0.5) * 0.1 * near.matrix().conditionalSigmas()[k / 2];
      assertThat(
              space.bounds().contains(moved)
                  ? search.logLikelihood(moved)
                  : Double.NEGATIVE_INFINITY)
          .isLessThan(top);
    }
  }

  /** The weighted mean is 4e-9 with σ = 8.9e-8, so the interval spans a factor of e^87. */
  @Test
  void aVastIntervalIsPrintedToFewDigits(@TempDir Path folder) {
    FisherResult fisher = fitFlat(folder, "20 3e-9 1e-7\n30 8e-9 2e-7\n");
    assertThat(FisherTables.estimates(fisher, fisher.forecast(), List.of()).rows().get(0))
        .last()
        .asString()
        .matches("\\[3\\.\\d\\de-28, 4\\.\\d\\de10]");
  }
}
