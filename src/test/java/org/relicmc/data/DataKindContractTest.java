package org.relicmc.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Closeness;
import org.relicmc.FreeSpectra;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.TimeDomain;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.detector.Channel;
import org.relicmc.inference.likelihood.CompressedSum;
import org.relicmc.inference.likelihood.Compression;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Unit;

/** What every kind of data in the register must do. */
class DataKindContractTest {
  private static final String SEGMENTS =
      "duration: 1 yr, band: [2e-3, 2.1e-3], segment_width: 1e-6";
  private static final String PAIR = "detector: {name: lisa-5gm, pair: two-triangles}, ";
  private static final String PYGWB = "src/test/resources/release-0.1.0/pygwb.npz";

  /** ln of the density of a table of data, from the physics alone. */
  private interface Density {
    double of(Sky sky, Table table);
  }

  /**
   * One design of a kind of data.
   *
   * @param keys those of its simulation
   * @param withFile those that stand beside a file that it has written
   */
  record Example(String keys, String withFile, Density density) {
    Example(String keys, Density density) {
      this(keys, keys, density);
    }
  }

  private static final Map<String, List<Example>> EXAMPLES =
      Map.of(
          "segmented",
          List.of(
              new Example(
                  PAIR + SEGMENTS + ", periods: 2, draw: gaussian",
                  DataKindContractTest::segmented)),
          "single",
          List.of(
              new Example(
                  "detector: lisa, channels: [A, E, T], " + SEGMENTS,
                  DataKindContractTest::single)),
          "covariance",
          List.of(
              new Example(
                  "detector: lisa, observable: strain, " + SEGMENTS,
                  DataKindContractTest::orthogonal),
              new Example(PAIR + SEGMENTS + ", periods: 2", DataKindContractTest::twins)),
          "cross-spectrum",
          List.of(new Example(PAIR + SEGMENTS, "", DataKindContractTest::crossSpectrum)),
          "integrated",
          List.of(
              new Example(
                  PAIR + "duration: 1 yr, periods: 40, band: [1e-3, 1e-2]",
                  DataKindContractTest::integrated)),
          "cmb-bb",
          List.of(
              new Example(
                  "noise: 2, beam: 30, sky_fraction: 0.5, multipoles: [2, 60], lensing_suffix: a",
                  DataKindContractTest::bModes)),
          "pulsar-array",
          List.of(
              new Example(
                  "pulsars: 2, timing_noise: 10 ns, cadence: 1 d, duration: 10 yr, bins: 40",
                  DataKindContractTest::twoPulsars)));

  /** Kinds that have no model of a sky's noise, and so have tests of their found. */
  private static final Set<String> ONLY_READ = Set.of("free-spectrum", "measurement");

  /** Data sets that read the keys which the examples do not. */
  private static final List<String> OTHER_KEYS =
      List.of(
          "estimator: segmented, source: simulated, periods: 2, segment_model: mean, "
              + PAIR
              + SEGMENTS,
          "estimator: covariance, source: simulated, segment_model: mean, observed_times: [0, 1"
              + " yr], "
              + PAIR
              + SEGMENTS,
          "estimator: single, source: simulated, segment_model: mean, "
              + "detector: lisa, "
              + SEGMENTS,
          "estimator: cross-spectrum, source: simulated, template: %s, alpha: 0, reference_frequency: 25, hubble: 67.9, frequencies: [20, 23, 1]"
              .formatted(PYGWB));

  /** A signal about as strong as the noise, with every parameter free that the data have. */
  record Case(String kind, Example example) {
    Session run(String source, String keys, String... more) {
      List<String> overrides =
          new ArrayList<>(
              List.of(
                  kind.equals("cmb-bb")
                      ? "signal={model: formula, tensor_power: omega_ref * (k / 0.005)^alpha}"
                      : "signal={model: power-law, reference_frequency: 1e-3}",
                  "injection={omega_ref: 2e-11, alpha: 0.7}",
                  "prior={omega_ref: 'LogUniform(1e-12, 1e-9)', alpha: 'Uniform(-2, 2)'}",
                  "data={estimator: %s, source: '%s', %s}".formatted(kind, source, keys)));
      overrides.addAll(List.of(more));
      Model model = Runs.experiment(overrides.toArray(new String[0])).model();
      model.names().stream()
          .skip(2)
          .forEach(name -> overrides.add("prior." + name + "=Uniform(0.5, 2)"));
      return Runs.file(overrides.toArray(new String[0]));
    }

