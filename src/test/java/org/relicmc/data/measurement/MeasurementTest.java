package org.relicmc.data.measurement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.campaign.Injections;
import org.relicmc.api.Fit;
import org.relicmc.api.Session;
import org.relicmc.cli.Cli;
import org.relicmc.data.Simulator;
import org.relicmc.io.runfile.SettingsText;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;

/** What is already known, against closed forms. */
class MeasurementTest {
  private static final String RUN =
      """
      signal: {model: power-law, reference_frequency: 3 mHz}
      define: {at_6: omega_ref * 2^alpha}
      prior: {omega_ref: 'Uniform(0, 1e-10)', alpha: 'Uniform(-4, 4)'}
      injection: {omega_ref: 1e-11, alpha: 1}
      data: {estimator: measurement, of: [at_6, alpha], value: [2e-11, 1], covariance: [[4e-24, 1e-13], [1e-13, 0.01]]}
      sampler: {ess: 400}
      seed: 1
      """;
  private static final String LISA =
      "{estimator: single, source: noise-free, detector: lisa, duration: 1 yr, band: [1e-3, 9e-3],"
          + " segment_width: 1e-4}";

  @TempDir Path folder;

  private String slope(String name, String text) {
    return "{estimator: measurement, of: alpha, source: '%s'}"
        .formatted(Runs.write(folder, name, text));
  }

