package org.relicmc.signal;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.io.text.Labels;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/** What every model in the register of signals must do. */
class SignalContractTest {
  private static final double[] HZ = {1e-4, 7e-4, 3e-3, 0.02, 25};

  /** For each model, its keys and then typical values, in every form that it can take. */
  private static final Map<String, List<String>> EXAMPLES =
      Map.ofEntries(
          entry(
              "relic",
              List.of(
                  "| r: 0.1, beta: -2.016, alpha_t: 0.016",
                  "band_frequency: 3e-3, cutoff_frequency: 100 | r: 0.1, n_t: 0.2, alpha_t: -0.001",
                  "tilt: consistency | r: 0.1, alpha_t: 0.002",
                  "transfer: evolved, cutoff_frequency: 100, lowest_frequency: 1e-9 | r: 0.1, n_t:"
                      + " 0.2, alpha_t: 0.001",
                  "transfer: evolved, reheating: sudden | r: 0.1, n_t: 0.2, alpha_t: 0.001,"
                      + " reheating_temperature: 5e4, reheating_w: 0.1",
                  "transfer: evolved, reheating: decay, tilt: consistency | r: 0.1, alpha_t: 0.001,"
                      + " reheating_temperature: 5e4")),
          entry(
              "spline",
              List.of(
                  "knots: [1 mHz, 1.3 mHz, 2 mHz] | log10_omega_1: -11, log10_omega_2: -10.5,"
                      + " log10_omega_3: -11.2",
                  "knots: [1 mHz, 1.3 mHz, 2 mHz], interpolation: linear | log10_omega_1: -11,"
                      + " log10_omega_2: -10.5, log10_omega_3: -11.2")),
          entry("strain-power-law", List.of("| log10_A: -14.6, gamma: 4.3")),
          entry("power-law", List.of("reference_frequency: 1e-3 | omega_ref: 1e-12, alpha: -1.3")),
          entry(
              "galactic",
              List.of(
                  "cleaning_time: 4 yr | galactic_amplitude: 0.8",
                  "cleaning_time: 4 yr | galactic_amplitude: 0.8, galactic_slope: 0.4,"
                      + " galactic_knee: 3 mHz")),
          entry(
              "broken-power-law",
              List.of(
                  "| omega_break: 1e-11, break_frequency: 2e-3, alpha_low: 3, alpha_high: -2,"
                      + " smoothness: 0.4")),
          entry(
              "log-normal", List.of("| omega_peak: 1e-11, peak_frequency: 2e-3, peak_width: 1.5")),
          entry(
              "formula",
              List.of(
                  "h2_omega: 'a * x^n / (1 + x^2)^2', let: {x: f / f_peak} | a: 1e-11, n: 0.02,"
                      + " f_peak: 3e-3",
                  "omega: 'a * exp(-log(f / f0)^2 / 8) + b' | a: 1e-11, f0: 2e-3, b: 1e-13",
                  "tensor_power: 'a * exp(-log(k / k0)^2 / 8)' | a: 1e-4, k0: 1e12",
                  "characteristic_strain: 'a * (f / 1e-3)^(-2/3)' | a: 1e-21")),
          entry(
              "tabulated",
              List.of(
                  "file: src/test/resources/curves/family.csv, quantity: omega, parameters: [slope,"
                      + " level] | amplitude: 2, slope: 0.3, level: 1.2",
                  "file: runs/data/phase-transition.csv, quantity: h2-omega | amplitude: 2",
                  "file: src/test/resources/curves/logarithms.txt, quantity: h2-omega, columns:"
                      + " {value: 2}, log10: [frequency, value] | amplitude: 2")));

  private static Session read(String signal, String values) {
    return Runs.file(
        "signal=" + signal, "prior=", "injection={" + values + "}", "data.band=[1e-3, 2e-3]");
  }

  /** A signal whose second component is under test, with typical values. */
  record Example(Signal signal, double[] values) {}

  /** Each form of each model, and a spectrum that gives only Ω. */
  static Stream<Named<Example>> models() {
    return Stream.concat(
        runFiles()
            .map(
                run ->
                    Named.of(
                        run.getName(),
                        new Example(
                            run.getPayload().experiment().signal(),
                            run.getPayload().experiment().truth().array()))),
        Stream.of(
            Named.of(
                "bare",
                new Example(
                    Spectra.signal(new PowerLaw(1), new BareSpectrum()),
                    new double[] {1e-13, 0.5, 1e-11, 2e-3, 0.3}))));
  }

  /** A second component stands before each, so that its parameters do not start at 0. */
  private static Stream<Named<Session>> runFiles() {
    assertThat(EXAMPLES.keySet())
        .as("the models with EXAMPLES")
        .containsAll(SignalModels.MODELS.keySet());
    return SignalModels.MODELS.keySet().stream()
        .flatMap(
            model ->
                EXAMPLES.get(model).stream()
                    .map(
                        example -> {
                          String[] parts = example.split("\\|");
                          return Named.of(
                              model + " " + example,
                              read(
                                  "[{model: power-law, reference_frequency: 1, suffix: other}, {model: %s, %s}]"
                                      .formatted(model, parts[0]),
                                  "omega_ref_other: 1e-13, alpha_other: 0.5," + parts[1]));
                        }));
  }

  private static Signal alone(Example run) {
    Signal signal = run.signal();
    return signal.only(signal.parts().get(1));
  }

