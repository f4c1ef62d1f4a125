package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.numerics.Vectors;

/**
 * Maps of a power law in four estimates of Ω with equal errors, where every number has a closed
 * form.
 */
class MapCommandTest {
  private static final double[] HZ = {20, 30, 45, 70};
  private static final double SIGMA = 1e-9;
  private static final List<String> GRID =
      List.of("--grid", "omega_ref=1e-10:1e-7:13:log", "--grid", "alpha=-2:3:21");

  @TempDir private Path work;

  private Cli.Result run(String command, Object... options) {
    Runs.write(
        work,
        "data.csv",
        "frequency,c,sigma\n"
            + Arrays.stream(HZ)
                .mapToObj(f -> f + ",0," + SIGMA + "\n")
                .collect(Collectors.joining()));
    Path file =
        Runs.write(
            work,
            "run.yaml",
            """
            signal: {model: power-law, reference_frequency: 25}
            prior: {omega_ref: 'Uniform(0, 1e-6)', alpha: 'Uniform(-5, 5)'}
            injection: {omega_ref: 1e-8, alpha: 0}
            data: {estimator: cross-spectrum, source: data.csv}
            seed: 1
            """);
    return Cli.run(
        command,
        file,
        options,
        List.of(options).contains("--out") ? List.of() : List.of("--out", work.resolve("out")));
  }

  /**
   * Σ (Ω/σ)² ln^n(f / 25 Hz), which is SNR² for n = 0, and an entry of the Fisher matrix of ln Ω
   * and α.
   */
  private static double moment(int n, double omega, double alpha) {
    return Arrays.stream(HZ)
        .map(
            f ->
                Math.pow(omega * Math.pow(f / 25, alpha) / SIGMA, 2)
                    * Math.pow(Math.log(f / 25), n))
        .sum();
  }

  private static void assertOnContour(
      Drawing.Mark line, DoubleBinaryOperator quantity, double level) {
    assertThat(line.x().length).isGreaterThan(20);
    assertThat(
            Vectors.of(
                line.x().length, k -> quantity.applyAsDouble(line.x()[k], line.y()[k]) / level))
        .containsOnly(new double[] {1}, within(0.02));
  }

  /** σ of Ω and of α, with a Gaussian prior of some precision on α. */
  private static double[] sigma(double omega, double alpha, double precision) {
    double slope = moment(2, omega, alpha) + precision;
    double determinant = moment(0, omega, alpha) * slope - Math.pow(moment(1, omega, alpha), 2);
    return new double[] {
      omega * Math.sqrt(slope / determinant), Math.sqrt(moment(0, omega, alpha) / determinant)
    };
  }

  private List<String[]> rows(String folder) throws IOException {
    List<String> lines = Files.readAllLines(work.resolve(folder).resolve("fisher_grid.csv"));
    return lines.stream().map(line -> line.split(",", -1)).toList();
  }

  private static double[] numbers(String[] cells) {
    return Arrays.stream(cells)
        .skip(3)
        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toArray();
  }

  @Test
  void eachPointHasItsSnrAndItsMarginalErrorsWithTheGaussianPriors() throws IOException {
    assertThat(
            run("fisher", GRID, "--set", "prior.alpha=Gaussian(0, 0.5)", "--no-plots")
                .succeeded()
                .err())
        .doesNotContain("warning");
    List<String[]> rows = rows("out");
    assertThat(rows.get(0))
        .containsExactly(
            "index",
            "status",
            "reason",
            "omega_ref",
            "alpha",
            "snr",
            "sigma_omega_ref",
            "sigma_alpha");
    assertThat(rows).hasSize(1 + 13 * 21);
    for (String[] cells : rows.subList(1, rows.size())) {
      double[] row = numbers(cells);
      Closeness.assertClose(row[2], Math.sqrt(moment(0, row[0], row[1])), 1e-9);
      Closeness.assertClose(new double[] {row[3], row[4]}, sigma(row[0], row[1], 4), 1e-9);
    }
  }