    Experiment experiment(String source) {
      return run(source, example.keys()).experiment();
    }

    @Override
    public String toString() {
      return kind + " " + example.keys();
    }
  }

  static Stream<Case> kinds() {
    List<String> names =
        DataKinds.ALL.stream()
            .map(DataKind::name)
            .filter(name -> !ONLY_READ.contains(name))
            .toList();
    assertThat(EXAMPLES.keySet()).as("the kinds of data with EXAMPLES").containsAll(names);
    return names.stream()
        .flatMap(name -> EXAMPLES.get(name).stream().map(example -> new Case(name, example)));
  }

  /** The spectra of a run at some values. */
  private record Sky(Experiment experiment, double[] values) {
    Instrument instrument() {
      return experiment.dataSets().get(0).survey().orElseThrow().instrument();
    }

    double omega(double hz) {
      return values[0] * Math.pow(hz / 1e-3, values[1]);
    }

    double strain(double hz) {
      return omega(hz) * experiment.signal().cosmology().strainPowerPerOmega(hz);
    }

    double power(String channelName, double hz) {
      Channel channel = instrument().detector().channel(channelName, new double[] {hz});
      return values[2] * channel.noiseParts().get(0)[0]
          + values[3] * channel.noiseParts().get(1)[0]
          + channel.response()[0] * strain(hz);
    }

    double cross(double hz) {
      return instrument().detector().network().response(0, 1, new double[] {hz})[0] * strain(hz);
    }

    double m(double hz) {
      return Math.pow(power("michelson", hz), 2) + Math.pow(cross(hz), 2);
    }
  }

  /**
   * Two periods of k modes, whose values of Z lie one standard deviation either side of their mean.
   */
  private static double segmented(Sky sky, Table table) {
    double k = 1e-6 * Unit.YEAR_SECONDS / 2;
    return Vectors.sum(
        Vectors.of(
            2 * table.rows(),
            i -> {
              double hz = table.column("frequency")[i / 2];
              double z =
                  table.column("mean")[i / 2]
                      + (i % 2 * 2 - 1) * Math.sqrt(table.column("variance")[i / 2]);
              return Closeness.logNormal(z, k / 2 * sky.cross(hz), k / 8 * sky.m(hz));
            }));
  }

  /** 2 δf T real amplitudes in each segment, whose mean square is the measured power. */
  private static double single(Sky sky, Table table) {
    double amplitudes = 2e-6 * Unit.YEAR_SECONDS;
    return Stream.of("A", "E", "T")
        .mapToDouble(
            name ->
                Vectors.sum(
                    Vectors.of(
                        table.rows(),
                        i ->
                            amplitudes
                                * Closeness.logNormal(
                                    Math.sqrt(table.column(name)[i]),
                                    0,
                                    sky.power(name, table.column("frequency")[i])))))
        .sum();
  }

  /** With equal arms and links, A, E and T are independent, and only their powers count. */
  private static double orthogonal(Sky sky, Table table) {
    Table powers = new Table().with("frequency", table.column("frequency"));
    Stream.of("A", "E", "T").forEach(name -> powers.with(name, table.column(name + "_" + name)));
    return single(sky, powers);
  }

  /**
   * The sum and the difference of twins are independent, and each has δf T real amplitudes in half
   * the time.
   */
  private static double twins(Sky sky, Table table) {
    return Vectors.sum(
        Vectors.of(
            2 * table.rows(),
            i -> {
              double hz = table.column("frequency")[i / 2];
              double sign = i % 2 * 2 - 1;
              double power =
                  (table.column("first_first")[i / 2] + table.column("second_second")[i / 2]) / 2
                      + sign * table.column("first_second_re")[i / 2];
              return 1e-6
                  * Unit.YEAR_SECONDS
                  * Closeness.logNormal(
                      Math.sqrt(power), 0, sky.power("michelson", hz) + sign * sky.cross(hz));
            }));
  }

  private static double crossSpectrum(Sky sky, Table table) {
    return Vectors.sum(
        Vectors.of(
            table.rows(),
            i ->
                Closeness.logNormal(
                    table.column("c")[i],
                    sky.omega(table.column("frequency")[i]),
                    Math.pow(table.column("sigma")[i], 2))));
  }

