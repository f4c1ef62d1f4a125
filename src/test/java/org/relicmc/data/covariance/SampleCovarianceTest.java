package org.relicmc.data.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.Background;
import org.relicmc.api.Session;
import org.relicmc.data.Observation;
import org.relicmc.data.PowerHistory;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.likelihood.CompressedSum;
import org.relicmc.inference.likelihood.Compression;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.model.Model;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Unit;

/** The Wishart likelihood against 'single', finite differences and a separate implementation. */
class SampleCovarianceTest {
  private static final String UNEQUAL =
      "data.detector={name: lisa, arm_lengths: [2.47e9, 2.5e9, 2.53e9], noise_by_link: true}";
  private static final String GALAXY =
      "signal=[{model: power-law, reference_frequency: 3 mHz}, {model: power-law,"
          + " reference_frequency: 3 mHz, suffix: galaxy, foreground: true, sky: milky-way}]";
  private static final String WITH_GALAXY =
      "injection={omega_ref: 5e-12, alpha: 0, omega_ref_galaxy: 3e-11, alpha_galaxy: 0}";

  static Session run(String... overrides) {
    return Session.parse(
        """
        signal: {model: power-law, reference_frequency: 3 mHz}
        prior: {omega_ref: 'LogUniform(1e-13, 1e-6)', noise_pos: 'Uniform(0.5, 2)', noise_acc: 'Uniform(0.5, 2)'}
        injection: {omega_ref: 3e-12, alpha: 0}
        data: {estimator: covariance, source: noise-free, detector: {name: lisa}, duration: 1 yr, band: [0.4 mHz, 8 mHz], segment_width: 0.2 mHz}
        seed: 1
        """,
        overrides);
  }

  private static double[][] fisher(Experiment experiment, double[] values, double[] score) {
    double[][] fisher = new double[score.length][score.length];
    Runs.terms(experiment)
        .forEach(
            term ->
                Curvature.of(term)
                    .addDerivatives(experiment.space().free(), values, score, fisher));
    return fisher;
  }

  private static double[][] fisher(Experiment experiment) {
    return fisher(
        experiment, experiment.truth().array(), new double[experiment.space().dimension()]);
  }

  /** In X, Y and Z, TianQin's covariance at 0.1 mHz has a condition number of 1e15. */
  @ParameterizedTest
  @CsvSource({"lisa, 3e-12", "tianqin, 1e-7"})
  void equalArmsAreThreeIndependentChannelsDownToATenthOfAMillihertz(String name, String omega) {
    String[] common = {
      "data.detector=" + name,
      "data.band=[0.09 mHz, 0.31 mHz]",
      "data.segment_width=0.02 mHz",
      "injection.omega_ref=" + omega
    };
    Experiment whole = run(common).experiment();
    Experiment single =
        run(Stream.concat(
                    Stream.of(common),
                    Stream.of("data.estimator=single", "data.channels=[A, E, T]"))
                .toArray(String[]::new))
            .experiment();
    double[] score = new double[3];
    double[][] fisher = fisher(whole, whole.truth().array(), score);
    assertClose(Matrices.sigmas(fisher), Matrices.sigmas(fisher(single)), 1e-5);
    assertClose(Matrices.correlation(fisher), Matrices.correlation(fisher(single)), 1e-5);
    for (int a = 0; a < 3; a++) {
      assertThat(score[a] / Math.sqrt(fisher[a][a])).isCloseTo(0, within(1e-8));
    }
    assertClose(Runs.snr(whole), Runs.snr(single), 1e-6);
  }

  /**
   * With two equal arms, the second generation loses a channel at f = c/L, and the first segment is
   * centred there.
   */
  @Test
  void aZeroOfTdiLeavesTheLikelihoodSound() {
    double zero = Unit.LIGHT_METRES_PER_SECOND / 2.5e9;
    Function<String, Experiment> with =
        observable ->
            run(
                    "data.detector.arm_lengths=[2.5e9, 2.5e9, 2.51e9]",
                    "data.band=[%s, %s]".formatted(zero - 5e-6, zero + 1e-2),
                    "data.segment_width=1e-5",
                    "data.observable=" + observable)
                .experiment();
    Experiment second = with.apply("tdi-2");
    double[] score = new double[3];
    double[] roots = Matrices.sigmas(fisher(second, second.truth().array(), score));
    assertThat(Vectors.of(3, a -> score[a] / roots[a]))
        .containsExactly(new double[3], within(0.01));
    assertClose(roots, Matrices.sigmas(fisher(with.apply("tdi-1"))), 0.01);
  }

