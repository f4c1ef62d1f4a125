package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataKinds;
import org.relicmc.data.DataSet;
import org.relicmc.data.Measurement;
import org.relicmc.data.Observation;
import org.relicmc.data.Simulator;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.BareSpectrum;

/**
 * A term, a spectrum and a prior that offer only what is required get through every command.
 * Sampled numbers are held to five Monte Carlo errors: a false alarm in 1e5 for the class.
 */
class BareContractTest {
  private static final double[] HZ = {1e-3, Math.E * 1e-3};
  private static final double ERROR = 0.1;
  private static final int ESS = 1000;

  private static final String LISA =
      "{estimator: segmented, source: noise-free, detector: lisa, duration: 1 yr, periods: 10,"
          + " band: [1e-3, 1e-2], segment_width: 2e-4}";

  /** Measurements of ln Ω at two frequencies, with nothing but their ln L. */
  private static Observation logOmega(double[] measured) {
    return model ->
        List.of(
            () ->
                values -> {
                  double[] omega = model.signal().omega(values, HZ);
                  return Vectors.sum(
                      Vectors.of(
                          2,
                          i ->
                              Closeness.logNormal(measured[i], Math.log(omega[i]), ERROR * ERROR)));
                });
  }

  /** The same term, in a design that can also draw it. */
  private static final class Drawn implements Measurement, Simulator {
    @Override
    public Optional<Simulator> simulator() {
      return Optional.of(this);
    }

    @Override
    public Observation noiseFree(Truth truth) {
      return logOmega(Vectors.map(truth.omega(HZ), Math::log));
    }

    @Override
    public Observation simulate(Truth truth, UniformRandomProvider random) {
      return logOmega(
          Vectors.map(
              truth.omega(HZ),
              omega -> Math.log(omega) + ERROR * Normal.quantile(random.nextDouble())));
    }
  }

  /** Proportional to x, from 0 to a top. */
  private record Ramp(double top) implements Prior {
    @Override
    public double logDensity(double x) {
      return x >= 0 && x <= top ? Math.log(2 * x / (top * top)) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double quantile(double fraction) {
      return top * Math.sqrt(fraction);
    }
  }

  private static final Catalogue CATALOGUE =
      new Catalogue(
          Stream.concat(
                  DataKinds.ALL.stream(),
                  Stream.of(
                      new DataKind(
                          "bare",
                          Set.of(),
                          keys ->
                              setting ->
                                  () ->
                                      DataSet.of(
                                          logOmega(
                                              new double[] {
                                                Math.log(1e-11), Math.log(1e-11) + 0.5
                                              }))),
                      new DataKind(
                          "drawn",
                          Set.of(DataKind.SOURCE),
                          keys ->
                              setting ->
                                  () ->
                                      new DataSet(
                                          new Drawn(),
                                          keys.source(Optional.empty()),
                                          Optional.empty()))))
              .toList(),
          BareSpectrum.models(),
          Stream.concat(
                  PriorClass.ALL.stream(),
                  Stream.of(new PriorClass("Ramp", List.of("top"), a -> new Ramp(a[0]))))
              .toList());

  @TempDir private Path work;

  /** Runs a command on a run file, into the folder of the command's name. */
  private Cli.Result run(String command, List<String> overrides, Object... options) {
    Path file =
        Runs.write(
            work,
            "run.yaml",
            """
            signal: {model: power-law, reference_frequency: 1 mHz}
            prior: {omega_ref: 'LogUniform(1e-13, 1e-9)', alpha: 'Uniform(-2, 3)'}
            injection: {omega_ref: 1e-11, alpha: 0.5}
            data: {estimator: bare}
            sampler: {ess: %s}
            seed: 1
            """
                .formatted(ESS));
    return Cli.runWith(
        CATALOGUE,
        command,
        file,
        Cli.set(overrides.toArray(new String[0])),
        options,
        "--force",
        "--out",
        work.resolve(command));
  }

  private double number(String file, String... keys) throws IOException {
    return Cli.number(work.resolve(file), keys);
  }

  private void assertNull(String file, String key) throws IOException {
    assertThat(Files.readString(work.resolve(file))).containsPattern("\"" + key + "\" ?: null");
  }

