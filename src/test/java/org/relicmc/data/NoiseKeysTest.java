package org.relicmc.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.api.Session;
import org.relicmc.inference.likelihood.CompressedSum;
import org.relicmc.inference.likelihood.Compressor;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/** Factors on a triangle's two noises, and noise parameters that are defined. */
class NoiseKeysTest {
  private static final String RUN =
      """
      signal: {model: power-law, reference_frequency: 3 mHz}
      prior: {omega_ref: 'Uniform(0, 1e-9)'}
      injection: {omega_ref: 1e-11, alpha: 0}
      data: {estimator: single, source: noise-free, detector: {name: lisa}, duration: 1 yr, band: [1 mHz, 9 mHz]}
      """;
  private static final String WIDTH = "data.segment_width=0.5 mHz";
  private static final String POSITION = "data.detector.position_factor=";
  private static final String ACCELERATION = "data.detector.acceleration_factor=";
  private static final String KNOTS = POSITION + "{knots: [1 mHz, 3 mHz, 9 mHz]}";
  private static final String EXCESS = ACCELERATION + "1 + excess * (1e-3 / f)^2";

  private static Session run(String estimator, String... changes) {
    String keys =
        switch (estimator) {
          case "single" -> WIDTH + ";data.channels=[A, T]";
          case "means" -> WIDTH + ";data.segment_model=mean";
          case "segmented" -> WIDTH + ";data.estimator=segmented;data.periods=4";
          case "integrated" -> "data.estimator=integrated;data.periods=4";
          default -> WIDTH + ";data.estimator=" + estimator;
        };
    return Session.parse(
        RUN, Stream.concat(Stream.of(keys.split(";")), Stream.of(changes)).toArray(String[]::new));
  }

  /** S_n of LISA's A channel from its published formula, with a factor on each noise. */
  private static double noiseOfA(double f, double position, double acceleration) {
    double cos = Math.cos(2 * Math.PI * f * 2.5e9 / 299_792_458);
    double p = 225e-24 * (1 + Math.pow(2e-3 / f, 4));
    double a =
        9e-30
            * (1 + Math.pow(4e-4 / f, 2))
            * (1 + Math.pow(f / 8e-3, 4))
            / Math.pow(2 * Math.PI * f, 4);
    return (2 * (2 + cos) * p * position + 8 * (1 + cos + cos * cos) * a * acceleration) / 25e18;
  }