  /**
   * With the injection's filter Q = S_h γ/M, C has the mean T ∫ R12 S_h Q and the variance T ∫ Q²
   * M/2.
   */
  private static double integrated(Sky sky, Table table) {
    Sky injected = new Sky(sky.experiment(), sky.experiment().truth().array());
    DoubleUnaryOperator filter = hz -> injected.cross(hz) / 0.3 / injected.m(hz);
    double mean =
        Closeness.integral(hz -> sky.cross(hz) * filter.applyAsDouble(hz), 1e-3, 1e-2, 1000);
    double variance =
        Closeness.integral(
            hz -> sky.m(hz) * Math.pow(filter.applyAsDouble(hz), 2) / 2, 1e-3, 1e-2, 1000);
    double[] seconds = table.column("duration");
    return Vectors.sum(
        Vectors.of(
            table.rows(),
            i ->
                Closeness.logNormal(
                    table.column("c")[i], seconds[i] * mean, seconds[i] * variance)));
  }

  /**
   * The sum and the difference of two pulsars are independent, and each has two real amplitudes in
   * a bin.
   */
  private static double twoPulsars(Sky sky, Table table) {
    double x = (1.25 - 0.75 * Math.cos(Math.PI * (3 - Math.sqrt(5)))) / 2;
    double correlation = Math.abs(1.5 * x * Math.log(x) - x / 4 + 0.5);
    return Vectors.sum(
        Vectors.of(
            2 * table.rows(),
            i -> {
              double hz = table.column("frequency")[i / 2];
              double red = sky.strain(hz) / (6 * Math.PI * Math.PI * hz * hz);
              return 2
                  * Closeness.logNormal(
                      Math.sqrt(table.column("mode_" + (i % 2 + 1))[i / 2]),
                      0,
                      2 * 86_400 * 1e-16 + (1 + (1 - i % 2 * 2) * correlation) * red);
            }));
  }

  /**
   * Half the sky holds ℓ + ½ amplitudes. Only the tensors' and the lensing's C_ℓ are the model's
   * found.
   */
  private static double bModes(Sky sky, Table table) {
    AngularPower parts =
        sky.experiment()
            .observe()
            .get(0)
            .angularPower(sky.experiment().model(), sky.values())
            .orElseThrow();
    return Vectors.sum(
        Vectors.of(
            table.rows(),
            i -> {
              double ell = table.column("multipole")[i];
              double noise =
                  Math.pow(Math.toRadians(2.0 / 60), 2)
                      * Math.pow(
                          2, ell * (ell + 1) * Math.pow(Math.toRadians(0.5) / Math.log(2), 2) / 8);
              return (ell + 0.5)
                  * Closeness.logNormal(
                      Math.sqrt(table.column("c_ell")[i]),
                      0,
                      parts.tensors()[i] + parts.lensing()[i] + noise);
            }));
  }

  private static double[] nearby(Experiment experiment, double change) {
    double[] values = experiment.truth().array();
    return Vectors.of(values.length, i -> values[i] * (1 + change * (i % 2 == 0 ? 1 : -2)));
  }

  private static ToDoubleFunction<double[]> inCoordinates(
      Experiment experiment, List<LikelihoodTerm> terms) {
    LogLikelihood direct = LikelihoodTerm.product(terms);
    return x -> direct.at(experiment.space().values(x));
  }

  private record Derivatives(double[] score, double[][] fisher) {
    static Derivatives of(Experiment experiment, List<LikelihoodTerm> terms, double[] values) {
      int d = experiment.space().dimension();
      Derivatives sum = new Derivatives(new double[d], new double[d][d]);
      terms.forEach(
          term ->
              term.curvature()
                  .orElseThrow()
                  .addDerivatives(experiment.space().free(), values, sum.score, sum.fisher));
      double[] alone = new double[d];
      terms.forEach(
          term ->
              term.curvature().orElseThrow().addScore(experiment.space().free(), values, alone));
      assertThat(alone).as("the score alone").isEqualTo(sum.score);
      return sum;
    }

