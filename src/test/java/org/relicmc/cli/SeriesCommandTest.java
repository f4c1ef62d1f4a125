package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.TimeDomain;
import org.relicmc.api.Session;
import org.relicmc.input.SeriesFile;
import org.relicmc.io.series.SeriesFiles;
import org.relicmc.numerics.Vectors;

/**
 * LISA's series through the commands. Each statistical bound is 4.5 errors: 1 false alarm in 5,000
 * for all.
 */
@Tag("slow")
class SeriesCommandTest {
  private static final String RUN =
      """
      signal: {model: power-law, reference_frequency: 3 mHz}
      prior: {omega_ref: 'LogUniform(1e-12, 1e-8)', noise_pos: 'Uniform(0.5, 2)'}
      injection: {omega_ref: 2e-10, alpha: 0, noise_pos: 1.1}
      data: {source: simulated, detector: lisa, duration: 30 d, band: [1 mHz, 35 mHz], series: tdi-2}
      seed: 1
      """;
  private static final String SINGLE = "estimator=single; channels=[A, E, T]; segment_width=1e-4";

  @TempDir Path folder;

  private Path draw(String keys) {
    Cli.run(
            "simulate",
            Runs.write(folder, "run.yaml", RUN),
            "--series",
            Cli.set(Stream.of(keys.split("; ")).map(key -> "data." + key).toArray(String[]::new)),
            "--out",
            folder.resolve("drawn"),
            "--force")
        .succeeded();
    return folder.resolve("drawn/series.yaml");
  }

  private Cli.Result fit(Path run, String... overrides) {
    return Cli.run(
            "fisher",
            run,
            Cli.set(overrides),
            "--out",
            folder.resolve("fit"),
            "--force",
            "--no-plots")
        .succeeded();
  }

  private double fitted(String field, String name) throws IOException {
    return Cli.number(folder.resolve("fit/summary.json"), "fisher", field, name);
  }

