package org.relicmc.analysis.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.data.Observation;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.NumberRows;
import org.relicmc.report.text.Warnings;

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
    try (OutputStream out = Files.newOutputStream(folder.resolve("c.csv"))) {
      Csv.write(Runs.experiment(empty).observe().get(0).table(), NumberRows.EXACT, out);
    }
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
    Observation.ClosedForm form =
        fit(FLAT, "injection=", "prior={omega_ref: 'LogUniform(1e-13, 1e-5)', alpha: 0}", data)
            .closedForms()
            .get(0);
    assertThat(form.estimate()).isCloseTo(-2.58297e-8, within(1e-13));
    assertThat(form.sigma()).isCloseTo(3.81265e-8, within(1e-13));
  }
}
