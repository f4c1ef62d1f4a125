package org.relicmc.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.data.crossspectrum.CrossSpectrum;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.likelihood.CompressedSum;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Vectors;

class LikelihoodTest {
  private static final String ALL_FREE =
      "prior={r: 'LogUniform(1e-3, 1)', alpha_t: 'Uniform(0, 0.04)', noise_pos: 'Uniform(0.5, 2)',"
          + " noise_acc: 'Uniform(0.5, 2)'}";

  static Stream<List<String>> designs() {
    return Stream.of(
        List.of(ALL_FREE, Runs.SIMULATED),
        List.of(ALL_FREE, Runs.SINGLE),
        List.of(Runs.CROSS),
        List.of(ALL_FREE, Runs.INTEGRATED),
        List.of(ALL_FREE, Runs.INTEGRATED, "data.filter=tracking"));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theScoreIsTheGradientOfTheLikelihood(List<String> design) {
    Experiment experiment = Runs.experiment(design.toArray(new String[0]));
    ParameterSpace space = experiment.space();
    List<LikelihoodTerm> terms = Runs.terms(experiment);
    int d = space.dimension();
    double[] x = Closeness.shifted(space.coordinates(experiment.truth().array()), 0, 0.05);
    double[] score = new double[d];
    double[][] fisher = new double[d][d];
    terms.forEach(
        f ->
            f.curvature()
                .orElseThrow()
                .addDerivatives(space.free(), space.values(x), score, fisher));
    LogLikelihood direct = LikelihoodTerm.product(terms);
    for (int a = 0; a < d; a++) {
      double step = 0.01 / Math.sqrt(fisher[a][a]);
      double slope = Closeness.slope(y -> direct.at(space.values(y)), x, a, step);
      assertThat(score[a]).isCloseTo(slope, within(1e-3 * Math.sqrt(fisher[a][a])));
    }
  }

  /** For noise-free data at the injection, the Fisher matrix is exactly the curvature. */
  @ParameterizedTest
  @MethodSource("designs")
  void theFisherMatrixIsTheCurvatureOfTheLikelihood(List<String> design) {
    Experiment experiment =
        Runs.experiment(
            Stream.concat(design.stream(), Stream.of("data.source=noise-free"))
                .toArray(String[]::new));

    ParameterSpace space = experiment.space();
    List<LikelihoodTerm> terms = Runs.terms(experiment);
    double[] x = space.coordinates(experiment.truth().array());
    double[][] fisher = new NewtonRaphson(space, terms).matrixAt(x).information();
    ToDoubleFunction<double[]> logLikelihood =
        point -> LikelihoodTerm.product(terms).at(space.values(point));
    double[][] curvature =
        Closeness.curvature(
            logLikelihood, x, Vectors.of(x.length, a -> 0.02 / Math.sqrt(fisher[a][a])));
    for (int a = 0; a < x.length; a++) {
      for (int b = 0; b <= a; b++) {
        assertThat(fisher[a][b])
            .isCloseTo(curvature[a][b], within(2e-3 * Math.sqrt(fisher[a][a] * fisher[b][b])));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theSumsThatAreCompressedEqualTheDirectLikelihood(List<String> design) {
    Experiment experiment = Runs.experiment(design.toArray(new String[0]));
    double[] values = experiment.truth().array();
    values[0] = 0.13;
    for (LikelihoodTerm factor : Runs.terms(experiment)) {
      assertThat(CompressedSum.whole(factor.compressible().orElseThrow()).likelihood().at(values))
          .isCloseTo(factor.evaluator().at(values), within(1e-6));
    }
  }

  /** The normalised density of periods of different lengths, summed one period at a time. */
  @Test
  void periodsOfAnyLengthReduceToOneDatum(@TempDir Path folder) {
    double[] durations = {1e4, 3e4, 2.5e3, 8e4};
    double[] c = {0.2, -0.1, 0.05, 0.9};
    Path file =
        Runs.write(
            folder,
            "c.csv",
            "duration,c\n"
                + IntStream.range(0, 4)
                    .mapToObj(i -> durations[i] + "," + c[i] + "\n")
                    .collect(Collectors.joining()));
    Experiment experiment =
        Runs.experiment(
            Runs.INTEGRATED,
            "data.source=" + file,
            "data.periods=",
            "data.duration=",
            "injection.alpha_t=0.01");
    double total = Vectors.sum(durations);
    // With the optimal filter, μ = SNR² / (2 × 0.3) and v = (5/3) μ.
    double meanPerSecond = Math.pow(Detectability.of(experiment, 1).snr(), 2) / 0.6 / total;
    double expected = 0;
    for (int i = 0; i < 4; i++) {
      double variance = 5.0 / 3 * meanPerSecond * durations[i];
      expected -=
          (Math.log(2 * Math.PI * variance)
                  + Math.pow(c[i] - meanPerSecond * durations[i], 2) / variance)
              / 2;
    }
    LikelihoodTerm factor = Runs.terms(experiment).get(0);
    assertThat(factor.evaluator().at(experiment.truth().array()) + factor.normalisation())
        .isCloseTo(expected, within(1e-6));
  }

  @Test
  void theCalibrationFactorIsIntegratedOut() {
    Experiment plain = Runs.experiment(Runs.CROSS, "injection.alpha_t=0.011");
    Observation observed = plain.observe().get(0);
    CrossSpectrum calibrated =
        new CrossSpectrum(
            observed.table().column("frequency"), observed.table().column("sigma"), 67.8, 0.15);
    LogLikelihood marginal =
        calibrated
            .observe(observed.table().column("c"))
            .likelihood(plain.model())
            .get(0)
            .evaluator();
    LogLikelihood exact = observed.likelihood(plain.model()).get(0).evaluator();
    double[] factor = Vectors.linear(0.01, 1.99, 4001);
    double[] terms =
        Vectors.map(
            factor,
            k -> exact.at(new double[] {0.1 * k, -2.016, 0.011}) - Math.pow((k - 1) / 0.15, 2) / 2);
    double expected =
        Vectors.logMeanExp(terms)
            + Math.log(4001 * (factor[1] - factor[0]) / Math.sqrt(2 * Math.PI) / 0.15);
    assertThat(marginal.at(new double[] {0.1, -2.016, 0.011})).isCloseTo(expected, within(1e-6));
  }

  /** A segment far above the noise has v ∝ r², so ln L follows from n and k alone. */
  @Test
  void smallDifferencesSurviveFarAboveTheNoise() {
    Experiment experiment = Runs.experiment("injection.r=1e12", "data.detector.overlap=computed");
    LikelihoodTerm factor = Runs.terms(experiment).get(0);
    double[] up = experiment.truth().array();
    up[0] *= 1 + 1e-4;
    double ratio = 1 / (1 + 1e-4);
    double expected = 0;
    for (int i = 0; i < factor.residuals().orElseThrow().data().size(); i++) {
      double signalToNoise =
          Math.pow(factor.residuals().orElseThrow().data().mean()[i], 2)
              / factor.residuals().orElseThrow().data().scatter()[i];
      expected -=
          50 * (-2 * Math.log(ratio) + ratio * ratio - 1 + signalToNoise * Math.pow(1 - ratio, 2));
    }
    LogLikelihood direct = factor.evaluator();
    assertThat(direct.at(up) - direct.at(experiment.truth().array()))
        .isCloseTo(expected, within(1e-5))
        .isLessThan(-1e-3);
  }
}
