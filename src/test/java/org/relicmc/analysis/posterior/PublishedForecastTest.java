package org.relicmc.analysis.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.inference.density.Marginal;
import org.relicmc.report.text.Explanation;
import org.relicmc.report.text.FisherColumns;
import org.relicmc.report.text.ResultTables;

/**
 * One amplitude under 100 rows of σ = 1e-8: a Gaussian likelihood of σ = 1e-9 about the rows' mean.
 */
class PublishedForecastTest {
  @TempDir Path folder;

  private Posterior fit(double mean, String prior, String... more) {
    StringBuilder rows = new StringBuilder("frequency,c,sigma\n");
    for (int hz = 20; hz < 120; hz++) {
      rows.append(hz).append(',').append(mean + (hz % 2 == 0 ? 1e-8 : -1e-8)).append(",1e-8\n");
    }
    return Runs.posterior(
        Stream.concat(
                Stream.of(
                    "signal={model: power-law, reference_frequency: 25}",
                    "injection=",
                    "prior={alpha: 0, " + prior + "}",
                    "sampler.ess=8000",
                    "data={estimator: cross-spectrum, source: '"
                        + Runs.write(folder, "c.csv", rows.toString())
                        + "'}"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  /**
   * The ends of x⁶ at a 10% error are off by 0.6 of the half-width. A right end is ten Monte Carlo
   * errors within the tolerance, so false alarms are below 1e-9.
   */
  @Test
  void eachIntervalIsJudgedAndTheAdviceNamesThoseThatFail() {
    Posterior run =
        fit(
            1e-8,
            "omega_ref: 'Uniform(0, 1e-7)'",
            "define={twice: 2 * omega_ref, sixth: (omega_ref / 1e-8)^6}");
    assertThat(run.comparison().verdict()).isEqualTo("agrees");
    assertThat(run.published().names(PublishedForecast.Interval::holds))
        .containsExactly("omega_ref", "twice");
    PublishedForecast.Interval sixth = run.published().intervals().get(2);
    assertThat(sixth.fisher()[0]).isCloseTo(1 - 1.96 * 0.6, withinPercentage(0.1));
    assertThat(Explanation.of(run).get(2))
        .contains("for sixth quote only the sampled interval")
        .doesNotContain("twice");
    assertThat(ResultTables.constraints(run.summary(), run).rows())
        .filteredOn(row -> String.join(" ", row).contains("†"))
        .extracting(row -> row.get(0))
        .containsExactly("sixth*");
  }

  /** Weights of 1 and 4 give (10 + 4·11)/5 = 10.8, with σ = 1/√5. */
  @Test
  void aGaussianPriorMovesTheCentreAndItsForecastIsJudgedFirst() {
    Posterior run = fit(1e-8, "omega_ref: 'TruncatedGaussian(1.1e-8, 5e-10, 0, 1e-7)'");
    FisherResult published = run.published().fisher();
    assertThat(published.estimate()[0]).isCloseTo(1.08e-8, withinPercentage(0.01));
    assertThat(published.sigma()[0]).isCloseTo(1e-9 / Math.sqrt(5), withinPercentage(0.01));
    assertThat(run.comparison().verdict()).isEqualTo("disagrees");
    assertThat(run.published().intervals()).allMatch(PublishedForecast.Interval::holds);
    assertThat(Explanation.of(run).get(1))
        .startsWith("The Fisher forecast with the Gaussian priors holds");
    assertThat(FisherColumns.notes(run)).anyMatch(note -> note.startsWith("'Gaussian priors'"));
  }

  @Test
  void aConstraintThatNoSampleNearsLeavesALimit() {
    Posterior run =
        fit(
            0,
            "omega_ref: 'Uniform(0, 1e-6)', twice: 'Constraint(0, 1e-7)'",
            "define={twice: 2 * omega_ref}");
    assertThat(run.limits().ends("omega_ref")).isEqualTo(new Marginal.Ends(false, true));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1e-9, -1e-14, 1e-18})
  void anEstimateAtOrBelowZeroHasNoVastFactor(double mean) {
    Posterior run = fit(mean, "omega_ref: 'LogUniform(1e-13, 1e-6)'", "sampler.ess=500");
    assertThat(ResultTables.constraints(run.summary(), run).rows().get(0))
        .noneMatch(cell -> cell.contains("e^"));
  }
}