  /**
   * The first matrix is free of the data. The others have errors or a filter that follow the
   * injection.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "single, channels: [A], segment_width: 1e-3",
        "cross-spectrum, segment_width: 1e-3",
        "integrated, periods: 3"
      })
  void aPointOfTheMapIsTheSingleForecastThere(String estimator) throws IOException {
    List<String> lisa =
        Cli.set(
            "prior.alpha=",
            "data={estimator: "
                + estimator
                + ", source: noise-free, detector: lisa, duration: 1 yr, band: [2e-3, 8e-3]}");
    run("fisher", lisa, "--grid", "omega_ref=1e-12:1e-8:5:log", "--no-plots").succeeded();
    run(
            "fisher",
            lisa,
            "--set",
            "injection.omega_ref=1e-9",
            "--no-plots",
            "--out",
            work.resolve("one"))
        .succeeded();
    Path one = work.resolve("one/summary.json");
    double[] expected = {
      1e-9,
      Cli.number(one, "background", "snr"),
      Cli.number(one, "fisher", "with_prior", "sigma", "omega_ref")
    };
    Closeness.assertClose(numbers(rows("out").get(4)), expected, 1e-9);
  }

  @Test
  void aSingularPointIsARowThatSaysSo() throws IOException {
    Cli.Result result =
        run(
                "fisher",
                "--grid",
                "omega_ref=0:1e-8:2",
                "--set",
                "prior.omega_ref=LogUniform(1e-10, 1e-6)",
                "--no-plots")
            .succeeded();
    assertThat(result.err()).doesNotContain("warning");
    assertThat(result.out()).contains("at 1 the Fisher matrix is singular");
    assertThat(rows("out").get(1))
        .startsWith("0", "singular", "the data do not measure alpha", "0", "0")
        .endsWith("");
    Closeness.assertClose(numbers(rows("out").get(1))[2], SIGMA / 2, 1e-9);
    assertThat(rows("out").get(2)).startsWith("1", "ok", "");
  }

  /**
   * A flat model fitted to any slope has the error of a mean, and fitted as Ω² that over twice the
   * root of the mean.
   */
  @Test
  void aModelThatIsNotTheTruthHasItsErrorsAtItsBestFit() throws IOException {
    List<String> changes =
        Cli.set(
            "truth.signal={model: power-law, reference_frequency: 25}",
            "signal={model: formula, omega: 1e-8 * root^2}",
            "prior={root: 'Uniform(0.1, 9)'}");
    run("fisher", changes, "--grid", "alpha=0:2:2", "--no-plots").succeeded();
    double mean = Arrays.stream(HZ).map(f -> f * f / 625).sum() / 4;
    Closeness.assertClose(numbers(rows("out").get(2))[2], 0.05 / (2 * Math.sqrt(mean)), 1e-4);
  }

  @Test
  void shardsMergeIntoTheWholeMapBesideASingleForecast() throws IOException {
    List<String> grid = List.of("--grid", "alpha=-1:1:5", "--no-plots");
    run("fisher", "--no-plots").succeeded();
    run("fisher", grid).succeeded();
    for (int k = 1; k <= 2; k++) {
      run("fisher", grid, "--shard", k + "/2", "--out", work.resolve("parts/" + k)).succeeded();
    }
    Cli.run("merge", work.resolve("parts"), "--no-plots").succeeded();
    assertThat(work.resolve("parts/fisher_grid.csv"))
        .hasSameBinaryContentAs(work.resolve("out/fisher_grid.csv"));
    assertThat(work.resolve("out/summary.json")).exists();
  }