  @Test
  void aPlainMeanIsThatOfOneChannelAndIsWorthFewerModes() {
    String[] common = {
      "data.band=[0.2 mHz, 0.4 mHz]",
      "data.segment_model=mean",
      "prior={omega_ref: 'LogUniform(1e-13, 1e-6)'}"
    };
    Function<List<String>, Session> with =
        more -> run(Stream.concat(Stream.of(common), more.stream()).toArray(String[]::new));
    Session strain = with.apply(List.of("data.observable=strain"));
    Experiment single =
        with.apply(List.of("data.estimator=single", "data.channels=[A, E]")).experiment();
    assertClose(
        strain.experiment().observe().get(0).table().column("A_A"),
        single.observe().get(0).table().column("A"),
        1e-9);
    assertClose(fisher(strain.experiment())[0], fisher(single)[0], 1e-5);
    ToDoubleFunction<Session> fraction =
        run ->
            ((WishartTerm) Runs.terms(run.experiment()).get(0)).sum().modes()
                / (2e-4 * Unit.YEAR_SECONDS);
    assertThat(fraction.applyAsDouble(strain)).isCloseTo(0.46, within(0.005));
    assertThat(fraction.applyAsDouble(with.apply(List.of()))).isCloseTo(0.94, within(0.005));
    assertThat(strain.warnings())
        .anyMatch(warning -> warning.contains("worth 46% of the modes in A"));
    assertThat(with.apply(List.of()).warnings()).noneMatch(warning -> warning.contains("modes"));
  }

  @Test
  void twelveLevelsLeaveOneCombinationToThePriorsInEitherGeneration() {
    String[] links = {
      UNEQUAL,
      "data.duration=4 yr",
      "data.band=[0.2 mHz, 40 mHz]",
      "prior={omega_ref: 'LogUniform(1e-13, 1e-10)', alpha: 'Uniform(-2, 2)', noise_pos_*:"
          + " 'Gaussian(1, 0.14)', noise_acc_*: 'Gaussian(1, 0.14)'}",
      "injection={omega_ref: 3e-12, alpha: 0, noise_pos_12: 1.2, noise_pos_23: 0.9, noise_pos_32:"
          + " 1.1, noise_pos_13: 0.85, noise_acc_12: 0.8, noise_acc_31: 1.25, noise_acc_21: 1.1,"
          + " noise_acc_32: 0.9}",
      "data.observable=tdi-1"
    };
    Experiment first = run(links).experiment();
    links[links.length - 1] = "data.observable=tdi-2";
    double[][] fisher = fisher(first);
    assertClose(fisher(run(links).experiment()), fisher, 1e-9);
    double[] eigenvalues = Eigensystem.valuesOf(Matrices.correlation(fisher));
    assertThat(eigenvalues[12]).isGreaterThan(1e-5);
    assertThat(eigenvalues[13]).isCloseTo(0, within(1e-12));
    double[] values = first.truth().array();
    double[] jacobian =
        first.space().free().stream().mapToDouble(p -> p.jacobian(values[p.index()])).toArray();
    double[] prior = Vectors.of(14, a -> a < 2 ? 0 : Math.pow(jacobian[a] / 0.14, 2));
    double[] sigma =
        Matrices.sigmas(
            Matrices.scaled(new FisherMatrix(fisher).plus(prior).covariance(), jacobian));
    int[] rows =
        Stream.of("omega_ref", "alpha", "noise_pos_12", "noise_pos_13", "noise_acc_32")
            .mapToInt(first.space().names()::indexOf)
            .toArray();
    assertClose(
        Vectors.select(sigma, rows),
        new double[] {6.0038e-14, 0.033107, 0.0011721, 0.0010866, 0.061050},
        1e-3);
  }