  /** The commands that start from a finished run. */
  private void reopen() {
    Path run = work.resolve("run");
    for (List<Object> command :
        List.<List<Object>>of(
            List.of("plot", run),
            List.of("summarize", run, "--no-plots"),
            List.of("export", run),
            List.of("compare", run, run.resolve("."), "--labels", "a", "b", "--no-plots"))) {
      assertThat(
              Cli.runWith(CATALOGUE, command, "--out", work.resolve(command.get(0).toString()))
                  .succeeded()
                  .err())
          .doesNotContain("warning");
    }
  }

  @Test
  @Tag("slow")
  void aBareTermIsSampledFittedAndDrawn() throws IOException {
    Cli.Result result = run("run", List.of()).succeeded();
    assertThat(result.err())
        .contains("there is no SNR and no Bayes factor, since these data give only a likelihood");
    assertThat(result.out())
        .contains("Fisher verdict: agrees")
        .doesNotContain("NaN", "free spectrum");
    double sigma = ERROR * Math.sqrt(2);
    assertThat(number("run/summary.json", "parameters", "alpha", "mean"))
        .isCloseTo(0.5, within(5 * sigma / Math.sqrt(ESS)));
    assertThat(number("run/summary.json", "log_evidence"))
        .isCloseTo(
            -Math.log(5 * Math.log(1e4)),
            within(5 * number("run/summary.json", "log_evidence_error")));
    assertThat(result.out())
        .contains("the data are not tested, since their likelihood gives no residuals");
    assertNull("run/summary.json", "p_value");
    assertNull("run/summary.json", "fits");
    assertNull("run/summary.json", "snr");
    assertNull("run/summary.json", "log_bayes_factor");
    assertThat(work.resolve("run/corner.png")).exists();
    reopen();
  }

  @Test
  void aBareTermHasAFisherMatrixAndNoSnr() throws IOException {
    run("fisher", List.of(), "--no-plots").succeeded();
    assertClose(
        number("fisher/summary.json", "fisher", "sigma", "alpha"), ERROR * Math.sqrt(2), 1e-6);
    assertClose(number("fisher/summary.json", "fisher", "sigma", "omega_ref"), ERROR * 1e-11, 1e-5);
    assertClose(
        number("fisher/summary.json", "fisher", "correlation", "alpha", "omega_ref"),
        -Math.sqrt(0.5),
        1e-6);
    assertThat(run("snr", List.of(), "--no-plots").succeeded().err())
        .contains("give only a likelihood");
    assertNull("snr/snr.json", "snr");
  }

  @Test
  void aBareTermHasAProfileAndAMap() throws IOException {
    run("profile", List.of(), "--grid", "alpha=0.2:0.6:2", "--no-plots").succeeded();
    List<String> profile = Files.readAllLines(work.resolve("profile/profile.csv"));
    assertClose(
        Double.parseDouble(profile.get(1).split(",", -1)[1]),
        0.3 * 0.3 / (2 * ERROR * ERROR),
        1e-4);
    run("fisher", List.of(), "--grid", "omega_ref=1e-11:3e-11:2", "--no-plots").succeeded();
    String[] row = Files.readAllLines(work.resolve("fisher/fisher_grid.csv")).get(2).split(",", -1);
    assertThat(row[4]).as("the SNR").isEmpty();
    assertClose(Double.parseDouble(row[5]), ERROR * 3e-11, 1e-5);
  }

  @Test
  void aCommandWithNothingToGiveForABareTermSaysWhy() {
    String cause = "the data set gives only a likelihood, and has no ";
    run("simulate", List.of()).refused(cause + "model of the noise to simulate");
    run("calibrate", List.of(), "--injections", 2)
        .refused(cause + "model of the noise to simulate");
    run("scan", List.of(), "--grid", "alpha=0:1:2")
        .refused(cause + "model of the noise to simulate");
    run("sensitivity", List.of()).refused(cause + "model of the noise");
    run("snr", List.of(), "--solve", "omega_ref").refused(cause + "SNR");
    run("spectrum", List.of(), "--method", "single").refused(cause + "data from which");
  }

