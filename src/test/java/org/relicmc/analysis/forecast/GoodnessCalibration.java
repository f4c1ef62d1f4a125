package org.relicmc.analysis.forecast;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.inference.fisher.GaussianPriors;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.goodness.BinnedSeries;
import org.relicmc.inference.goodness.MultiscaleTest;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.ParameterSpace;

/** The p-values of many simulations of true models. Its main method prints how uniform they are. */
final class GoodnessCalibration {
  static final String RUN =
      """
      signal: {model: power-law, reference_frequency: 3 mHz}
      prior: {omega_ref: 'LogUniform(1e-14, 1e-5)', alpha: 'Uniform(-3, 3)'}
      injection: {omega_ref: 1e-11, alpha: 0}
      data: {estimator: single, source: simulated, detector: lisa, duration: 1 yr, band: [1 mHz, 10 mHz]}
      seed: 1
      """;

  private static final String SINGLE = "data.channels=[A, E, T];data.segment_width=1e-4;";
  private static final String SEGMENTED = "data.estimator=segmented;data.segment_width=1e-4;";
  private static final String CROSS = "data.estimator=cross-spectrum;data.segment_width=1e-4;";
  private static final String COVARIANCE =
      "data.estimator=covariance;data.segment_width=2e-4;data.periods=4;";
  private static final String CMB =
      "signal={model: relic, transfer: evolved};injection={r: 0.01, n_t: 0, alpha_t: 0};prior={r:"
          + " 'Uniform(0, 0.05)', lensing_amplitude: 'Uniform(0.5, 1.5)'};data={estimator: cmb-bb,"
          + " source: simulated, noise: 2.2, beam: 30, sky_fraction: 0.6, multipoles: [2, 200]}";
  private static final String NOISE =
      "prior.noise_pos=Uniform(0.5, 2);prior.noise_acc=Uniform(0.5, 2);";
  private static final String PULSARS =
      "data={estimator: pulsar-array, source: simulated, pulsars: 20, duration: 15 yr, cadence: 14"
          + " d, timing_noise: 1e-7, bins: 14};"
          + "signal.reference_frequency=1e-8;injection.omega_ref=1e-9";

  /** Each case's name, and its changes to the run file, between semicolons. */
  static final Map<String, String> CASES = new LinkedHashMap<>();

  static {
    CASES.put("single", SINGLE + NOISE);
    CASES.put(
        "single, one mode a segment",
        SINGLE + "data.segment_width=1e-5;data.duration=1e5 s;injection.omega_ref=1e-8");
    CASES.put(
        "single, no signal",
        SINGLE + NOISE + "injection.omega_ref=0;prior.omega_ref=Uniform(0, 1e-10)");
    CASES.put(
        "single, free noise shape",
        SINGLE
            + "data.detector={name: lisa, position_factor: {knots: [1 mHz, 3 mHz, 10 mHz]},"
            + " acceleration_factor: {knots: [1 mHz, 3 mHz, 10 mHz]}};prior.ln_*=Gaussian(0, 0.1)");
    CASES.put("segmented", SEGMENTED + NOISE + "data.periods=100");
    CASES.put("segmented, one period", SEGMENTED + "data.periods=1;data.segment_width=2e-5");
    CASES.put(
        "segmented, loud, two modes",
        SEGMENTED + "data.periods=50;data.duration=1e6 s;injection.omega_ref=1e-7");
    CASES.put("covariance", COVARIANCE + NOISE);
    CASES.put(
        "covariance, four modes", COVARIANCE + "data.duration=8e4 s;injection.omega_ref=1e-8");
    CASES.put("cmb-bb", CMB);
    CASES.put("integrated", "data.estimator=integrated;data.periods=100;prior.alpha=0");
    CASES.put("cross-spectrum", CROSS);
    CASES.put(
        "cross-spectrum, calibration", CROSS + "data.calibration_error=0.1;prior.omega_ref=1e-11");
    CASES.put("pulsar-array", PULSARS);
    CASES.put(
        "joint",
        "data=[{estimator: single, source: simulated, detector: lisa, channels: A, duration: 1 yr,"
            + " band: [1 mHz, 10 mHz], segment_width: 1e-4}, {estimator: integrated, source:"
            + " simulated, detector: taiji, duration: 1 yr, periods: 50, band: [1 mHz, 10 mHz]}]");
  }

  private GoodnessCalibration() {}

  static Experiment experiment(String changes) {
    return Session.parse(RUN, changes.split(";")).experiment();
  }

  /** The p-values of so many simulations in ascending order, each fitted from the truth. */
  static double[] pValues(Experiment design, int draws) {
    ParameterSpace space = design.space();
    List<double[]> start = List.of(design.trueCoordinates().orElseThrow());
    return IntStream.range(0, draws)
        .mapToDouble(
            draw -> {
              Experiment experiment = design.with(design.seed().child(draw));
              List<LikelihoodTerm> terms = experiment.terms(experiment.observe());
              List<LikelihoodTerm> withPriors =
                  Stream.concat(terms.stream(), Stream.of(new GaussianPriors(space))).toList();
              double[] best =
                  NewtonRaphson.values(
                      space, new NewtonRaphson(space, withPriors).highestInPrior(start).point());
              List<BinnedSeries> series =
                  terms.stream()
                      .flatMap(term -> term.residualsAt(best).stream())
                      .map(BinnedSeries::new)
                      .toList();
              return new MultiscaleTest(series, space.free(), best).pValue();
            })
        .sorted()
        .toArray();
  }

  /** The Kolmogorov–Smirnov distance of ascending p-values from the uniform distribution. */
  static double distance(double[] sorted) {
    int n = sorted.length;
    return IntStream.range(0, n)
        .mapToDouble(i -> Math.abs(sorted[i] - (i + 0.5) / n) + 0.5 / n)
        .max()
        .orElseThrow();
  }

  /** Takes the number of simulations, and then any one case, by its name or as changes. */
  public static void main(String[] arguments) {
    int draws = Integer.parseInt(arguments[0]);
    Map<String, String> cases =
        arguments.length > 1
            ? Map.of(arguments[1], CASES.getOrDefault(arguments[1], arguments[1]))
            : CASES;
    System.out.println("| Case | KS distance | p < 0.05 | p < 0.01 | p < 0.001 | p < 0.0001 |");
    cases.forEach(
        (name, changes) -> {
          double[] p = pValues(experiment(changes), draws);
          Stream<String> counts =
              DoubleStream.of(0.05, 0.01, 1e-3, 1e-4)
                  .mapToObj(level -> "" + Arrays.stream(p).filter(one -> one < level).count());
          System.out.printf(
              "| %s | %.3f | %s |%n", name, distance(p), counts.collect(Collectors.joining(" | ")));
        });
  }
}
