package org.relicmc.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.detector.Pair;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

class SimulationTest {
  private static final int DRAWS = 20_000;

  /** One segment of three modes in one period, where the signal is about as strong as the noise. */
  private static Experiment oneSegment(String... more) {
    List<String> base =
        List.of(
            "data.band=[3e-3, 3.1e-3]",
            "data.segment_width=1e-4",
            "data.periods=1",
            "data.duration=3e4",
            "injection.r=0.3");
    return Runs.experiment(Stream.concat(base.stream(), Stream.of(more)).toArray(String[]::new));
  }

  private static double[] simulated(Experiment experiment) {
    UniformRandomProvider random = new Seed(1).stream();
    return Vectors.of(
        DRAWS,
        i ->
            experiment
                .dataSets()
                .get(0)
                .measurement()
                .simulator()
                .orElseThrow()
                .simulate(experiment.truth(), random)
                .table()
                .column("mean")[0]);
  }

  /** Z = Σ Δf Re(s1* s2), with each complex amplitude drawn from the pair's covariance. */
  private static double[] fromModes(Experiment experiment) {
    double[] hz = {3.05e-3};
    Pair pair = Runs.detector(experiment).network().pair(hz);
    double strainPower =
        experiment.signal().omega(experiment.truth().array(), hz)[0]
            * experiment.signal().cosmology().strainPowerPerOmega(hz[0]);
    double own = (pair.first().noise()[0] + pair.first().response()[0] * strainPower) / 4;
    double shared = pair.crossResponse()[0] * strainPower / 4;
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(2).stream());
    return Vectors.of(
        DRAWS,
        i ->
            Vectors.sum(
                Vectors.of(
                    6,
                    part -> {
                      double first = Math.sqrt(own) * normal.sample();
                      return first
                          * (shared / own * first
                              + Math.sqrt(own - shared * shared / own) * normal.sample());
                    })));
  }

  private static double pValue(double[] first, double[] second) {
    KolmogorovSmirnovTest test = new KolmogorovSmirnovTest();
    return test.approximateP(
        test.kolmogorovSmirnovStatistic(
            Vectors.map(first, z -> z * 1e40), Vectors.map(second, z -> z * 1e40)),
        DRAWS,
        DRAWS);
  }

  /** A two-sample KS test, with a false-alarm rate of 1e-4. */
  @ParameterizedTest
  @ValueSource(strings = {"two-triangles", "one-triangle"})
  void exactDrawsFollowSumsOfFourierModes(String pair) {
    Experiment experiment = oneSegment("data.detector={name: lisa-5gm, pair: " + pair + "}");
    assertThat(pValue(simulated(experiment), fromModes(experiment))).isGreaterThan(1e-4);
  }

  @Test
  void gaussianDrawsFailThatTest() {
    Experiment experiment = oneSegment("data.draw=gaussian");
    assertThat(pValue(simulated(experiment), fromModes(experiment))).isLessThan(1e-4);
  }

  /** The mean misfit is held to 4.5 standard errors of its own scatter: a false alarm in 1e5. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "data.draw=exact",
        "data.draw=gaussian",
        "injection.r=1e9",
        Runs.SINGLE,
        Runs.CROSS,
        Runs.INTEGRATED
      })
  void simulatedDataHaveTheModelsMoments(String change) {
    Experiment experiment = Runs.experiment("data.band=[0.9, 1]", change);
    UniformRandomProvider random = new Seed(3).stream();
    double[] misfits =
        Vectors.of(
            60,
            i -> {
              LikelihoodTerm factor =
                  experiment
                      .dataSets()
                      .get(0)
                      .measurement()
                      .simulator()
                      .orElseThrow()
                      .simulate(experiment.truth(), random)
                      .likelihood(experiment.model())
                      .get(0);
              return Vectors.mean(
                  factor.residuals().orElseThrow().misfit(experiment.truth().array()));
            });
    assertThat(Vectors.mean(misfits))
        .isCloseTo(0, within(4.5 * Math.sqrt(Vectors.variance(misfits) / 59)));
  }
}