  @Test
  @Tag("slow")
  void besideOtherDataABareTermAddsItsInformation() throws IOException {
    run("fisher", List.of("data=" + LISA), "--no-plots").succeeded();
    double alone = number("fisher/summary.json", "fisher", "conditional_sigma", "alpha");
    List<String> both = List.of("data=[{estimator: bare}, " + LISA + "]");
    run("run", both).succeeded();
    assertClose(
        Math.pow(number("run/summary.json", "fisher", "conditional_sigma", "alpha"), -2),
        Math.pow(alone, -2) + Math.pow(ERROR, -2),
        1e-5);
    assertThat(work.resolve("run/omega.png")).exists();
    assertThat(run("sensitivity", both, "--no-plots").succeeded().err())
        .contains("Data set 1 has no model of the noise");
    assertThat(run("snr", both, "--no-plots").succeeded().out()).containsPattern("data set 2 +\\d");
  }

  @Test
  @Tag("slow")
  void aBareTermThatCanBeDrawnMakesCampaigns() throws IOException {
    List<String> drawn = List.of("data={estimator: drawn, source: noise-free}");
    run("calibrate", drawn, "--injections", 2, "--no-plots").succeeded();
    assertThat(
            number("calibrate/calibration.json", "failed")
                + number("calibrate/calibration.json", "without_fisher_estimate"))
        .isZero();
    run("scan", drawn, "--grid", "alpha=0:1:2", "--no-plots").succeeded();
    assertThat(Files.readAllLines(work.resolve("scan/scan.csv")))
        .filteredOn(row -> row.contains(",agrees"))
        .hasSize(2);
  }

  /** Each bare thing has a built-in twin, whose numbers it must give. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("slow")
  void aBareSpectrumAndABarePriorGiveWhatTheirTwinsDo(boolean spectrum) throws IOException {
    List<String> twin =
        List.of(
            "data=" + LISA,
            "signal=log-normal",
            "injection={omega_peak: 3e-11, peak_frequency: 3e-3, peak_width: 0.3}",
            "prior={omega_peak: 'PowerLaw(1, 0, 1e-10)', peak_frequency: 'LogUniform(2e-3,"
                + " 5e-3)'}");
    List<String> bare =
        Stream.concat(
                twin.stream(), Stream.of(spectrum ? "signal=bare" : "prior.omega_peak=Ramp(1e-10)"))
            .toList();
    List<double[]> found = new ArrayList<>();
    for (List<String> keys : List.of(twin, bare)) {
      assertThat(run("run", keys, "--no-plots").succeeded().err()).doesNotContain("warning");
      run("fisher", keys, "--no-plots").succeeded();
      run("snr", keys, "--solve", "omega_peak", "--no-plots").succeeded();
      found.add(
          new double[] {
            number("fisher/summary.json", "fisher", "sigma", "peak_frequency"),
            number("fisher/summary.json", "background", "marginal_snr"),
            number("snr/snr.json", "limit"),
            number("run/summary.json", "log_bayes_factor"),
            number("run/summary.json", "log_bayes_factor_error")
          });
    }
    IntStream.range(0, 3).forEach(k -> assertClose(found.get(1)[k], found.get(0)[k], 1e-6));
    assertThat(found.get(1)[3])
        .isCloseTo(
            found.get(0)[3],
            within(5 * Math.hypot(found.get(0)[4], found.get(1)[4]) + PosteriorRun.ALLOWED_ERROR));
    reopen();
    run("simulate", bare).succeeded();
    run("sensitivity", bare, "--no-plots").succeeded();
    run("spectrum", bare, "--method", "segmented", "--no-plots").succeeded();
    assertThat(run("scan", bare, "--grid", "peak_width=0.3:0.3:1", "--no-plots").succeeded().err())
        .doesNotContain("warning");
    run("calibrate", bare, "--injections", 1, "--from", "prior", "--shard", "1/2", "--no-plots")
        .succeeded();
    Files.move(work.resolve("calibrate"), work.resolve("first"));
    run("calibrate", bare, "--injections", 1, "--from", "prior", "--shard", "2/2", "--no-plots")
        .succeeded();
    assertThat(
            Cli.runWith(
                    CATALOGUE,
                    "merge",
                    work.resolve("first"),
                    work.resolve("calibrate"),
                    "--no-plots",
                    "--out",
                    work.resolve("merge"))
                .succeeded()
                .err())
        .doesNotContain("warning");
  }
}
