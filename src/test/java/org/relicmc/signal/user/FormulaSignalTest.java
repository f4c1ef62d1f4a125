package org.relicmc.signal.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.DetectableRanges;
import org.relicmc.analysis.forecast.DefinedForecast;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.api.Session;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Workers;

class FormulaSignalTest {
  private static final double[] HZ = {2e-4, 3e-3, 0.04};

  static Session run(String signal, String prior, String injection, String... more) {
    return Runs.file(
        Stream.concat(
                Stream.of(
                    "signal=" + signal,
                    "prior={" + prior + "}",
                    "injection={" + injection + "}",
                    Runs.SINGLE,
                    "data.channels=A",
                    "data.source=noise-free"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  static String formula(String omega) {
    return "{model: formula, omega: '" + omega + "'}";
  }

  private static double[] omega(String signal, String injection, double... hz) {
    Experiment experiment = run(signal, "", injection).experiment();
    return experiment.signal().omega(experiment.truth().array(), hz);
  }

  static FisherResult fisher(Session run) {
    return FisherResult.of(new ObservedExperiment(run.experiment()));
  }

  @Test
  void theThreeQuantitiesAreConvertedToOmega() {
    assertClose(
        omega("{model: formula, h2_omega: h^2 * a}", "a: 1e-12", HZ),
        Vectors.filled(3, 1e-12),
        1e-14);
    double hubble = 67.8e3 / 3.0856775814913673e22;
    assertClose(
        omega("{model: formula, characteristic_strain: a}", "a: 1e-21", HZ),
        Vectors.map(HZ, f -> 2 * Math.pow(Math.PI * f * 1e-21 / hubble, 2) / 3),
        1e-12);
  }

  @Test
  void aRestatedModelHasTheSameLikelihoodAndFisherMatrix() {
    String prior =
        "omega_peak: 'LogUniform(1e-13, 1e-9)', peak_frequency: 'LogUniform(1 mHz, 20 mHz)',"
            + " peak_width: 'Uniform(0.1, 1)'";
    String truth = "omega_peak: 1e-11, peak_frequency: 4 mHz, peak_width: 0.4";
    Session restated =
        run(formula("omega_peak * exp(-log(f/peak_frequency)^2 / (2*peak_width^2))"), prior, truth);
    Session builtIn = run("log-normal", prior, truth);
    double[] elsewhere = {3e-11, 2e-3, 0.2, 1, 1};
    assertClose(
        LikelihoodTerm.product(Runs.terms(restated.experiment())).at(elsewhere),
        LikelihoodTerm.product(Runs.terms(builtIn.experiment())).at(elsewhere),
        1e-10);
    assertClose(fisher(restated).sigma(), fisher(builtIn).sigma(), 1e-5);
    assertClose(
        Detectability.limit(restated.experiment(), "omega_peak", 5).value(),
        Detectability.limit(builtIn.experiment(), "omega_peak", 5).value(),
        1e-8);
  }

  /** From Saikawa and Shirai's fit at 0.2 GeV, and an independent integration at 3 nHz. */
  @ParameterizedTest
  @CsvSource({
    "g_rho, 0.2, 39.9418",
    "g_s, 0.2, 37.4586",
    "entry_frequency, 0.2, 4.60405e-9",
    "transfer, 3e-9, 10.974e-7"
  })
  void theFunctionsOfCosmologyHaveTheirValuesAndDerivatives(
      String function, double argument, double expected) {
    Experiment experiment = run(formula(function + "(x)"), "", "x: " + argument).experiment();
    Signal.Evaluator evaluator = experiment.signal().at(HZ);
    double[] out = new double[HZ.length];
    evaluator.omega(experiment.truth().array(), out);
    assertClose(out[0], expected, 1e-3);
    evaluator.derivative(0, out);
    assertClose(
        out[0],
        Closeness.slope(
            v -> experiment.signal().omega(v, HZ)[0],
            experiment.truth().array(),
            0,
            1e-5 * argument),
        1e-5);
  }

  @Test
  void anUnknownNameIsALikelyTypo() {
    String signal = formula("a * (f/1e-3)^alpah");
    assertThatThrownBy(() -> run(signal, "alpha: 'Uniform(0, 1)'", "a: 1e-12"))
        .hasMessageContainingAll("column 14", "'alpah'", "typo", "did you mean 'alpha'");
    assertThatThrownBy(() -> run(signal, "a: 'Uniform(0, 1e-11)'", "").sampling(Workers.ONE))
        .hasMessageContainingAll("column 14", "typo");
    assertThatThrownBy(() -> run("{model: formula, omega: a*x, let: {x: 2*y, y: f}}", "", "a: 1"))
        .hasMessageContainingAll("let.x", "column 3", "before it is defined");
  }

  @Test
  void aSpectrumThatFailsIsReportedWithItsParametersAndFrequency() {
    String signal = formula("1e-12 * (1 - b*f)");
    assertThatThrownBy(() -> run(signal, "", "b: 100"))
        .hasMessageContainingAll("negative", "f = 0.01005 Hz", "b = 100");
    assertThatThrownBy(() -> run(formula("sqrt(b - f)"), "", "b: 0.01"))
        .hasMessageContainingAll("not finite", "f = 0.01005 Hz", "b = 0.01");
    assertThatThrownBy(() -> run(signal, "b: 'Uniform(50, 60)'", ""))
        .hasMessageContaining("each of 256 draws");
    Session partly = run(signal, "b: 'Uniform(0, 40)'", "b: 1");
    assertThat(partly.warnings())
        .singleElement()
        .asString()
        .contains("negative", " Hz, for b = ", "of 256 draws");
    assertThatThrownBy(
            () ->
                partly
                    .experiment()
                    .injecting(Truth.of(partly.experiment().model(), new double[] {30, 1, 1}))
                    .observe())
        .hasMessageContaining("b = 30");
    assertThat(
            run(signal, "b: 'Uniform(0, 40)', c: 'Constraint(0, 40)'", "b: 1", "define={c: 2*b}")
                .warnings())
        .isEmpty();
  }

  /** The formula overflows far above the limit, and the amplitude is no plain factor. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"(10^x)^2 * (f < 0.01) | -6", "(x + 1e-14) * (f < 0.01) | 1e-12"})
  void anyParameterCanBeSolvedFor(String omega, double start) {
    Experiment experiment = run(formula(omega), "", "x: " + start).experiment();
    List<DetectableRanges.Range> ranges =
        DetectableRanges.of(experiment, "x", experiment.truth(), 5).known();
    assertThat(ranges).singleElement().matches(range -> range.high() == Double.POSITIVE_INFINITY);
    assertClose(Runs.snr(experiment, new double[] {ranges.get(0).low(), 1, 1}), 5, 1e-7);
  }

  @Test
  void aDefinedParameterHasTheErrorsOfTheChainRule() {
    String signal = "{model: power-law, reference_frequency: 3e-3}";
    FisherResult plain =
        fisher(
            run(
                signal,
                "omega_ref: 'LogUniform(1e-13, 1e-9)', alpha: 'Uniform(-2, 2)'",
                "omega_ref: 1e-11, alpha: 0.5"));
    FisherResult defined =
        fisher(
            run(
                signal,
                "x: 'Uniform(-13, -9)', gamma: 'Uniform(3, 7)'",
                "x: -11, gamma: 4.5",
                "define={omega_ref: 10^x, alpha: 5 - gamma, sum: x + alpha}"));
    double ofX = plain.sigma()[0] / 1e-11 / Math.log(10);
    double ofAlpha = plain.sigma()[1];
    assertClose(defined.sigma(), new double[] {ofX, ofAlpha}, 1e-4);
    Forecast derived = DefinedForecast.of(defined).linear();
    assertClose(derived.centre(), new double[] {1e-11, 0.5, -10.5}, 1e-4);
    assertClose(
        Vectors.of(3, derived::sigma),
        new double[] {
          plain.sigma()[0],
          ofAlpha,
          Math.sqrt(ofX * ofX + ofAlpha * ofAlpha + 2 * plain.correlation()[0][1] * ofX * ofAlpha)
        },
        1e-4);
    assertClose(derived.correlation(0, 1), plain.correlation()[0][1], 1e-4);
  }

  /**
   * The data say nothing, so a + b has the triangular density, cut at 1. 4.5 errors: 1 false alarm
   * in 100,000.
   */
  @Test
  void aDerivedQuantityTakesAConstraint() {
    Posterior posterior =
        Runs.posterior(
            "signal=" + formula("1e-25 * (a + b)"),
            "prior={a: 'Uniform(0, 1)', b: 'Uniform(0, 1)', sum: 'Constraint(0, 1)'}",
            "injection={a: 0.1, b: 0.1}",
            "define={sum: a + b, twice: 2*h}");
    double[] sum = posterior.summary().samples().column("sum").orElseThrow().values();
    assertThat(Vectors.max(sum)).isLessThan(1);
    assertThat(Vectors.mean(sum)).isCloseTo(2.0 / 3, within(4.5 * Math.sqrt(1.0 / 18 / 2000)));
    assertThat(posterior.result().derived().constants())
        .containsEntry("twice", 2 * 0.6779999999999999);
    assertThat(posterior.evidence().bayesFactor().logValue()).isCloseTo(0, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {r: 10^x} | r: 0.1 | | 'define' sets it
          {r: 10^x} | x: -1 | r: 0.1 | can only have a Constraint
          {r: x} | x: -1 | | 'define' gives r = -1
          {r: x} | | "x: 'Uniform(-1, 1)'" | narrow the prior
          {r: 2*r} | | | before it is defined
          {y: r*f} | r: 0.1 | | is the frequency
          {noise_pos: r} | r: 0.1 | | which is a parameter of the signal
          {y: omega_band} | r: 0.1 | | band_frequency
          {n_t: r, beta: r} | r: 0.1 | | n_t
          """)
  void aDefinitionThatCannotHoldIsRefused(
      String define, String injection, String prior, String message) {
    assertThatThrownBy(
            () ->
                run(
                    "relic",
                    "alpha_t: 0, " + Objects.toString(prior, ""),
                    (define.contains("beta") ? "" : "beta: -2, ") + Objects.toString(injection, ""),
                    "define=" + define))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  /** The general form of the two templates, for (n1, n2, n3, a1, a2) and breaks at 1 and 5 mHz. */
  private static double doubleBroken(double f, double... n) {
    return Math.pow(f / 1e-3, n[0])
        * Math.pow(1 + Math.pow(f / 1e-3, n[3]), (n[1] - n[0]) / n[3])
        * Math.pow(1 + Math.pow(f / 5e-3, n[4]), (n[2] - n[1]) / n[4]);
  }

  @Test
  void theShippedTemplatesAreTheirPublishedForms() {
    double unit = 1e-10 / 0.678 / 0.678;
    String breaks = "log10_h2_omega_X: -10, log10_f1_X: -3, log10_f2_X: log10(5e-3)";
    assertClose(
        omega("signals/sound-waves.yaml", breaks.replace("X", "sw"), HZ),
        Vectors.map(
            HZ, f -> unit * doubleBroken(f, 3, 1, -3, 2, 4) / doubleBroken(5e-3, 3, 1, -3, 2, 4)),
        1e-10);
    assertClose(
        omega("signals/turbulence.yaml", breaks.replace("X", "turb"), HZ),
        Vectors.map(
            HZ,
            f ->
                unit
                    * doubleBroken(f, 3, 1, -8.0 / 3, 4, 2.15)
                    / doubleBroken(5e-3, 3, 1, -8.0 / 3, 4, 2.15)),
        1e-10);
    assertClose(
        omega("signals/bubble-collisions.yaml", "log10_h2_omega_b: -10, log10_f_b: -3", HZ),
        omega(
            "broken-power-law",
            "omega_break: "
                + unit
                + ", break_frequency: 1e-3, alpha_low: 2.4, alpha_high: -2.4, smoothness: 1/1.2",
            HZ),
        1e-10);
    // At s = 1 the bracket is π² + (ln 3 − 4)², and at s = 1.5 it has no π².
    double[] induced =
        omega(
            "signals/scalar-induced.yaml",
            "log10_A_zeta: -3, log10_f_star: -3",
            1e-3,
            1.5e-3,
            2.1e-3);
    double today = 24 * 6.792e-7 * 1e-6 / 0.678 / 0.678 * 3 / 64;
    assertClose(
        induced,
        new double[] {
          today * 0.5625 * (Math.PI * Math.PI + Math.pow(Math.log(3) - 4, 2)),
          today * 2.25 * Math.pow(0.4375 * 4.75 * (4.75 * Math.log(27.0 / 11) - 4), 2),
          0
        },
        1e-3);
  }
}