  @Test
  void onlyItsYearTellsTheGalaxyFromABackgroundOfTheSameSpectrum() {
    Experiment turning =
        run(
                GALAXY,
                WITH_GALAXY,
                "prior.omega_ref_galaxy=LogUniform(1e-12, 1e-9)",
                "data.periods=12")
            .experiment();
    double[] sigma = Matrices.sigmas(new FisherMatrix(fisher(turning)).covariance());
    assertClose(
        Arrays.copyOf(sigma, 2), new double[] {2.97437e-13 / 5e-12, 2.68473e-13 / 3e-11}, 1e-3);
    // The SNR of a component is its amplitude over the error that it has with all else known.
    Signal signal = turning.signal();
    assertClose(turning.snr(turning.truth()).of(signal.foregrounds()), 3e-11 / 1.11641e-13, 1e-3);
    assertClose(Background.forecast(turning, turning.truth(), 3).marginalSnr(), 1 / sigma[0], 1e-6);
  }

  /** Means, links, a factor, a sky and periods at once, away from the truth of simulated data. */
  @Test
  void theScoreIsTheGradientAndCompressionKeepsTheLikelihood() {
    Experiment experiment =
        run(
                GALAXY,
                WITH_GALAXY,
                UNEQUAL,
                "data.detector.acceleration_factor={knots: [1 mHz, 3 mHz]}",
                "data.periods=3",
                "data.source=simulated",
                "data.segment_model=mean",
                "data.segment_width=0.02 mHz",
                "prior.alpha_galaxy=Uniform(-1, 1)",
                "prior.noise_acc_21=Uniform(0.5, 2)",
                "prior.ln_acc_1=Uniform(-1, 1)")
            .experiment();
    ParameterSpace space = experiment.space();
    double[] truth = space.coordinates(experiment.truth().array());
    DoubleFunction<double[]> moved =
        step -> Vectors.of(truth.length, a -> truth[a] + step * (a % 2 == 0 ? 1 : -2));
    List<LikelihoodTerm> terms = Runs.terms(experiment);
    LogLikelihood direct = LikelihoodTerm.product(terms);
    double[] score = new double[truth.length];
    double[][] fisher = fisher(experiment, space.values(moved.apply(0.02)), score);
    for (int a = 0; a < score.length; a++) {
      double sigma = 1 / Math.sqrt(fisher[a][a]);
      assertThat(score[a])
          .isCloseTo(
              Closeness.slope(x -> direct.at(space.values(x)), moved.apply(0.02), a, 1e-2 * sigma),
              within(1e-4 / sigma));
    }
    Compression compression = new Compression(terms, Double.POSITIVE_INFINITY);
    double[] probed =
        compression.probe(
            Stream.of(0.0, 0.01, -0.01).map(moved::apply).map(space::values).toList());
    List<CompressedSum> sums = compression.compress(probed[0], 10);
    double[] unprobed = space.values(moved.apply(0.004));
    assertThat(sums.get(0).likelihood().at(unprobed)).isCloseTo(direct.at(unprobed), within(2e-3));
    assertThat(sums.get(0).rows().length).isLessThan(terms.get(0).size() / 3);
  }

  /**
   * At 2.5 modes of three channels, the residuals of a true model must still have a mean of 0 and a
   * variance of 1. Each of the 18 moments is held to 5 standard errors: a false alarm in 1e4.
   */
  @Test
  void drawsOfFewModesHaveTheMomentsOfTheWishartLaw() {
    Experiment experiment =
        run(
                UNEQUAL,
                "injection.omega_ref=1e-8",
                "injection.noise_acc_12=3",
                "data.source=simulated",
                "data.duration=2.5e6",
                "data.segment_width=1e-6")
            .experiment();
    List<ResidualSeries> all =
        Runs.terms(experiment).get(0).residualsAt(experiment.truth().array());
    assertThat(all).hasSize(9);
    for (ResidualSeries series : all) {
      double[] z = series.residuals();
      double[] squares = Vectors.map(z, one -> one * one);
      assertThat(Vectors.mean(z)).as(series.name()).isCloseTo(0, within(5 / Math.sqrt(z.length)));
      assertThat(Vectors.mean(squares))
          .as(series.name())
          .isCloseTo(1, within(5 * Math.sqrt(Vectors.variance(squares) / z.length)));
    }
  }

  /**
   * With independent noise and a weak signal, SNR² is that of the pairs plus that of each channel's
   * power.
   */
  @Test
  void aNetworkAddsItsOwnPowersToItsPairs() {
    String data =
        "data={estimator: %s, source: noise-free, duration: 1 yr, band: [20, 60], segment_width: 1,"
            + " detector: {name: et-triangle, asd: runs/data/toy-asd.txt}}";
    ToDoubleFunction<String> snr =
        kind ->
            Runs.snr(run(data.formatted(kind), "prior=", "injection.omega_ref=1e-14").experiment());
    // Three powers with R = 0.3 count once each, and three pairs with R = 0.15 twice.
    assertClose(
        snr.applyAsDouble("covariance"), Math.sqrt(3) * snr.applyAsDouble("cross-spectrum"), 1e-4);
  }

