package org.relicmc.data.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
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
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.data.DataSet;
import org.relicmc.data.SeriesDraw;
import org.relicmc.detector.Detector;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.Values;
import org.relicmc.io.series.SeriesSettings;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Observable;
import org.relicmc.support.Unit;
import org.yaml.snakeyaml.Yaml;

/** From time series of X, Y and Z to their covariance. */
class CovarianceSeriesTest {
  private static final double STEP = 2;

  /** The light's time along arms 12, 23 and 31, in samples. */
  private static final int[] DELAYS = {40, 45, 50};

  private static final double POSITION = 15e-12;
  private static final double ACCELERATION = 3e-15;
  private static final String NOISES =
      "position_noise: %s, acceleration_noise: %s".formatted(POSITION, ACCELERATION);

  /**
   * Link 12 has twice the position noise, and the test mass of link 32 three times the acceleration
   * noise.
   */
  private static final List<String> TOY =
      List.of(
          "data={estimator: covariance, series: tdi-1, band: [0.5 mHz, 8 mHz], segment_width: 0.1 mHz, detector: {name: custom, %s, noise_by_link: true, arm_lengths: %s}}"
              .formatted(
                  NOISES,
                  Arrays.toString(
                      Vectors.of(3, arm -> DELAYS[arm] * STEP * Unit.LIGHT_METRES_PER_SECOND))),
          "prior={noise_*_*: 'Uniform(0.1, 10)'}",
          "injection={omega_ref: 0, alpha: 0, noise_pos_12: 2, noise_acc_32: 3}");

  @TempDir private Path folder;

  private static Session run(List<String> keys, String... more) {
    return SampleCovarianceTest.run(
        Stream.concat(keys.stream(), Stream.of(more)).toArray(String[]::new));
  }

  private static double[] white(long seed, int rows, double amplitude) {
    return Vectors.times(amplitude / Math.sqrt(2 * STEP), Closeness.normals(seed, rows));
  }

  /** The samples between two spacecraft, which count from 0. */
  private static int delay(int i, int j) {
    return DELAYS[(i + 1) % 3 == j ? i : j];
  }

  /**
   * X, Y and Z of the toy, made sample by sample with no Fourier transform, under lasers a million
   * times louder.
   */
  private Path michelsons(int seed, int rows, int... gaps) {
    int lead = 256;
    int size = rows + lead;
    double[][] lasers =
        IntStream.range(0, 3)
            .mapToObj(i -> white(100 * seed + 50 + i, size, 1e6 * POSITION))
            .toArray(double[][]::new);
    double[][] masses = new double[9][];
    double[][] links = new double[9][];
    for (int link = 0; link < 9; link++) {
      masses[link] =
          white(100 * seed + link, size, STEP * STEP * ACCELERATION * Math.sqrt(link == 7 ? 3 : 1));
      for (int pass = 0; pass < 2; pass++) {
        for (int n = 1; n < size; n++) {
          masses[link][n] += masses[link][n - 1];
        }
      }
      links[link] = white(100 * seed + 10 + link, size, POSITION * Math.sqrt(link == 1 ? 2 : 1));
    }
    for (int link : new int[] {1, 2, 3, 5, 6, 7}) {
      int i = link / 3;
      int j = link % 3;
      for (int d = delay(i, j), n = d; n < size; n++) {
        links[link][n] +=
            masses[link][n] + masses[3 * j + i][n - d] + lasers[j][n - d] - lasers[i][n];
      }
    }
    double[][] columns = new double[4][];
    columns[0] = Vectors.of(rows, n -> 1e9 + STEP * n);
    for (int i = 0; i < 3; i++) {
      int corner = i;
      double[] metres =
          Vectors.of(
              rows + 1,
              n -> trip(links, corner, 1, lead - 1 + n) - trip(links, corner, 2, lead - 1 + n));
      columns[1 + i] =
          Vectors.of(rows, n -> (metres[n + 1] - metres[n]) / STEP / Unit.LIGHT_METRES_PER_SECOND);
    }
    IntStream.of(gaps).forEach(row -> Arrays.fill(columns[1], row, row + 3000, Double.NaN));
    return TimeDomain.save(folder.resolve("series.npy"), "t,X,Y,Z", columns);
  }