  /** The columns t and then the channels, as 'simulate' wrote them. */
  private double[][] drawn() {
    SeriesFile file = SeriesFiles.open(folder.resolve("drawn/series.npy"), "", note -> {});
    double[][] columns = new double[file.columns().size()][(int) file.rows().orElseThrow()];
    try (SeriesFile.Rows rows = file.open(IntStream.range(0, columns.length).toArray())) {
      rows.read(columns, columns[0].length);
    }
    return columns;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        SINGLE,
        "estimator=segmented; periods=4; segment_width=2e-4",
        "estimator=integrated; periods=9",
        "estimator=integrated; periods=9; series=strain"
      })
  void aDrawnSeriesGivesItsInjectionAndItsReducedTableGivesTheSame(String keys) throws IOException {
    Path run = draw(keys);
    String[] fixed =
        keys.contains("integrated") ? new String[] {"prior.noise_pos=1.1"} : new String[0];
    String said = fit(run, fixed).err();
    assertThat(said).doesNotContain("warning");
    assertThat(said.contains("0.02908 to 0.03088 Hz")).isEqualTo(!keys.contains("strain"));
    double estimate = fitted("estimate", "omega_ref");
    double sigma = fitted("sigma", "omega_ref");
    assertThat(estimate).isCloseTo(2e-10, within(4.5 * sigma));
    assertThat(sigma).isLessThan(4e-12);
    Cli.run("simulate", run, "--out", folder.resolve("reduced"), "--threads", 1).succeeded();
    assertThat(folder.resolve("reduced/series.png")).isNotEmptyFile();
    Files.delete(folder.resolve("drawn/series.npy"));
    assertThat(fit(folder.resolve("reduced/reduced.yaml"), fixed).err()).doesNotContain("warning");
    assertThat(fitted("estimate", "omega_ref")).isCloseTo(estimate, within(1e-3 * sigma));
    assertClose(fitted("sigma", "omega_ref"), sigma, 1e-4);
  }

  /**
   * The power of TDI's X is 16 sin²x [S_oms + (3 + cos 2x) S_acc] in fractional frequency, and the
   * second generation has 4 sin²2x more (LISA-LCST-SGS-TN-001). The variance of a series is the
   * integral of that, which needs no transform.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aDrawnSeriesHasThePublishedPowerOfTdi(int generation) {
    draw("estimator=single; segment_width=1e-4; sample_interval=10; series=tdi-" + generation);
    DoubleUnaryOperator power =
        hz -> {
          double x = 2 * Math.PI * hz * 2.5e9 / 299_792_458;
          double optical =
              1.1
                  * Math.pow(15e-12 * 2 * Math.PI * hz / 299_792_458, 2)
                  * (1 + Math.pow(2e-3 / hz, 4));
          double mass =
              Math.pow(3e-15 / (2 * Math.PI * hz * 299_792_458), 2)
                  * (1 + Math.pow(4e-4 / hz, 2))
                  * (1 + Math.pow(hz / 8e-3, 4));
          return 16
              * Math.pow(Math.sin(x), 2)
              * (optical + (3 + Math.cos(2 * x)) * mass)
              * (generation == 1 ? 1 : 4 * Math.pow(Math.sin(2 * x), 2));
        };
    Cli.run(
            "simulate",
            folder.resolve("drawn/run.yaml"),
            "--series",
            "--set",
            "injection.omega_ref=0",
            "--out",
            folder.resolve("drawn"),
            "--force")
        .succeeded();
    double variance = Closeness.integral(power, 2.5e-4, 0.05, 2000);
    assertThat(Vectors.variance(drawn()[1]))
        .isCloseTo(
            variance,
            within(
                4.5
                    * Math.sqrt(
                        Closeness.integral(
                                hz -> Math.pow(power.applyAsDouble(hz), 2), 2.5e-4, 0.05, 2000)
                            / (30 * 86_400))));
  }

  @Test
  void theCornersGiveTheSameWithNamesOrWithout() throws IOException {
    Path run = draw(SINGLE);
    fit(run);
    double expected = fitted("estimate", "omega_ref");
    double[][] own = drawn();
    int rows = own[0].length;
    double[][] corners = {own[0], new double[rows], new double[rows], new double[rows]};
    for (int i = 0; i < rows; i++) {
      double a = own[1][i] / Math.sqrt(2);
      double e = own[2][i] / Math.sqrt(6);
      double t = own[3][i] / Math.sqrt(3);
      corners[1][i] = t + e - a;
      corners[2][i] = t - 2 * e;
      corners[3][i] = t + e + a;
    }
    fit(run, "data.source=" + TimeDomain.save(folder.resolve("named.npy"), "t,X,Y,Z", corners));
    assertClose(fitted("estimate", "omega_ref"), expected, 1e-6);
    for (Map.Entry<String, double[][]> plain :
        Map.of("X, Y and Z", corners, "A, E and T", own).entrySet()) {
      Tables.saveNumpy(
          folder.resolve("plain.npy"),
          rows + ", 4",
          Vectors.of(4 * rows, i -> plain.getValue()[i % 4][i / 4]));
      assertThat(fit(run, "data.source=" + folder.resolve("plain.npy")).err())
          .contains("taken as " + plain.getKey());
      assertClose(fitted("estimate", "omega_ref"), expected, 1e-6);
    }
  }

  @ParameterizedTest
  @CsvSource({"strain, tdi-1", "tdi-1, tdi-2", "tdi-2, tdi-1", "tdi-2, strain"})
  void theWrongObservableNamesTheRightOne(String held, String declared) {
    Path run = draw(SINGLE + "; series=" + held);
    for (String injection : List.of("seed=1", "injection={alpha: 0}")) {
      assertThat(Session.read(run, "data.series=" + declared, injection).warnings())
          .anyMatch(warning -> warning.contains("'series: " + held + "' would fit"));
      assertThat(Session.read(run, injection).warnings()).isEmpty();
    }
  }

  /** These files were written by h5py, with a dimension of 1 as the LISA Data Challenge has. */
  @Test
  void theChallengesCompoundLayoutIsRead() {
    for (String name : List.of("", "packed/tdi")) {
      SeriesFile file =
          SeriesFiles.open(Path.of("src/test/resources/series/challenge.h5"), name, note -> {});
      assertThat(file.columns()).containsExactly("t", "X", "Y", "Z");
      double[][] columns = new double[2][400];
      try (SeriesFile.Rows rows = file.open(new int[] {3, 0})) {
        assertThat(rows.read(columns, 50)).isEqualTo(50);
        assertThat(rows.read(columns, 400)).isEqualTo(100);
      }
      assertThat(Arrays.copyOf(columns[0], 100)).isEqualTo(Vectors.of(100, i -> -(i + 50) / 4.0));
      assertThat(Arrays.copyOf(columns[1], 100)).isEqualTo(Vectors.of(100, i -> 5.0 * (i + 50)));
    }
  }
}
