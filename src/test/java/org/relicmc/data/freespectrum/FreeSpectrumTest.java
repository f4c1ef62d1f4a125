package org.relicmc.data.freespectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;
import static org.relicmc.FreeSpectra.BINS;
import static org.relicmc.FreeSpectra.GAMMA;
import static org.relicmc.FreeSpectra.GRID;
import static org.relicmc.FreeSpectra.HZ;
import static org.relicmc.FreeSpectra.LOG10_A;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.FreeSpectra;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.cli.Cli;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

class FreeSpectrumTest {
  private static final String POWER_LAW =
      "prior={log10_A: 'Uniform(-18, -11)', gamma: 'Uniform(0, 7)'}";

  @TempDir Path home;
  private Path folder;

  @BeforeEach
  void writeAFolder() throws IOException {
    folder = FreeSpectra.write(home.resolve("array"), FreeSpectra.gaussians());
  }

  private String[] settings(String... more) {
    return Stream.concat(
            Stream.of(
                "signal={model: strain-power-law}",
                POWER_LAW,
                "injection=",
                "data={estimator: free-spectrum, source: '%s', bins: 14}".formatted(folder)),
            Stream.of(more))
        .toArray(String[]::new);
  }

  private Cli.Result command(String name, List<Object> options, String... more) {
    return Cli.run(
        name,
        Runs.write(home, "run.yaml", Runs.BASE),
        Cli.set(settings(more)),
        options,
        "--out",
        home.resolve(name),
        "--force");
  }

  private Cli.Result run(String... more) {
    return command("run", List.of("--no-plots"), more);
  }

  private double logLikelihood(double log10A, double gamma, String... more) {
    return LikelihoodTerm.product(Runs.terms(Runs.experiment(settings(more))))
        .at(new double[] {log10A, gamma});
  }