  @Test
  void dataAndSensitivityHoldTheTruthsFactorsOnTopOfItsLevels() {
    Session run =
        run(
            "single",
            "truth={detector: {position_factor: {knots: [1 mHz, 4 mHz], interpolation: linear},"
                + " acceleration_factor: 1 + x * f}}",
            "injection={omega_ref: 0, alpha: 0, ln_pos_2: 0.6, x: 100, noise_acc: 3}");
    DoubleUnaryOperator noise =
        f ->
            noiseOfA(f, Math.exp(0.6 * Math.min(1, Math.log(f / 1e-3) / Math.log(4))), 3 + 300 * f);
    Table table = run.observations().get(0).table();
    for (int i = 0; i < 16; i++) {
      assertThat(table.column("A")[i])
          .isCloseTo(noise.applyAsDouble(table.column("frequency")[i]), withinPercentage(1e-8));
    }
    Sensitivity curves = run.studies().sensitivities(5, 1).get(0).get();
    assertThat(curves.channels().get("A").noise()[1])
        .isCloseTo(noise.applyAsDouble(curves.hz()[1]), withinPercentage(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"single", "means", "segmented", "integrated"})
  void levelFactorsAndDefinedLevelsAreLevels(String estimator) {
    double[] point = {3e-11};
    Session levels = run(estimator, "injection.noise_pos=2", "injection.noise_acc=6");
    Session factors =
        run(
            estimator,
            KNOTS,
            "injection.ln_pos_*=" + Math.log(2),
            ACCELERATION + "1.5",
            "define={noise_acc: 4 * noise_pos}");
    assertThat(factors.snr(point)).isCloseTo(levels.snr(point), withinPercentage(1e-5));
    assertThat(factors.logLikelihood(point)).isCloseTo(levels.logLikelihood(point), within(1e-4));
  }

  @Test
  void aMeanOverASegmentHoldsANarrowLineOfTheNoise() {
    String line = POSITION + "1 + 30 * exp(-((f - 5.11e-3) / 4e-6)^2)";
    double excess =
        run("means", line, "data.channels=A").observations().get(0).table().column("A")[8]
            - run("means", "data.channels=A").observations().get(0).table().column("A")[8];
    assertThat(excess)
        .isCloseTo(
            noiseOfA(5.11e-3, 30 * Math.sqrt(Math.PI) * 4e-6 / 5e-4, 0), withinPercentage(0.1));
  }

  @Test
  void aCrossSpectrumOfTrianglesTakesItsErrorsFromTheFactors() {
    double[] faint = {1e-20};
    assertThat(run("cross-spectrum", POSITION + 4, ACCELERATION + 4).snr(faint))
        .isCloseTo(run("cross-spectrum").snr(faint) / 4, withinPercentage(1e-4));
  }

  /** For noise-free data, minus the Hessian of ln L at the truth is the Fisher matrix. */
  @ParameterizedTest
  @ValueSource(strings = {"single", "means", "segmented"})
  void theFisherMatrixIsTheCurvature(String estimator) {
    Session run =
        run(
            estimator,
            KNOTS,
            EXCESS,
            "define={noise_acc: noise_pos^2, ln_pos_3: tilt / 2}",
            "prior={noise_pos: 'Uniform(0, 2)', ln_pos_1: 'Uniform(-1, 1)', excess: 'Uniform(0,"
                + " 1)', tilt: 'Uniform(-1, 1)'}",
            "injection={omega_ref: 1e-11, alpha: 0, noise_pos: 0.4, ln_pos_1: 0.4, excess: 0.4,"
                + " tilt: 0.4}");
    double[][] fisher = run.fisher(Vectors.filled(4, 0.4));
    double step = 1e-3;
    for (int a = 0; a < 4; a++) {
      for (int b = 0; b <= a; b++) {
        double sum = 0;
        for (int corner = 0; corner < 4; corner++) {
          double[] point = Vectors.filled(4, 0.4);
          point[a] += corner < 2 ? step : -step;
          point[b] += corner % 2 == 0 ? step : -step;
          sum += (corner % 3 == 0 ? 1 : -1) * run.logLikelihood(point);
        }
        assertThat(-sum / (4 * step * step))
            .isCloseTo(fisher[a][b], within(1e-3 * Math.sqrt(fisher[a][a] * fisher[b][b])));
      }
    }
  }

  @Test
  void theCompressionFollowsKinksAtKnots() {
    Session run =
        run(
            "single",
            "data.segment_width=0.004 mHz",
            POSITION + "{knots: [1.3 mHz, 2.9 mHz, 7 mHz], interpolation: linear}",
            "prior={ln_pos_*: 'Gaussian(0, 1)'}",
            "injection.ln_pos_2=0.5");
    Experiment experiment = run.experiment();
    LikelihoodTerm term = experiment.terms(run.observations()).get(0);
    Compressor compressor = new Compressor(term.compressible().orElseThrow());
    IntFunction<double[]> near =
        k -> experiment.space().withFree(a -> (a == 1 ? 0.5 : 0) + 0.01 * Math.sin(k * (a + 1.0)));
    List<Compressor.Probe> probes =
        IntStream.range(1, 9).mapToObj(near).map(compressor::probe).toList();
    CompressedSum compressed =
        compressor.compress(compressor.probe(near.apply(0)), probes, Vectors.filled(8, 1e-3), 1);
    assertThat(compressed.rows().length).isLessThan(200);
    for (int k = 9; k < 20; k++) {
      assertThat(compressed.likelihood().at(near.apply(k)))
          .isCloseTo(term.evaluator().at(near.apply(k)), within(0.01));
    }
  }

  @Test
  void aSuffixSeparatesTwoDetectorsAndSharedKnotsMaySpanBothBands() {
    String set =
        "{estimator: single, source: noise-free, detector: {name: %s, acceleration_factor: 1 + x *"
            + " f, position_factor: {knots: [1 mHz, %s]}}, duration: 1 yr, band: [%s],"
            + " segment_width: 1 mHz}";
    String low = "data=[" + set.formatted("lisa", "9 mHz", "1 mHz, 4 mHz") + ", ";
    String apart =
        low.replace("4 mHz", "9 mHz")
            + set.formatted("taiji, noise_suffix: b", "5 mHz", "1 mHz, 9 mHz")
            + "]";
    assertThat(Session.parse(RUN, apart).experiment().model().names())
        .contains("ln_pos_2", "ln_pos_2_b", "x", "x_b");
    assertThat(
            Session.parse(RUN, low + set.formatted("lisa", "9 mHz", "4 mHz, 9 mHz") + "]")
                .experiment()
                .model()
                .names())
        .containsExactly(
            "omega_ref", "alpha", "noise_pos", "noise_acc", "ln_pos_1", "ln_pos_2", "x");
    assertThatThrownBy(
            () -> Session.parse(RUN, low + set.formatted("lisa", "8 mHz", "4 mHz, 9 mHz") + "]"))
        .hasMessageContaining("noise_suffix");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {knots: [1 mHz]}               | at least two knots
          {knots: [3 mHz, 2 mHz]}        | knots must ascend
          {knots: [2 mHz, 2e-3, 3 mHz]}  | 0.002 Hz is there twice
          {knots: [0, 3 mHz]}            | above 0
          {knots: [1 mHz, 10 mHz]}       | position_factor, the knot at 0.01 Hz lies outside
          [1 mHz, 3 mHz]                 | expected a formula, or knots
          1 - 200 * f                    | position_factor is negative, -0.05, at f = 0.00525 Hz
          0                              | position_factor is 0 at f
          1 + alpha                      | 'alpha', which is a parameter of the signal
          """)
  void refusesABadFactor(String factor, String cause) {
    assertThatThrownBy(() -> run("single", POSITION + factor))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void refusesWhatHasNoMeaningOrNoValue() {
    assertThatThrownBy(
            () -> run("cross-spectrum", "data.detector={name: lisa-taiji, orientation: p}", KNOTS))
        .hasMessageContaining("one kind of triangle");
    assertThatThrownBy(() -> run("single", "define={noise_acc: noise_pos - 2}"))
        .hasMessageContaining("'define' gives noise_acc = -1, which must be above 0");
    assertThatThrownBy(
            () -> run("single", EXCESS, "prior.excess=Uniform(0, 1)").studies().sensitivities(5, 1))
        .hasMessageContaining("needs a value for 'excess'");
  }

  @Test
  void aFactorThatIsNegativeInPartOfThePriorIsWarnedOfAndExcluded() {
    Session run = run("single", EXCESS, "prior={excess: 'Uniform(-3, 1)'}", "injection.excess=0");
    assertThat(run.warnings()).anyMatch(text -> text.contains("acceleration_factor is negative"));
    assertThat(run.logLikelihood(new double[] {-2})).isNaN();
  }

  @Test
  void aSeriesIsFiniteThoughItsFormulaFailsBeyondTheBand() {
    SeriesDraw draw = run("single", POSITION + "1 - 100 * f").studies().series().get(0).get();
    assertThat(Vectors.sum(draw.pieces().get()[1])).isFinite().isNotZero();
  }
}
