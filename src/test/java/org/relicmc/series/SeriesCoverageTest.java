package org.relicmc.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.TimeDomain;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.api.Session;
import org.relicmc.data.DataSet;
import org.relicmc.data.segmented.Segmented;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * From series that are made in the time domain to estimates and posteriors. Each bound is 4.5
 * errors: 1 false alarm in 7,000 for all.
 */
@Tag("slow")
class SeriesCoverageTest {
  private static final int ROWS = 1 << 15;
  private static final int DRAWS = 100;
  private static final String SINGLE =
      "estimator=single; segment_width=1e-4; columns=[t, strain, '-']";

  @TempDir Path folder;

  /** The sky as a table, since a formula would be scanned for features again with each draw. */
  private List<String> sky;

  @BeforeEach
  void writeTheSky() {
    Path table =
        Runs.write(
            folder,
            "sky.csv",
            Arrays.stream(Vectors.logarithmic(4e-5, 0.05, 200))
                .mapToObj(hz -> hz + "," + TimeDomain.shape(hz) + "\n")
                .collect(Collectors.joining()));
    sky = new ArrayList<>(TimeDomain.settings(folder));
    sky.addAll(
        List.of(
            "signal={model: tabulated, quantity: omega, file: '" + table + "'}",
            "prior={amplitude: 'Uniform(0, 1e-8)'}",
            "injection={amplitude: " + TimeDomain.OMEGA + "}"));
  }

  /** The gaps leave stretches of 3,400 to 9,000 rows, and one that is too short. */
  private String[] settings(int seed, boolean gaps, String keys) {
    double[][] pair = TimeDomain.pair(seed, ROWS);
    IntStream.of(3400, 12_500, 13_000, 19_000, 27_000)
        .filter(unused -> gaps)
        .forEach(row -> Arrays.fill(pair[0], row, row + 50, Double.NaN));
    Path file =
        TimeDomain.save(
            folder.resolve("series.npy"), "t,one,two", TimeDomain.times(ROWS), pair[0], pair[1]);
    return Stream.concat(
            sky.stream(),
            Stream.of((keys + "; source=" + file).split("; ")).map(key -> "data." + key))
        .toArray(String[]::new);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "false | " + SINGLE,
        "true | " + SINGLE,
        "false | estimator=segmented; periods=10; segment_width=4e-4",
        "true | estimator=segmented; periods=6; segment_width=3e-4",
        "true | estimator=integrated; periods=7; exclude_frequencies=[1 mHz, 1.3 mHz]"
      })
  void estimatesScatterAboutTheTruthByTheirErrors(boolean gaps, String keys) {
    double[] pulls =
        Vectors.of(
            DRAWS,
            seed -> {
              Session run = Runs.file(settings(seed, gaps, keys));
              assertThat(run.settingsWarnings())
                  .as("seed %s", seed)
                  .noneMatch(warning -> warning.contains("series.npy"));
              double[] score = new double[1];
              double[][] information = new double[1][1];
              Experiment experiment = run.experiment();
              Runs.terms(experiment)
                  .forEach(
                      term ->
                          term.curvature()
                              .orElseThrow()
                              .addDerivatives(
                                  experiment.space().free(),
                                  experiment.truth().array(),
                                  score,
                                  information));
              return score[0] / Math.sqrt(information[0][0]);
            });
    Experiment design = Runs.experiment(settings(0, gaps, keys));
    double scatter =
        design.dataSets().get(0).measurement() instanceof Segmented segmented
            ? segmented.understatement(design.model(), design.truth().array())
            : 1;
    assertThat(Vectors.mean(pulls)).isCloseTo(0, within(4.5 * scatter / Math.sqrt(DRAWS)));
    assertThat(Math.sqrt(Vectors.variance(pulls)))
        .isCloseTo(scatter, within(4.5 * scatter / Math.sqrt(2 * DRAWS)));
  }

  @Test
  void posteriorsCoverTheInjection() {
    double[] pulls =
        Vectors.of(
            12,
            seed -> {
              Posterior posterior =
                  Runs.posterior(
                      settings(
                          1000 + seed,
                          true,
                          seed % 2 == 0
                              ? SINGLE
                              : "estimator=segmented; periods=3; segment_width=1e-3"));
              double[] samples = posterior.summary().samples().columns().get(0).values();
              assertThat(posterior.summary().converged()).isTrue();
              assertThat(Math.sqrt(Vectors.variance(samples))).isLessThan(TimeDomain.OMEGA / 10);
              return (Vectors.mean(samples) - TimeDomain.OMEGA)
                  / Math.sqrt(Vectors.variance(samples));
            });
    // χ² of 12 lies outside this twice in 100,000 tries.
    assertThat(ArrayMath.dot(pulls, pulls)).isBetween(0.93, 45.1);
  }

  /** The worst case: every stretch is just long enough, and the noise falls as f^−4. */
  @Test
  void theShortestStretchesLoseUnderAFifthAndAreNotBiased() {
    int rows = 1 << 22;
    double[] series = TimeDomain.pair(7, rows)[0];
    IntStream.range(0, rows / 3220).forEach(gap -> series[3220 * gap] = Double.NaN);
    Path file =
        TimeDomain.save(folder.resolve("series.npy"), "t,h", TimeDomain.times(rows), series);
    Experiment experiment =
        Runs.experiment(
            Stream.concat(
                    TimeDomain.settings(folder).stream(),
                    Stream.of(
                        "data.source=" + file, "data.estimator=single", "data.segment_width=1e-4"))
                .toArray(String[]::new));
    DataSet set = experiment.dataSets().get(0);
    double seconds = set.survey().orElseThrow().durationSeconds();
    assertThat(Math.sqrt(rows * TimeDomain.STEP / seconds)).isBetween(1.0, 1.2);
    double[] measured = set.reduction().orElseThrow().power()[0];
    double[] expected =
        set.series()
            .orElseThrow()
            .expected(set.survey().orElseThrow().instrument(), experiment.truth())
            .get(0);
    for (int cells : new int[] {1, 5, measured.length}) {
      assertThat(Vectors.mean(Vectors.of(cells, i -> measured[i] / expected[i])))
          .isCloseTo(1, within(4.5 / Math.sqrt(1e-4 * cells * seconds)));
    }
  }
}
