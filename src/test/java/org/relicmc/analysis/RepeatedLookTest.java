package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** The shortcuts of a campaign, against the long way on the same data. */
class RepeatedLookTest {
  private static ObservedExperiment repeated(String... changes) {
    Experiment first = Runs.experiment(changes);
    Experiment second = first.with(new Seed(2));
    return new ObservedExperiment(first).repeated(second, second.observeInCampaign());
  }

  private static double error(ObservedExperiment observed) {
    List<double[]> values =
        Arrays.stream(observed.pilot().population()).map(observed.space()::values).toList();
    double[] direct = LikelihoodTerm.product(observed.terms()).atEach(values);
    double[] compressed = observed.pilot().target().likelihood().get().atEach(values);
    return Vectors.max(Vectors.of(direct.length, i -> Math.abs(compressed[i] - direct[i])));
  }

  @ParameterizedTest
  @ValueSource(strings = {Runs.SIMULATED, Runs.SINGLE, Runs.CROSS})
  void thePanelsOfOneDrawOfTheNoiseServeAnotherAndCanBeRefined(String data) {
    ObservedExperiment observed = repeated(data);
    Pilot pilot = observed.pilot();
    assertThat(pilot.likelihood().nodes()).isLessThan(pilot.likelihood().terms() / 4);
    double before = error(observed);
    assertThat(before).isLessThan(PosteriorRun.ALLOWED_ERROR);
    pilot
        .likelihood()
        .refine(
            Arrays.stream(pilot.population()).limit(16).map(observed.space()::values).toList(),
            100);
    assertThat(error(observed)).isLessThan(1e-3);
  }

  /**
   * The first has its maximum beyond the prior, the second within it, and the third has no signal
   * to find.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {"injection.r=0.1", Runs.R_ONLY, "injection={r: 1e-3, beta: -2.2, alpha_t: -0.02}"})
  void theMaximumAloneIsThatOfTheWholeFit(String change) {
    ObservedExperiment observed = repeated(Runs.SIMULATED, change);
    FisherResult whole = FisherResult.of(observed);
    FisherResult alone = FisherResult.ofMaximum(observed);
    assertThat(alone.fit().outcome()).isEqualTo(whole.fit().outcome());
    double[] sigma = Matrices.sigmas(whole.fit().matrix().covariance());
    for (int a = 0; a < sigma.length; a++) {
      assertThat(alone.fit().point()[a])
          .isCloseTo(whole.fit().point()[a], within(Double.isNaN(sigma[a]) ? 0 : 1e-3 * sigma[a]));
    }
  }
}