  @ParameterizedTest
  @MethodSource("models")
  void derivativesMatchFiniteDifferences(Example run) {
    Signal signal = alone(run);
    double[] values = run.values();
    Signal.Evaluator evaluator = signal.at(HZ);
    double[] omega = new double[HZ.length];
    evaluator.omega(values, omega);
    double[] derivative = Vectors.filled(HZ.length, Double.NaN);
    for (int p = values.length - 1; p >= 0; p--) {
      evaluator.derivative(p, derivative);
      double step = 1e-5 * Math.abs(values[p]);
      for (int i = 0; i < HZ.length; i++) {
        int row = i;
        // Where a spectrum vanishes, Ω stays at a floor far below this.
        double floor = 1e-100;
        double difference = Closeness.slope(v -> signal.omega(v, HZ)[row], values, p, step);
        assertThat(derivative[i])
            .as("by value %s at %s Hz", p, HZ[i])
            .isCloseTo(
                difference, within(1e-5 * Math.abs(difference) + 1e-12 * omega[i] / step + floor));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void omegaIsFiniteAndNotNegativeForAnyAllowedValue(Example run) {
    SignalPart part = alone(run).parts().get(0);
    double[] hz = Vectors.logarithmic(1e-18, 1e10, 57);
    assertThat(Vectors.max(alone(run).omega(run.values(), HZ))).isGreaterThan(1e-30);
    for (int p = 0; p < part.parameters().size(); p++) {
      for (double value : new double[] {-1e3, -1, 0, 1e-30, 1e-3, 1, 1e3, 1e30}) {
        double[] values = run.values().clone();
        values[part.binding().inputs()[p]] = value;
        if (part.parameters().get(p).allows(value)) {
          assertThat(
                  Arrays.stream(alone(run).omega(values, hz))
                      .allMatch(omega -> omega >= 0 && omega < 1e100))
              .as("%s = %s", part.parameters().get(p).name(), value)
              .isTrue();
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void componentsAddAndThoseDroppedGiveZero(Example run) {
    Signal signal = run.signal();
    double[] values = run.values();
    double[] second = alone(run).omega(values, HZ);
    assertClose(
        signal.omega(values, HZ),
        Vectors.of(HZ.length, i -> second[i] + 1e-13 * Math.sqrt(HZ[i])),
        1e-11);
    assertThat(signal.none().omega(values, HZ)).containsOnly(0);
    assertThat(signal.none().parts()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("models")
  void anEvaluatorRemembersNothing(Example run) {
    double[] values = run.values();
    Signal.Evaluator evaluator = alone(run).at(HZ);
    double[] omega = new double[HZ.length];
    evaluator.omega(Vectors.map(values, v -> 1.01 * v), omega);
    evaluator.omega(values, omega);
    assertThat(omega).isEqualTo(alone(run).omega(values, HZ));
    assertThat(omega[2]).isEqualTo(alone(run).omega(values, new double[] {HZ[2]})[0]);
  }

  @ParameterizedTest
  @MethodSource("models")
  void itsNamesAreDistinctAndItsLabelsSafe(Example run) {
    SignalPart part = alone(run).parts().get(0);
    List<Derived> derived = part.derived(OptionalDouble.of(3e-3));
    assertThat(
            Stream.concat(
                part.parameters().stream().map(Parameter::name),
                derived.stream().map(Derived::name)))
        .doesNotHaveDuplicates()
        .allMatch(name -> name.matches("[a-z][A-Za-z0-9_]*"));
    assertThat(
            Stream.concat(
                part.parameters().stream().map(Parameter::label),
                derived.stream().map(Derived::label)))
        .allMatch(label -> Labels.safe(label).equals(label));
    for (Derived one : derived) {
      assertThat(one.function().get().applyAsDouble(run.values()))
          .isFinite()
          .matches(value -> value > 0 || !one.logarithmic());
    }
  }

  /**
   * Between nodes a tenth of its sharpest feature apart, or of 1, Ω is close to a straight line.
   */
  @ParameterizedTest
  @MethodSource("models")
  void itHasNoFeatureSharperThanItDeclares(Example run) {
    double[] values = run.values();
    double step =
        Math.min(
                1,
                alone(run)
                    .features(new Bounds(values, values), new Band(1e-4, 0.1))
                    .get(0)
                    .logWidth())
            / 10;
    Band band = alone(run).parts().get(0).spectrum().knownBand().intersection(new Band(1e-4, 0.1));
    double[] omega =
        alone(run).omega(values, band.grid((int) (Math.log(band.highHz() / band.lowHz()) / step)));
    double[] bend =
        Vectors.of(omega.length - 2, i -> Math.abs(omega[i] - 2 * omega[i + 1] + omega[i + 2]));
    assertThat(Vectors.max(bend)).isLessThan(0.05 * Vectors.max(omega));
  }

  @Test
  void theDeclaredKeysAreThoseThatAreRead() {
    Set<String> read = new TreeSet<>();
    runFiles()
        .forEach(
            run ->
                ((Map<?, ?>) ((List<?>) run.getPayload().settings().values().get("signal")).get(1))
                    .keySet()
                    .forEach(key -> read.add(key.toString())));
    read.removeAll(Set.of("model", "suffix", "foreground"));
    assertThat(read).containsExactlyInAnyOrderElementsOf(SignalModels.KEYS);
  }
}