  @Test
  void aTruthWithUnequalArmsDoesNotFitEqualOnes() {
    Experiment experiment =
        run("truth={detector: {arm_lengths: [2.47e9, 2.5e9, 2.53e9]}}").experiment();
    Observation data = experiment.observe().get(0);
    ToDoubleFunction<Model> deviance =
        model -> data.likelihood(model).get(0).deviance(experiment.truth().array());
    assertThat(deviance.applyAsDouble(experiment.truth().model())).isCloseTo(0, within(1e-5));
    assertThat(deviance.applyAsDouble(experiment.model())).isGreaterThan(1e4);
  }

  /**
   * Each of 24 residuals is held to 4.5σ, and their mean square to a factor of 4: a false alarm in
   * 3000.
   */
  @Test
  void thePowerOfEachPeriodScattersAboutTheModelsSeasons() {
    Experiment experiment =
        run(GALAXY, WITH_GALAXY, "data.periods=12", "data.source=simulated").experiment();
    List<PowerHistory> histories =
        experiment.observe().get(0).histories(experiment.model(), experiment.truth().array());
    assertThat(histories).extracting(PowerHistory::channel).containsExactly("A", "E");
    double squares = 0;
    for (PowerHistory history : histories) {
      double[] model = history.model();
      double[] pulls = Vectors.of(12, p -> (history.measured()[p] - model[p]) / history.sigma()[p]);
      squares += ArrayMath.dot(pulls, pulls) / 24;
      assertThat(pulls).containsExactly(new double[12], within(4.5));
      assertThat(Vectors.mean(model)).isCloseTo(1, within(1e-12));
      // The Galaxy is faintest as the year starts, and brightest after three quarters of it.
      assertThat(model[0]).isStrictlyBetween(history.steady(), 0.9);
      assertThat(Vectors.indexOfMax(model)).isEqualTo(8);
      assertClose(history.edgesSeconds()[3], Unit.YEAR_SECONDS / 4, 1e-12);
    }
    assertThat(squares).isBetween(0.25, 4.0);
  }

  @Test
  void aSkyThatTheResponseCannotFollowIsWarnedOf() {
    assertThat(run(GALAXY, WITH_GALAXY, "data.detector=tianqin").warnings())
        .anyMatch(text -> text.contains("TianQin's plane is fixed"));
  }

  @Test
  @Tag("slow")
  void aSkyThatIsLoudAtShortWavesIsWarnedOf() {
    Function<String, List<String>> warnings =
        omega ->
            run(
                    GALAXY,
                    WITH_GALAXY,
                    "data.band=[0.31, 0.312]",
                    "injection.omega_ref_galaxy=" + omega)
                .warnings();
    assertThat(warnings.apply("1e-4")).anyMatch(text -> text.contains("above 0.31 Hz"));
    assertThat(warnings.apply("1e-10")).noneMatch(text -> text.contains("fine detail"));
  }

  @Test
  void otherEstimatorsPointHere() {
    assertThat(run(GALAXY, WITH_GALAXY).warnings()).isEmpty();
    assertThat(run(GALAXY, WITH_GALAXY, "data.estimator=single").warnings())
        .anyMatch(text -> text.contains("ignore its 'sky: milky-way'"));
    assertThat(run(GALAXY, WITH_GALAXY, "data.detector.pair=two-triangles").warnings())
        .anyMatch(text -> text.contains("ignore its 'sky: milky-way'"));
    assertThat(run("data.estimator=segmented", "data.periods=2000").warnings())
        .anyMatch(text -> text.contains("'estimator: covariance' is exact"));
    assertThat(run("data.periods=2000").warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          data.periods=3200 | the covariance of 3 channels needs more than 2
          data.observable=strain | with unequal arms no factor turns TDI into strain
          data.band=[1e-3, 5] | never extrapolated
          """)
  void whatHasNoCovarianceIsRefused(String change, String cause) {
    assertThatThrownBy(() -> run(UNEQUAL, change))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