  private void assertRefused(String cause, String... more) {
    assertThatThrownBy(() -> Runs.file(settings(more)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  /** Joining the grid's points linearly costs each bin at most step²/8σ², which is 0.00014. */
  @ParameterizedTest
  @ValueSource(ints = {1, 5, 16})
  void theLikelihoodIsTheSumOfTheFirstDensitiesWhateverTheHubbleConstant(int bins) {
    double expected =
        Vectors.sum(
            Vectors.of(
                bins,
                bin ->
                    Closeness.logNormal(
                        FreeSpectra.level(bin, -14.5, 3.7),
                        FreeSpectra.level(bin, LOG10_A, GAMMA),
                        Math.pow(FreeSpectra.sigma(bin), 2))));
    for (String hubble : List.of("hubble=60", "hubble=75")) {
      assertThat(logLikelihood(-14.5, 3.7, "data.bins=" + bins, hubble))
          .isCloseTo(expected, within(1.4e-4 * bins));
    }
  }

  @Test
  void belowTheGridIsItsFirstValueAboveItIsNothingAndNanIsTheFloor() throws IOException {
    double[] density = FreeSpectra.gaussians();
    Arrays.fill(density, 0, 400, Double.NaN);
    density[0] = -5;
    FreeSpectra.write(folder, density);
    double offset = LOG10_A - FreeSpectra.level(0, LOG10_A, GAMMA);
    assertThat(logLikelihood(offset - 20, GAMMA, "data.bins=1")).isEqualTo(-5);
    assertThat(logLikelihood(offset - 14, GAMMA, "data.bins=1")).isEqualTo(-36);
    assertThat(logLikelihood(offset - 2.99, GAMMA, "data.bins=1"))
        .isEqualTo(Double.NEGATIVE_INFINITY);
  }

  /**
   * log10 ρ is linear in both parameters, so this is least squares. Within 4.5 errors: 1 false
   * alarm in 30,000.
   */
  @Test
  void thePosteriorAndEvidenceAreThoseOfAStraightLine() throws IOException {
    assertThat(run().succeeded().err()).doesNotContain("warning");
    double[] weight = Vectors.of(14, bin -> Math.pow(FreeSpectra.sigma(bin), -2));
    double[] slope =
        Vectors.of(14, bin -> FreeSpectra.level(bin, 0, 1) - FreeSpectra.level(bin, 0, 0));
    double byAmplitude = Vectors.sum(weight);
    double byIndex = ArrayMath.dot(weight, Vectors.map(slope, s -> s * s));
    double determinant = byAmplitude * byIndex - Math.pow(ArrayMath.dot(weight, slope), 2);
    Path summary = home.resolve("run/summary.json");
    double sigma = Math.sqrt(byAmplitude / determinant);
    assertThat(Cli.number(summary, "parameters", "gamma", "mean"))
        .isCloseTo(GAMMA, within(4.5 * sigma / Math.sqrt(2000)));
    assertClose(Cli.number(summary, "parameters", "gamma", "sd"), sigma, 4.5 / Math.sqrt(2 * 2000));
    assertThat(Cli.number(summary, "parameters", "log10_A", "mean"))
        .isCloseTo(LOG10_A, within(4.5 * Math.sqrt(byIndex / determinant / 2000)));
    double peak = Vectors.sum(Vectors.map(weight, w -> Closeness.logNormal(0, 0, 1 / w)));
    assertThat(Cli.number(summary, "log_evidence"))
        .isCloseTo(
            peak + Math.log(2 * Math.PI / Math.sqrt(determinant) / 49),
            within(4.5 * Cli.number(summary, "log_evidence_error") + 14 * 1.4e-4));
    assertThat(summary)
        .content()
        .contains(
            "\"fisher\": null", "\"snr\": null", "\"log_bayes_factor\": null", "\"verdict\": null");
  }

  @Test
  void aJointRunWithGaussianDataAddsTheirLikelihoodAndIsDrawn() {
    String lisa =
        "{estimator: cross-spectrum, source: noise-free, detector: lisa, duration: 1 yr, band:"
            + " [1e-3, 1e-2], segment_width: 1e-4}";
    String[] signal = {
      "signal={model: power-law, reference_frequency: 1e-8}",
      "prior={omega_ref: 'LogUniform(1e-11, 1e-6)', alpha: 'Uniform(-2, 2)'}",
      "injection={omega_ref: 5e-9, alpha: -0.6}"
    };
    String both =
        "data=[{estimator: free-spectrum, source: '%s', bins: 14}, %s]".formatted(folder, lisa);
    ToDoubleFunction<String> with =
        data ->
            LikelihoodTerm.product(
                    Runs.terms(Runs.experiment(settings(signal[0], signal[1], signal[2], data))))
                .at(new double[] {4e-9, -0.58, 1, 1});
    assertClose(
        with.applyAsDouble(both),
        with.applyAsDouble("data=" + lisa) + with.applyAsDouble("data.bins=14"),
        1e-12);
    assertThat(command("run", List.of(), signal[0], signal[1], signal[2], both).succeeded().out())
        .contains("no Fisher forecast");
    assertThat(home.resolve("run/omega.png")).isNotEmptyFile();
    command("fisher", List.of(), signal[0], signal[1], signal[2], both)
        .refused("data set 1 is a free spectrum", "--set data.0=");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fisher",
        "snr",
        "sensitivity",
        "simulate",
        "spectrum --method single",
        "calibrate --injections 2",
        "scan --grid gamma=3:4:2"
      })
  void aCommandThatHasNoMeaningSaysWhy(String line) {
    List<String> words = List.of(line.split(" "));
    command(
            words.get(0),
            List.of(words.subList(1, words.size())),
            "injection={log10_A: -14, gamma: 3}")
        .refused("is a free spectrum", "Use 'run'");
    assertThat(home.resolve(words.get(0))).doesNotExist();
  }

  @Test
  void aDamagedOrMismatchedFolderIsRefusedWithItsCause() throws IOException {
    assertRefused("needs 'bins'", "data.bins=");
    assertRefused("16", "data.bins=17");
    assertRefused("cannot be simulated", "data.source=simulated");
    Path density = folder.resolve("density.npy");
    byte[] whole = Files.readAllBytes(density);
    Files.write(density, Arrays.copyOf(whole, whole.length - 8));
    assertRefused("cut short");
    Files.write(density, Arrays.copyOf(whole, whole.length + 8));
    assertRefused("more than its header states");
    Files.writeString(density, "version https://git-lfs.github.com/spec/v1\n");
    assertRefused("git lfs pull");
    Files.writeString(density, "<!DOCTYPE html>\n");
    assertRefused("a web page");
    Files.delete(density);
    assertRefused("density.npy");
    FreeSpectra.write(folder, Vectors.map(FreeSpectra.gaussians(), Math::exp));
    assertRefused("natural logarithm");
    FreeSpectra.write(folder, FreeSpectra.gaussians());
    Tables.saveNumpy(
        folder.resolve("log10rhogrid.npy"), GRID.length + ",", Vectors.linear(-9, -4, GRID.length));
    assertRefused("of another spectrum");
    Tables.saveNumpy(folder.resolve("freqs.npy"), "15,", Arrays.copyOf(HZ, 15));
    assertRefused("do not belong together");
    Tables.saveNumpy(folder.resolve("freqs.npy"), BINS + ",", Vectors.map(HZ, hz -> hz * 1e9));
    assertRefused("frequencies in Hz");
  }

  @Test
  void unevenFrequenciesDrawAWarning() throws IOException {
    Tables.saveNumpy(
        folder.resolve("freqs.npy"),
        BINS + ",",
        Vectors.of(BINS, k -> HZ[k] * (k == 0 ? 1 : 1.03)));
    assertThat(run().succeeded().err()).contains("not multiples of the first, by up to 3.0%");
  }

  @Test
  void aPosteriorAgainstAFloorDrawsAWarning() throws IOException {
    double[] density = FreeSpectra.gaussians();
    for (int i = 0; i < GRID.length; i++) {
      int index = 2 * GRID.length + i;
      density[index] =
          GRID[i] < FreeSpectra.level(2, LOG10_A, GAMMA)
              ? -36
              : Math.max(-36, density[index] + Math.log(2));
    }
    FreeSpectra.write(folder, density);
    assertThat(run().succeeded().err()).contains("floor", "bin 3");
  }

  /** Agazie et al., arXiv:2306.16213, give γ = 3.2 ± 0.6 and A = 6.4e-15 (+4.2, −2.7), at 90%. */
  @Test
  void nanogravsRefitIsCloseToItsPublishedResult() throws IOException {
    assertThat(run("data.source=" + ReferenceData.path("pulsars/nanograv15")).succeeded().err())
        .doesNotContain("warning");
    Path summary = home.resolve("run/summary.json");
    assertThat(Cli.number(summary, "parameters", "gamma", "mean")).isCloseTo(3.2, within(0.2));
    assertClose(1.645 * Cli.number(summary, "parameters", "gamma", "sd"), 0.6, 0.15);
    assertThat(Cli.number(summary, "parameters", "log10_A", "mean"))
        .isCloseTo(Math.log10(6.4e-15), within(0.1));
  }

  /** Its smoothed densities fall off just above their floor, which pushes γ from 3.9 to 3.0. */
  @Test
  void pptasHighBinsLieAgainstTheirFloor() {
    String source = "data.source=" + ReferenceData.path("pulsars/ppta-dr3");
    assertThat(run(source, "data.bins=40").succeeded().err()).contains("floor");
    assertThat(run(source, "data.bins=10").succeeded().err()).doesNotContain("floor");
  }
}
