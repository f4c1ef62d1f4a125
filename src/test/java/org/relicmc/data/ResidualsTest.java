package org.relicmc.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.model.Truth;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** The standardised residuals of simulated data have the moments and the slopes that they state. */
class ResidualsTest {
  private static final String FEW_MODES =
      "data={estimator: segmented, source: simulated, detector: lisa, duration: 4e5 s, periods: 4,"
          + " band: [1e-3, 3e-3], segment_width: 2e-5}";

  private static Experiment experiment(String changes) {
    return Runs.experiment(("data.band=[0.9, 1];" + changes).split(";"));
  }

  private static List<ResidualSeries> residuals(Experiment experiment, Observation data) {
    return data.likelihood(experiment.model()).get(0).residualsAt(experiment.truth().array());
  }

  @Test
  void withACalibrationErrorTheirSquaresAreThoseAtTheBestFactorPlusItsPrior() {
    Experiment experiment = experiment(Runs.CROSS + ";data.calibration_error=0.2");
    LikelihoodTerm term = Runs.terms(experiment).get(0);
    double[] values = experiment.truth().array();
    double[] residuals = term.residualsAt(values).get(0).residuals();
    assertThat(ArrayMath.dot(residuals, residuals))
        .isCloseTo(residuals.length - 2 * term.curvature().orElseThrow().at(values), within(1e-8));
  }

  /** Each mean is held to 5 of its standard errors: a false alarm in 1e4 for all together. */
  private static void assertMeanIsZero(List<double[]> draws, String what) {
    double[] all = draws.stream().flatMapToDouble(Arrays::stream).toArray();
    assertThat(Vectors.mean(all))
        .as(what)
        .isCloseTo(0, within(5 * Math.sqrt(Vectors.variance(all) / all.length)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FEW_MODES,
        FEW_MODES + ";injection.r=1e3",
        Runs.SINGLE + ";data.duration=1e4 s",
        Runs.CROSS
      })
  void theyAreStandardAndUncorrelated(String changes) {
    Experiment experiment = experiment(changes);
    Simulator simulator = experiment.dataSets().get(0).measurement().simulator().orElseThrow();
    UniformRandomProvider random = new Seed(1).stream();
    List<List<ResidualSeries>> draws =
        Stream.generate(() -> residuals(experiment, simulator.simulate(experiment.truth(), random)))
            .limit(200)
            .toList();
    for (int k = 0; k < draws.get(0).size(); k++) {
      int index = k;
      List<ResidualSeries> series = draws.stream().map(draw -> draw.get(index)).toList();
      assertMeanIsZero(series.stream().map(ResidualSeries::residuals).toList(), "mean");
      assertMeanIsZero(
          series.stream().map(one -> Vectors.map(one.residuals(), r -> r * r - 1)).toList(),
          "variance");
      assertMeanIsZero(
          series.stream()
              .map(
                  one ->
                      Vectors.of(
                          one.positions().length,
                          i -> Math.pow(one.residuals()[i], 3) - one.skewness()[i]))
              .toList(),
          "skewness");
    }
    if (draws.get(0).size() == 2) {
      assertMeanIsZero(
          draws.stream()
              .map(
                  both ->
                      Vectors.of(
                          both.get(0).positions().length,
                          i -> both.get(0).residuals()[i] * both.get(1).residuals()[i]))
              .toList(),
          "covariance");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FEW_MODES,
        FEW_MODES + ";injection.r=1e3",
        Runs.SINGLE,
        Runs.INTEGRATED,
        Runs.CROSS + ";data.calibration_error=0.2"
      })
  void aSlopeIsWhatASmallChangeOfTheTruthLeaves(String changes) {
    Experiment experiment = experiment(changes);
    double[] moved = experiment.truth().array();
    double step = 1e-5 * moved[0];
    moved[0] += step;
    Simulator simulator = experiment.dataSets().get(0).measurement().simulator().orElseThrow();
    for (ResidualSeries series :
        residuals(experiment, simulator.noiseFree(Truth.of(experiment.model(), moved)))) {
      double[] expected = Vectors.times(step, series.slope().apply(0));
      double size = Math.sqrt(ArrayMath.dot(expected, expected));
      assertThat(size).isGreaterThan(1e-9);
      assertThat(series.residuals()).containsExactly(expected, within(1e-2 * size));
    }
  }
}