  /**
   * (1 − D_ik²)(y_ij + D_ij y_ji) at a sample, for the spacecraft j that is so many steps after i.
   */
  private static double trip(double[][] links, int i, int steps, int n) {
    int j = (i + steps) % 3;
    IntToDoubleFunction both = m -> links[3 * i + j][m] + links[3 * j + i][m - delay(i, j)];
    return both.applyAsDouble(n) - both.applyAsDouble(n - 2 * delay(i, 3 - i - j));
  }

  /** For each free parameter alone, how many σ the data would move it from the truth. */
  private static double[] pulls(Experiment experiment) {
    int d = experiment.space().dimension();
    double[] score = new double[d];
    double[][] fisher = new double[d][d];
    Curvature.of(Runs.terms(experiment).get(0))
        .addDerivatives(experiment.space().free(), experiment.truth().array(), score, fisher);
    return Vectors.of(d, a -> score[a] / Math.sqrt(fisher[a][a]));
  }

  /** The σ of the sum of each series of residuals at the truth. */
  private static double[] offsets(Experiment experiment) {
    return Runs.terms(experiment).get(0).residualsAt(experiment.truth().array()).stream()
        .mapToDouble(
            series -> Vectors.sum(series.residuals()) / Math.sqrt(series.residuals().length))
        .toArray();
  }

  /** 21 numbers are held to 4.5σ: a false alarm in 7,000. */
  @Test
  void eachLinksNoiseIsFoundWhereItIs() {
    String source = "data.source=" + michelsons(1, 1 << 19, 200_000);
    Session run = run(TOY, source);
    assertThat(run.warnings()).isEmpty();
    assertThat(pulls(run.experiment())).containsExactly(new double[12], within(4.5));
    assertThat(offsets(run.experiment())).containsExactly(new double[9], within(4.5));
    // Only the phases of the cross-powers tell a link from the one that runs against it.
    Truth swapped =
        run.experiment().truth().with(new Values(Map.of("noise_pos_12", 1.0, "noise_pos_21", 2.0)));
    LogLikelihood likelihood = Runs.terms(run.experiment()).get(0).evaluator();
    assertThat(likelihood.at(run.experiment().truth().array()) - likelihood.at(swapped.array()))
        .isGreaterThan(50);

    assertThat(
            run(
                    TOY,
                    source,
                    "prior=",
                    "injection={omega_ref: 0, alpha: 0}",
                    "data.estimator=single",
                    "data.channels=[A, E, T]",
                    "data.detector={name: custom, arm_length: 2.7e10, %s}".formatted(NOISES))
                .warnings())
        .anyMatch(
            text ->
                text.contains("and T have a correlation of")
                    && text.contains("estimator: covariance"));
  }

  /** Three means and three scatters are each held to 4.5 errors: a false alarm in 25,000. */
  @Test
  @Tag("slow")
  void estimatesScatterAboutTheTruthByTheirErrors() {
    int draws = 24;
    List<double[]> pulls =
        IntStream.range(0, draws)
            .mapToObj(
                seed ->
                    offsets(
                        run(
                                TOY,
                                "data.band=[1 mHz, 4 mHz]",
                                "data.source=" + michelsons(2 + seed, 1 << 16, 30_000))
                            .experiment()))
            .toList();
    for (int[] entries : new int[][] {{0, 1, 2}, {3, 4, 8}, {5, 6, 7}}) {
      double[] all =
          pulls.stream()
              .flatMapToDouble(one -> Arrays.stream(Vectors.select(one, entries)))
              .toArray();
      assertThat(Vectors.mean(all)).isCloseTo(0, within(4.5 / Math.sqrt(all.length)));
      assertThat(Math.sqrt(Vectors.variance(all)))
          .isCloseTo(1, within(4.5 / Math.sqrt(2 * all.length)));
    }
  }