  /** A chain of two independent normal columns. */
  private Path chain(int rows) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(1).stream());
    Runs.write(folder, "old.paramnames", "tilt\nother\n");
    Runs.write(
        folder,
        "old.txt",
        Stream.generate(() -> 1 + 0.2 * normal.sample())
            .limit(rows)
            .map(x -> "1 0 " + x + " " + normal.sample() + "\n")
            .collect(Collectors.joining()));
    return folder.resolve("old");
  }

  @Test
  void aGaussianAddsMinusHalfItsChiSquaredAndItsCurvature() {
    Session run = Session.parse(RUN);
    // The offsets are 2σ and 0, with a correlation of one half.
    assertClose(run.logLikelihood(new double[] {1.2e-11, 1}), -4 / 0.75 / 2, 1e-12);
    Fit fit = run.fit();
    assertClose(fit.estimate()[0], 1e-11, 1e-6);
    assertClose(fit.sigma()[1], 0.1, 1e-6);
    // omega_ref = at_6 / 2^alpha, to first order.
    double byAlpha = 1e-11 * Math.log(2);
    assertClose(
        fit.sigma()[0], Math.sqrt(4e-24 / 4 + 0.01 * byAlpha * byAlpha - 1e-13 * byAlpha), 1e-6);
    assertThat(fit.warnings()).isEmpty();
    assertThat(run.warnings()).isEmpty();
    assertThat(run.snr(new double[] {1e-11, 1})).isNaN();
  }

  @Test
  void besideOtherDataItAddsToTheMatrixAndNotToTheSnr() {
    Session alone = Session.parse(RUN, "data=" + LISA);
    Session both =
        Session.parse(
            RUN, "data=[" + LISA + ", {estimator: measurement, of: alpha, value: 1, sigma: 0.01}]");
    double[] point = {1e-11, 1};
    assertThat(both.snr(point)).isEqualTo(alone.snr(point));
    assertClose(both.fisher(point)[1][1] - alone.fisher(point)[1][1], 1e4, 1e-7);
  }

  /** The two differ by a constant factor, which a Bayes factor loses. */
  @Test
  void aMeasurementOfTheNoiseActsAsItsGaussianPriorWould() {
    String free = "prior={omega_ref: 'Uniform(0, 1e-10)', noise_acc: '%s'}";
    Session prior = Session.parse(RUN, "data=" + LISA, free.formatted("Gaussian(1, 0.002)"));
    Session measured =
        Session.parse(
            RUN,
            "data=[" + LISA + ", {estimator: measurement, of: noise_acc, value: 1, sigma: 0.002}]",
            free.formatted("Uniform(0.9, 1.1)"));
    assertClose(
        measured.fit().found().background().marginalSnr(),
        prior.fit().found().background().marginalSnr(),
        1e-7);
    // Each has an error near 0.005, so this fails a right program less than once in a million
    // seeds.
    assertThat(measured.sample(1).logBayesFactor())
        .isCloseTo(prior.sample(1).logBayesFactor(), within(0.05));
    assertThat(measured.experiment().assumptions()).isEmpty();
  }

  @Test
  void aTableIsNormalisedAndLinearAndHasTheMatrixOfItsVariance() {
    for (String text : List.of("0 0\n1 6\n3 0\n", "alpha,density\n3,0\n1,1\n0,0\n")) {
      Session run = Session.parse(RUN, "prior.omega_ref=", "data=" + slope("table.txt", text));
      assertClose(run.logLikelihood(new double[] {2}), Math.log(1.0 / 3), 1e-12);
      assertThat(run.logLikelihood(new double[] {3.1})).isInfinite();
      Fit fit = run.fit();
      assertThat(fit.peaked()).isTrue();
      assertThat(fit.estimate()[0]).isCloseTo(1, within(0.03 * Math.sqrt(7.0 / 18)));
      assertClose(fit.sigma()[0], Math.sqrt(7.0 / 18), 1e-3);
    }
  }

  /** Its mean and width are known to 0.003 and 1.1%; the bounds are five times that. */
  @Test
  void aChainGivesItsDensityAndSaysWhatThatAssumes() {
    String data =
        "data={estimator: measurement, of: alpha, columns: tilt, source: '%s'}"
            .formatted(chain(4000));
    Session run = Session.parse(RUN, "prior.omega_ref=", data);
    assertThat(run.fit().estimate()[0]).isCloseTo(1, within(0.016));
    assertThat(run.logLikelihood(new double[] {1}))
        .isCloseTo(-Math.log(0.2) - Normal.LOG_ROOT_TWO_PI, within(0.055));
    assertThat(run.experiment().assumptions())
        .anyMatch(sentence -> sentence.contains("only if its own prior was flat"));
    assertThat(run.sample(1).warnings()).isEmpty();
    assertThat(
            Session.parse(SettingsText.of(run.settings().values())).logLikelihood(new double[] {1}))
        .isEqualTo(run.logLikelihood(new double[] {1}));
    assertThat(
            Session.parse(RUN, "prior={alpha: 'Uniform(2, 4)'}", "injection.alpha=3", data)
                .sample(1)
                .warnings())
        .anyMatch(warning -> warning.contains("hardly any samples"));
  }

  /** The truths' mean is that of the triangle, 4/3, within 4.5 errors but once in 100,000 seeds. */
  @Test
  void aCampaignDrawsTruthsFromThePriorTimesADensityThatStays() {
    Injections campaign =
        Session.parse(RUN, "data=[" + LISA + ", " + slope("table.txt", "0 0\n1 6\n3 0\n") + "]")
            .studies()
            .injections(200, true);
    double[] slopes =
        Vectors.of(200, index -> campaign.truth(index).values().find("alpha").orElseThrow());
    assertThat(Vectors.mean(slopes)).isCloseTo(4.0 / 3, within(4.5 * Math.sqrt(7.0 / 18 / 200)));
  }

  /** Each moment is within 4.5 errors but once in 100,000 seeds. */
  @Test
  void aGaussianIsMeasuredAnewAboutATruth() {
    Experiment run = Session.parse(RUN, "injection.alpha=2").experiment();
    Simulator simulator = run.dataSets().get(0).measurement().simulator().orElseThrow();
    assertThat(simulator.noiseFree(run.truth()).numbers().get(0)).containsExactly(4e-11, 2);
    UniformRandomProvider random = new Seed(1).stream();
    double[] chiSquared =
        Vectors.of(
            2000,
            i ->
                simulator
                    .simulate(run.truth(), random)
                    .likelihood(run.model())
                    .get(0)
                    .deviance(run.truth().array()));
    assertThat(Vectors.mean(chiSquared)).isCloseTo(2, within(4.5 * 2 / Math.sqrt(2000)));
  }

  @Test
  void aMeasurementThatTheDataContradictFailsTheFit() {
    Fit fit =
        Session.parse(
                RUN,
                "injection.omega_ref=8e-11",
                "data=[" + LISA + ", {estimator: measurement, of: alpha, value: 0, sigma: 0.1}]")
            .fit();
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("does not fit"));
  }

  @Test
  @Tag("slow")
  void everyCommandTakesItBesideOtherData() {
    Path run = Runs.write(folder, "run.yaml", RUN);
    List<String> data =
        Cli.set(
            "data=[{estimator: measurement, of: at_6, value: 2e-11, sigma: 2e-12}, "
                + LISA
                + ", "
                + slope("table.txt", "0 0\n1 6\n3 0\n")
                + "]");
    for (String command :
        List.of(
            "run",
            "fisher",
            "fisher --grid alpha=0.5:1.5:2",
            "snr --solve omega_ref",
            "sensitivity --points 20",
            "simulate",
            "profile --parameter alpha",
            "scan --grid alpha=0.5:1.5:2",
            "calibrate --injections 2 --from prior")) {
      Path out = folder.resolve(command.replaceAll("\\W", ""));
      assertThat(
              Cli.run(command.split(" "), run, data, "--out", out, "--no-plots").succeeded().err())
          .as(command)
          .doesNotContain("warning");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "data.covariance=[[1, 2], [2, 1]] | data.covariance: the matrix is not positive definite",
        "data.covariance=[[1, 0]] | 2 rows of 2 numbers",
        "data.value=1 | one number for each name",
        "data.sigma=[1, 1] | give either it or 'covariance'",
        "data.of=[at_6, alpah] | no parameter or derived quantity 'alpah'; did you mean 'alpha'?",
        "data.of=[at_6, delta_neff_total] | it needs the run's radiation_band",
        "data={estimator: measurement, of: alpha, value: 1, sigma: 0} | above 0",
        "data={estimator: measurement, of: alpha} | give its 'value'",
        "data.burn_in=0.3 | no effect"
      })
  void mistakesAreNamed(String override, String cause) {
    assertThatThrownBy(() -> Session.parse(RUN, override))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({"signal=", "signal=relic"})
  void measurementsAloneNeedNoSpectrum(String signal) {
    String text =
        """
        signal: relic
        prior: {r: 'Uniform(0, 1)'}
        data: {estimator: measurement, of: r, value: 0.3, sigma: 0.05}
        """;
    Session run = Session.parse(text, signal);
    assertThat(run.names()).containsExactly("r");
    assertClose(run.logLikelihood(new double[] {0.4}), -2, 1e-12);
    assertClose(run.fit().sigma()[0], 0.05, 1e-6);
    assertThat(run.experiment().model().derived()).isEmpty();
    assertThat(run.experiment().allows(run.experiment().signal())).isFalse();
    assertThatThrownBy(() -> run.omega(new double[] {1e-3}, new double[] {0.3}))
        .hasMessageContaining("no spectrum");
    assertThatThrownBy(() -> Session.parse(text, signal, "radiation_band=[1, 2]"))
        .hasMessageContaining("it needs a signal");
    assertThatThrownBy(() -> Session.parse(text, signal, "data=" + LISA).fit())
        .hasMessageMatching(".*('signal' is missing|'beta' has neither).*");
  }

  @Test
  void aTableStaysWhileAGaussianBesideItIsDrawnAnew() {
    String both =
        "data=[%s, {estimator: measurement, of: at_6, value: 2e-11, sigma: 2e-12}]"
            .formatted(slope("slope.txt", "0 0\n1 1\n2 0\n"));
    assertThat(Session.parse(RUN, both).studies().injections(2, false).withTrueValue()).hasSize(2);
  }

  @Test
  void aColumnHeadedDensityIsFoundAnywhere() {
    for (String text :
        List.of(
            "density,alpha\n0,0\n3,1\n0,2\n", "row,alpha,pdf,note\n1,0,0,a\n2,1,3,b\n3,2,0,c\n")) {
      Session run = Session.parse(RUN, "data=" + slope("wide.csv", text));
      assertClose(run.logLikelihood(new double[] {1e-11, 0.5}), Math.log(0.5), 1e-9);
    }
    assertThatThrownBy(
            () ->
                Session.parse(
                    RUN, "data=" + slope("twice.csv", "alpha,density\n0,0\n1,1\n1,2\n2,0\n")))
        .hasMessageContaining("not in order");
  }

  @Test
  void filesThatHoldSomethingElseAreRefused() {
    Map.of(
            slope("chi.txt", "alpha chi2\n0 4\n1 0\n2 4\n"),
            "headed 'chi2'",
            slope("log.txt", "0 -4\n1 0\n2 -4\n"),
            "must not be a logarithm",
            "{estimator: measurement, of: [alpha, at_6], columns: [tilt, other], source: '%s'}"
                .formatted(chain(300)),
            "a density of 2 quantities needs 400",
            "{estimator: measurement, of: alpha, source: '%s'}".formatted(folder.resolve("old")),
            "no column 'alpha'")
        .forEach(
            (data, cause) ->
                assertThatThrownBy(() -> Session.parse(RUN, "data=" + data))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause));
  }
}
