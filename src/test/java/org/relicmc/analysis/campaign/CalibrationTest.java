package org.relicmc.analysis.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.density.Density2D;
import org.relicmc.report.text.CalibrationText;
import org.relicmc.support.Workers;

/**
 * Each KS test has a false-alarm rate of 1e-3, and each coverage is held to 4 binomial errors: a
 * false alarm in 16,000.
 */
@Tag("slow")
class CalibrationTest {
  private static final String[] SMALL = {
    "data.band=[1e-3, 0.011]",
    "data.draw=gaussian",
    "sampler={ess: 200, walkers: 8, population: 64}"
  };

  private static Experiment small(String... changes) {
    return Runs.experiment(
        Stream.concat(Stream.of(SMALL), Stream.of(changes)).toArray(String[]::new));
  }

  private static Calibration calibrate(Experiment experiment, int count, boolean fromPrior) {
    Injections campaign = new Injections(experiment, count, fromPrior);
    return Calibration.of(campaign, new Workers(2).map(count, campaign::run).iterator());
  }

  @Test
  void ranksFromThePriorAreUniform() {
    Calibration calibration =
        calibrate(
            small("prior.alpha_t=Uniform(0, 0.03)", "prior.beta=Uniform(-2.05, -1.95)"), 300, true);
    assertThat(calibration.failed()).isZero();
    assertThat(calibration.parameters()).hasSize(3).allMatch(one -> one.ksPValue() > 1e-3);
  }

  @Test
  void aFormulaWithADefinedParameterCoversItsTruths() {
    Calibration calibration =
        calibrate(
            small(
                "signal={model: formula, h2_omega: 'peak * x^3 * (7/(4 + 3*x^2))^3.5', let: {x: f /"
                    + " f_peak}}",
                "define={peak: 10^log10_peak}",
                "prior={log10_peak: 'Uniform(-12.5, -10)', f_peak: 'LogUniform(2 mHz, 8 mHz)'}",
                "injection=",
                Runs.SINGLE,
                "data.channels=A",
                "data.band=[1e-3, 0.011]"),
            200,
            true);
    assertThat(calibration.failed()).isZero();
    assertThat(calibration.parameters())
        .hasSize(2)
        .allSatisfy(
            one -> {
              assertThat(one.ksPValue()).isGreaterThan(1e-3);
              assertThat(one.posteriorCoverage().get(0).value())
                  .isCloseTo(0.68, within(4 * Math.sqrt(0.68 * 0.32 / 200)));
            });
  }

  @Test
  void aLikelihoodWithTheWrongNoiseIsCaught() {
    Calibration calibration =
        calibrate(small(Runs.R_ONLY, "injection.noise_pos=1.3", "prior.noise_pos=1"), 100, true);
    assertThat(calibration.parameters().get(0).ksPValue()).isLessThan(1e-3);
  }

  @Test
  void theTrackingFilterFailsAndTheFixedOneDoesNot() {
    String[] integrated = {
      "prior={r: 'Uniform(0.02, 0.3)'}", Runs.INTEGRATED, "injection.alpha_t=0.01"
    };
    assertThat(calibrate(small(integrated), 100, true).parameters().get(0).ksPValue())
        .isGreaterThan(1e-3);
    Calibration.OfParameter tracking =
        calibrate(
                small(integrated[0], integrated[1], integrated[2], "data.filter=tracking"),
                100,
                true)
            .parameters()
            .get(0);
    assertThat(tracking.ksPValue()).isPositive().isLessThan(1e-20);
    assertThat(tracking.posteriorCoverage().get(1).value()).isLessThan(0.5);
  }

  @Test
  void intervalsCoverAFixedTruth() {
    Calibration.OfParameter r = calibrate(small(Runs.R_ONLY), 400, false).parameters().get(0);
    for (int k = 0; k < 2; k++) {
      double mass = Density2D.MASSES.get(k);
      double error = Math.sqrt(mass * (1 - mass) / 400);
      assertThat(r.posteriorCoverage().get(k).value()).isCloseTo(mass, within(4 * error));
      assertThat(r.fisherCoverage().get(k).value()).isCloseTo(mass, within(4 * error));
    }
    assertThat(r.bias().value()).isCloseTo(0, within(4 * r.bias().error()));
    assertThat(r.scatter().value()).isCloseTo(1, within(4 * r.scatter().error()));
  }

  @Test
  void aFailedRunIsARowThatCountsAsAMiss() {
    Injections campaign = new Injections(small("prior.n_t=Constraint(5, 6)"), 2, false);
    Campaign.Row row = campaign.run(0);
    assertThat(row.text("status")).isEqualTo("failed");
    assertThat(row.text("reason")).contains("constraints on n_t");
    Campaign.Row hit =
        new Campaign.Row(
            Map.of("status", "ok", "fisher", "ok", "r_rank", "0.5", "r_fisher_pull", "0"));
    Calibration calibration = Calibration.of(campaign, List.of(row, hit).iterator());
    assertThat(calibration.failed()).isEqualTo(1);
    assertThat(calibration.parameters().get(0).posteriorCoverage().get(0).value()).isEqualTo(0.5);
    assertThat(calibration.parameters().get(0).fisherCoverage().get(1).value()).isEqualTo(0.5);
  }

  @Test
  void aRowDependsOnlyOnTheSeedAndItsIndex() {
    assertThat(new Injections(small(), 5, true).run(3))
        .isEqualTo(new Injections(small(), 900, true).run(3))
        .isNotEqualTo(new Injections(small("seed=2"), 5, true).run(3));
    Injections used = new Injections(small("data.draw=exact"), 900, false);
    used.run(7);
    assertThat(used.run(3)).isEqualTo(new Injections(small("data.draw=exact"), 5, false).run(3));
  }

  @Test
  void aPerfectCoverageHasAnErrorAndAFixedTruthHasNoTestOfRanks() {
    Campaign.Row hit =
        new Campaign.Row(
            Map.of("status", "ok", "fisher", "ok", "r_rank", "0.5", "r_fisher_pull", "0"));
    Calibration calibration =
        Calibration.of(
            new Injections(small(Runs.R_ONLY), 30, false), Collections.nCopies(30, hit).iterator());
    // The beta posterior of 30 hits in 30 has a standard deviation of 0.030.
    assertThat(CalibrationText.table(calibration).rows().get(0))
        .startsWith("r", "no test", "1.00 ± 0.03");
  }
}