    double[] sigmas() {
      return Vectors.map(Matrices.sigmas(fisher), root -> 1 / root);
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theLikelihoodIsTheNormalisedDensityOfItsTable(Case one) {
    Experiment experiment = one.experiment("simulated");
    List<Observation> data = experiment.observe();
    for (double[] values : List.of(experiment.truth().array(), nearby(experiment, 0.01))) {
      double logDensity =
          experiment.terms(data).stream()
              .mapToDouble(term -> term.evaluator().at(values) + term.normalisation())
              .sum();
      assertThat(logDensity)
          .isCloseTo(
              one.example().density().of(new Sky(experiment, values), data.get(0).table()),
              within(1e-3));
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theScoreIsTheGradient(Case one) {
    Experiment experiment = one.experiment("simulated");
    List<LikelihoodTerm> terms = Runs.terms(experiment);
    double[] values = nearby(experiment, 0.02);
    Derivatives analytic = Derivatives.of(experiment, terms, values);
    double[] sigma = analytic.sigmas();
    for (int a = 0; a < sigma.length; a++) {
      assertThat(analytic.score()[a])
          .isCloseTo(
              Closeness.slope(
                  inCoordinates(experiment, terms),
                  experiment.space().coordinates(values),
                  a,
                  1e-3 * sigma[a]),
              within(1e-4 / sigma[a]));
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void noiseFreeDataPeakAtTheTruthWithTheFisherMatrixForCurvature(Case one) {
    Experiment experiment = one.experiment("noise-free");
    List<LikelihoodTerm> terms = Runs.terms(experiment);
    Derivatives analytic = Derivatives.of(experiment, terms, experiment.truth().array());
    double[] sigma = analytic.sigmas();
    double[][] numeric =
        Closeness.curvature(
            inCoordinates(experiment, terms),
            experiment.space().coordinates(experiment.truth().array()),
            Vectors.map(sigma, s -> Math.min(0.01 * s, 0.003)));
    assertClose(Matrices.scaled(analytic.fisher(), sigma), Matrices.scaled(numeric, sigma), 1e-3);
    assertThat(Vectors.of(sigma.length, a -> analytic.score()[a] * sigma[a]))
        .containsExactly(new double[sigma.length], within(1e-6));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theCompressedLikelihoodMatchesTheDirectOne(Case one) {
    Experiment experiment = one.experiment("simulated");
    List<LikelihoodTerm> terms = Runs.terms(experiment);
    Compression compression = new Compression(terms, Double.POSITIVE_INFINITY);
    double[] direct =
        compression.probe(
            List.of(
                experiment.truth().array(), nearby(experiment, 0.01), nearby(experiment, -0.01)));
    List<CompressedSum> compressed = compression.compress(direct[0], 10);
    LogLikelihood fast = compression.likelihood(compressed, Double.POSITIVE_INFINITY, 0);
    double[] unprobed = nearby(experiment, 0.004);
    assertThat(fast.at(unprobed))
        .isCloseTo(LikelihoodTerm.product(terms).at(unprobed), within(2e-3));
    assertThat(compressed)
        .allSatisfy(
            sum -> assertThat(2 * sum.rows().length).isLessThan(sum.sum().abscissa().length));
  }

  /**
   * If the data follow the likelihood, the score at the truth has a mean of 0 and the Fisher matrix
   * for its variance. Each is held to five standard errors: a false alarm in 1e4 over all kinds and
   * parameters.
   */
  @ParameterizedTest
  @MethodSource("kinds")
  void simulatedDataHaveTheMomentsThatTheLikelihoodStates(Case one) {
    Experiment experiment = one.experiment("simulated");
    Simulator simulator = experiment.dataSets().get(0).measurement().simulator().orElseThrow();
    double[] truth = experiment.truth().array();
    UniformRandomProvider random = new Seed(1).stream();
    int count = 1000;
    List<Derivatives> draws =
        Stream.generate(
                () ->
                    Derivatives.of(
                        experiment,
                        experiment.terms(List.of(simulator.simulate(experiment.truth(), random))),
                        truth))
            .limit(count)
            .toList();
    for (int a = 0; a < experiment.space().dimension(); a++) {
      int axis = a;
      double[] pulls =
          draws.stream().mapToDouble(d -> d.score()[axis] * d.sigmas()[axis]).toArray();
      double[] squares = Vectors.map(pulls, z -> z * z);
      assertThat(Vectors.mean(pulls)).isCloseTo(0, within(5 / Math.sqrt(count)));
      assertThat(Vectors.mean(squares))
          .isCloseTo(1, within(5 * Math.sqrt(Vectors.variance(squares) / count)));
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void itsWrittenTableReadsBack(Case one, @TempDir Path folder) throws IOException {
    Experiment made = one.experiment("simulated");
    Table table = made.observe().get(0).table();
    Path file = folder.resolve("data.csv");
    Tables.write(file, table);
    Experiment read = one.run(file.toString(), one.example().withFile()).experiment();
    for (String column : table.names()) {
      assertThat(read.observe().get(0).table().column(column)).isEqualTo(table.column(column));
    }
    double[] values = nearby(made, 0.01);
    assertThat(LikelihoodTerm.product(Runs.terms(read)).at(values))
        .isCloseTo(LikelihoodTerm.product(Runs.terms(made)).at(values), within(1e-4));
  }

  /**
   * For a weak signal and many modes, noise-free data favour the truth over no signal by SNR²/2.
   */
  @ParameterizedTest
  @MethodSource("kinds")
  void itsSnrIsThatOfItsLikelihood(Case one) {
    String keys = one.example().keys().replaceAll("duration: [^,]*", "duration: 100 yr");
    Experiment loud = one.run("noise-free", keys).experiment();
    double[] values = loud.truth().array();
    values[0] /= 1e3;
    while (Runs.snr(loud, values) > 0.01) {
      values[0] /= 10;
    }
    Experiment weak = loud.injecting(Truth.of(loud.model(), values));
    Observation data = weak.observe().get(0);
    double gain =
        LikelihoodTerm.product(data.likelihood(weak.model())).at(values)
            - LikelihoodTerm.product(data.likelihood(weak.model().under(weak.signal().none())))
                .at(values);
    assertClose(Runs.snr(weak), Math.sqrt(2 * gain), 0.01);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void itsPointEstimatesOfNoiseFreeDataAreTheSpectrum(Case one) {
    Experiment experiment = one.experiment("noise-free");
    Observation data = experiment.observe().get(0);
    Optional<PointEstimates> points = data.points(experiment.model(), experiment.truth().array());
    assertThat(points.isPresent()).isEqualTo(data.table().has("frequency"));
    points.ifPresent(
        found ->
            assertClose(
                found.omega(),
                Vectors.map(found.hz(), new Sky(experiment, experiment.truth().array())::omega),
                1e-5));
  }

  @Test
  void theDeclaredKeysAreThoseThatAreRead(@TempDir Path folder) throws IOException {
    String refit =
        "estimator: free-spectrum, bins: 3, source: '%s'"
            .formatted(FreeSpectra.write(folder, FreeSpectra.gaussians()));
    Path series = TimeDomain.save(folder.resolve("series.npy"), "a,b", TimeDomain.pair(1, 10_000));
    List<String> ofSeries =
        Stream.of(
                "single, segment_width: 1e-4, columns: [h, '-']",
                "segmented, segment_width: 1e-4, periods: 2, columns: [a, b]",
                "covariance, segment_width: 1e-4, columns: [a, b]",
                "integrated, periods: 2, columns: [a, b]")
            .map(
                keys ->
                    "estimator: %s, source: '%s', series: strain, sample_interval: 10, detector: %s, band: [2e-3, 4e-3], exclude_times: [0, 100], exclude_frequencies: [3e-3, 3.1e-3]"
                        .formatted(
                            keys,
                            series,
                            keys.startsWith("cov") ? "{name: lisa, pair: two-triangles}" : "lisa"))
            .toList();
    String ownNoise =
        "estimator: cmb-bb, source: simulated, sky_fraction: 1, multipoles: [2, 9], noise_file: '%s'"
            .formatted(Runs.write(folder, "noise.txt", "2 1e-6\n9 1e-6\n"));
    Path chain =
        Runs.write(
            folder,
            "chain.txt",
            "old\n"
                + new Seed(1)
                    .stream().doubles(500).mapToObj(x -> x + "\n").collect(Collectors.joining()));
    List<String> known =
        Stream.of(
                "value: 1, sigma: 1",
                "value: 1, covariance: [[1]]",
                "columns: old, source: '" + chain + "'")
            .map(keys -> "estimator: measurement, of: r, " + keys)
            .toList();
    Map<Object, Set<Object>> read = new HashMap<>();
    Stream.concat(
            kinds().map(one -> one.run("simulated", one.example().keys())),
            Stream.of(OTHER_KEYS, List.of(refit, ownNoise), ofSeries, known)
                .flatMap(List::stream)
                .map(keys -> Runs.file("data={" + keys + "}")))
        .map(run -> (Map<?, ?>) run.settings().values().get("data"))
        .forEach(
            keys ->
                read.computeIfAbsent(keys.get("estimator"), unused -> new HashSet<>())
                    .addAll(keys.keySet()));
    // A kind that declares its source must have one, and a measurement need not.
    read.get("measurement").remove(DataKind.SOURCE);
    for (DataKind kind : DataKinds.ALL) {
      assertThat(read.get(kind.name()))
          .as(kind.name())
          .containsExactlyInAnyOrderElementsOf(
              Stream.concat(Stream.of("estimator"), kind.keys().stream()).toList());
    }
  }
}