  /** At each zero that is left out, the noise of one channel is nearly that of the others. */
  @ParameterizedTest
  @CsvSource({"TDI_1, 3", "TDI_2, 4"})
  void theZerosLieWhereTheArmsPutThem(Observable observable, int zeros) {
    Detector detector =
        Runs.detector(
            SampleCovarianceTest.run("data.detector.arm_lengths=[2e9, 2.5e9, 3.2e9]").experiment());
    List<Band> spots =
        observable.blindSpots(
            detector, new Band(1e-3, observable == Observable.TDI_1 ? 0.08 : 0.05));
    double[] centres =
        spots.stream().mapToDouble(spot -> (spot.lowHz() + spot.highHz()) / 2).toArray();
    Hermitian noise = Layout.group(detector, observable).at(centres).noise();
    double[] logs = Templates.floored(noise).logDeterminants();
    double[] ofDiagonal = noise.diagonal(1).logDeterminants();
    assertThat(spots).hasSize(zeros);
    assertThat(Vectors.max(Vectors.of(zeros, k -> logs[k] - ofDiagonal[k])))
        .isLessThan(Math.log(1e-10));
  }

  @Test
  void aReducedTableKeepsTheTimesThatTheSkyWasSeenFor() throws IOException {
    Session read =
        run(
            TOY,
            "data.source=" + michelsons(1, 1 << 17, 40_000),
            "data.periods=3",
            "data.band=[1 mHz, 4 mHz]",
            "signal.sky=milky-way");
    DataSet set = read.experiment().dataSets().get(0);
    Path table = folder.resolve("data.csv");
    Tables.write(table, SeriesSettings.table(set));
    Map<String, Object> settings =
        SeriesSettings.changing(
            read.settings().values(), Map.of(0, SeriesSettings.reduced(set, table.toString())));
    Experiment again = Session.parse(new Yaml().dump(settings)).experiment();
    double[] values =
        read.experiment().truth().with(new Values(Map.of("omega_ref", 1e-10))).array();
    assertClose(
        Runs.terms(again).get(0).deviance(values),
        Runs.terms(read.experiment()).get(0).deviance(values),
        1e-8);
  }

  /** Up to 13 numbers are held to 4.5σ in each of two cases: a false alarm in 6,000. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{name: lisa, arm_lengths: [2.3e9, 2.5e9, 2.6e9], noise_by_link: true}",
        "{name: lisa, pair: two-triangles}"
      })
  void aDrawnSeriesHasTheCovarianceOfItsTruth(String detector) {
    List<String> keys =
        List.of(
            "data.detector=" + detector,
            "data.series=tdi-2",
            "data.band=[1 mHz, 40 mHz]",
            "data.duration=5e5",
            "injection.omega_ref=1e-9",
            detector.contains("pair") ? "injection.noise_pos=1.5" : "injection.noise_pos_13=3");
    SeriesDraw draw = run(keys).studies().series().get(0).get();
    List<double[][]> pieces = Stream.generate(draw.pieces()).limit(4).toList();
    double[][] columns = new double[draw.names().size()][];
    Arrays.setAll(
        columns,
        c ->
            pieces.stream()
                .flatMapToDouble(piece -> Arrays.stream(piece[c]))
                .limit(draw.rows())
                .toArray());
    Session read =
        run(
            keys,
            "data.source="
                + TimeDomain.save(
                    folder.resolve("drawn.npy"), String.join(",", draw.names()), columns));
    assertThat(draw.names()).isIn(List.of("t", "X", "Y", "Z"), List.of("t", "first", "second"));
    assertThat(read.warnings()).isEmpty();
    assertThat(Vectors.max(Vectors.map(offsets(read.experiment()), Math::abs))).isLessThan(4.5);
    assertThat(pulls(read.experiment())).containsExactly(new double[3], within(4.5));
  }

  @Test
  void whatASeriesCannotHoldIsRefused() {
    assertThatThrownBy(
            () -> SampleCovarianceTest.run("signal.sky=milky-way").studies().series().get(0).get())
        .hasMessageContaining("drawn with steady spectra");
    assertThatThrownBy(() -> run(TOY, "data.source=simulated", "data.series=strain"))
        .hasMessageContaining("no factor turns TDI into strain");
    assertThatThrownBy(() -> SampleCovarianceTest.run("data.observed_times=[[0, 1 d], [2 d, 3 d]]"))
        .hasMessageContaining("must be the total of observed_times");
  }
}