  @Test
  void aBadMapIsRefusedBeforeAnyWork() {
    run("fisher", "--grid", "omega=0:1:3").refused("no parameter 'omega'");
    run("fisher", "--grid", "omega_ref=-1:1:3").refused("values that omega_ref can take");
    run("fisher", "--grid", "alpha=0:1:3", "--set", "prior.alpha=0")
        .refused("the prior fixes alpha");
    run(
            "fisher",
            "--grid",
            "alpha=0:1:3",
            "--set",
            "signal={model: formula, omega: omega_ref * (0.7 - alpha)}")
        .refused("--grid", "alpha = 1");
    run("fisher", GRID, "--parameters", "alfa").refused("'alfa' is no free parameter");
    run("fisher", GRID, "--levels", "0,1").refused("--levels must be above 0");
    run("fisher", "--shard", "1/2").refused("--shard has no effect without --grid");
    assertThat(work.resolve("out")).doesNotExist();
  }

  @Test
  @Tag("slow")
  void theMapOfErrorsHasTheirContoursUnderThoseOfTheSnr() throws IOException {
    run("fisher", GRID, "--parameters", "omega_ref", "--levels", "0.01,0.1", "--snr", 7)
        .succeeded();
    Drawing.Panel map = new Drawing(work.resolve("out/fisher_grid.pdf")).panel(0, "x");
    assertOnContour(map.mark("SNR = 7"), (omega, alpha) -> Math.sqrt(moment(0, omega, alpha)), 7);
    Drawing.Mark worse = map.mark("> 10%");
    for (double alpha : new double[] {-1.5, 0.3, 2.6}) {
      double edge = sigma(1, alpha, 0)[0] / 0.1;
      assertThat(worse.contains(0.97 * edge, alpha)).isTrue();
      assertThat(worse.contains(1.03 * edge, alpha)).isFalse();
    }
  }

  /** In doubles, the second value of α is 1.4e-17. */
  @Test
  @Tag("slow")
  void aRelativeErrorHasNoValueAtATrueZero() throws IOException {
    run(
            "fisher",
            "--grid",
            "omega_ref=1e-7:2e-7:2",
            "--grid",
            "alpha=-0.1:0.2:4",
            "--parameters",
            "alpha",
            "--errors",
            "relative",
            "--levels",
            "0.9")
        .succeeded();
    List<String> rows = Files.readAllLines(work.resolve("out/fisher_grid.drawn.csv"));
    // σ(α) is about 0.01, so no error is drawn as above 90%, and only the half steps beside 0 are
    // grey.
    assertThat(rows).noneMatch(row -> row.contains("above 90%"));
    double[] edges =
        rows.stream()
            .filter(row -> row.contains("a true 0"))
            .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
            .toArray();
    assertThat(new double[] {Vectors.min(edges), Vectors.max(edges)})
        .containsExactly(new double[] {-0.05, 0.05}, within(0.006));
  }

  @Test
  void theSnrCanBeTheThreshold() throws IOException {
    run("snr", "--snr", 10, "--solve", "omega_ref", "--no-plots").succeeded();
    assertThat(Cli.number(work.resolve("out/snr.json"), "limit"))
        .isCloseTo(5 * SIGMA, within(1e-6 * SIGMA));
    run("snr", "--snr", 10, "--false-alarm", 0.1).refused("--snr sets the threshold");
    run("snr", "--snr", 0).refused("--snr must be above 0");
  }

  @Test
  @Tag("slow")
  void theMapOfTheSnrHasItsContours() throws IOException {
    run("snr", GRID, "--snr", 7).succeeded();
    Drawing.Panel map = new Drawing(work.resolve("out/snr_map.pdf")).panel(0, "x");
    assertOnContour(map.mark("SNR = 7"), (omega, alpha) -> Math.sqrt(moment(0, omega, alpha)), 7);
    Drawing.Mark aboveTen = map.mark("10 to 100");
    assertThat(aboveTen.contains(5.5e-9, 0)).isTrue();
    assertThat(aboveTen.contains(4.5e-9, 0)).isFalse();
  }
}
