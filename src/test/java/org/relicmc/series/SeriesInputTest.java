package org.relicmc.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.relicmc.Closeness.assertClose;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.TimeDomain;
import org.relicmc.api.Session;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/** Series as users have them: in each layout, damaged, and not what the run file says. */
class SeriesInputTest {
  private static final int ROWS = 1 << 14;
  private static final double[][] PAIR = TimeDomain.pair(3, ROWS);
  private static final double[] TIMES = TimeDomain.times(ROWS);

  @TempDir Path folder;

  private Session read(Object source, String... keys) {
    return Runs.file(
        Stream.concat(
                TimeDomain.settings(folder).stream(),
                Stream.concat(
                        Stream.of(
                            "estimator=segmented",
                            "periods=3",
                            "segment_width=2e-4",
                            "source=" + source),
                        Stream.of(keys))
                    .map(key -> "data." + key))
            .toArray(String[]::new));
  }

  private static double[] means(Session run) {
    return run.experiment().observe().get(0).table().column("mean");
  }

  private Path npy(String names, double[]... columns) {
    return TimeDomain.save(folder.resolve(names + ".npy"), names, columns);
  }

  private Path text(String name, String header, String separator, double[]... columns) {
    return Runs.write(
        folder,
        name,
        header
            + IntStream.range(0, columns[0].length)
                .mapToObj(
                    i ->
                        Stream.of(columns)
                            .map(column -> Double.isNaN(column[i]) ? "" : String.valueOf(column[i]))
                            .collect(Collectors.joining(separator, "", "\n")))
                .collect(Collectors.joining()));
  }

  private void assertRefused(String cause, Object source, String... keys) {
    assertThatThrownBy(() -> read(source, keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  private static double[] changed(double[] values, int from, int to, IntToDoubleFunction change) {
    return Vectors.of(
        values.length, i -> i >= from && i < to ? change.applyAsDouble(i) : values[i]);
  }

  @Test
  void everyLayoutGivesTheSameData() throws IOException {
    double[] expected = means(read(npy("t,a,b", TIMES, PAIR[0], PAIR[1])));
    double[][] byColumn = {TIMES, PAIR[0], PAIR[1]};
    Tables.saveNumpy(
        folder.resolve("tall.npy"),
        ROWS + ", 3",
        Vectors.of(3 * ROWS, i -> byColumn[i % 3][i / 3]));
    Tables.saveNumpy(
        folder.resolve("wide.npy"),
        "3, " + ROWS,
        Vectors.of(3 * ROWS, i -> byColumn[i / ROWS][i % ROWS]));
    Path hdf = folder.resolve("series.h5");
    try (WritableHdfFile file = HdfFile.write(hdf)) {
      file.putDataset("wide", byColumn);
      var group = file.putGroup("columns");
      Map.of("time", TIMES, "one", PAIR[0], "two", PAIR[1]).forEach(group::putDataset);
    }
    for (Object source :
        List.of(
            text("named.csv", "time,H1,L1\n", ",", byColumn),
            text("bare.txt", "", " ", byColumn),
            folder.resolve("tall.npy"),
            folder.resolve("wide.npy"),
            hdf + ":wide",
            hdf + ":/columns",
            "['%s', '%s']"
                .formatted(npy("t,a", TIMES, PAIR[0]), text("b.txt", "", " ", TIMES, PAIR[1])))) {
      assertThat(means(read(source))).as("%s", source).isEqualTo(expected);
    }
    assertThat(means(read(npy("a,b", PAIR), "sample_interval=10 s"))).isEqualTo(expected);
    assertThat(
            means(
                read(
                    npy("n,a,m,b", TIMES, PAIR[0], TIMES, PAIR[1]),
                    "sample_interval=10",
                    "columns=['-', a, '-', b]")))
        .isEqualTo(expected);
    assertClose(
        means(
            read(
                text(
                    "days.csv",
                    "t [d],a,b\n",
                    ",",
                    Vectors.of(ROWS, i -> i * 10 / TimeDomain.DAY),
                    PAIR[0],
                    PAIR[1]))),
        expected,
        1e-8);
    assertRefused("it holds columns, wide", hdf);
    assertRefused("nothing named 'obs'", hdf + ":obs");
  }

  @Test
  void everyWayToMarkAGapGivesTheSameData() {
    Session marked =
        read(npy("t,a,b", TIMES, changed(PAIR[0], 7000, 7500, i -> Double.NaN), PAIR[1]));
    assertThat(marked.file().notes()).anyMatch(note -> note.contains("gaps cost 3.1%"));
    int[] kept = IntStream.range(0, ROWS).filter(i -> i < 7000 || i >= 7500).toArray();
    for (Session other :
        List.of(
            read(
                npy(
                    "t,c,d",
                    Vectors.select(TIMES, kept),
                    Vectors.select(PAIR[0], kept),
                    Vectors.select(PAIR[1], kept))),
            read(
                npy(
                    "t,e,f",
                    TIMES,
                    changed(PAIR[0], 7000, 7500, i -> 0),
                    changed(PAIR[1], 7000, 7500, i -> 0))),
            read(npy("t,i,j", TIMES, changed(PAIR[0], 7000, 7500, i -> 0), PAIR[1])),
            read(
                text(
                    "cells.csv",
                    "a,b\n",
                    ",",
                    changed(PAIR[0], 7000, 7500, i -> Double.NaN),
                    changed(PAIR[1], 7000, 7500, i -> Double.NaN)),
                "sample_interval=10"),
            read(
                text(
                    "empty.csv",
                    "t,a,b\n",
                    ",",
                    TIMES,
                    changed(PAIR[0], 7000, 7500, i -> Double.NaN),
                    PAIR[1])),
            read(
                npy("t,g,h", TIMES, changed(PAIR[0], 7000, 7500, i -> 1), PAIR[1]),
                "exclude_times=[[1000070000, 1000072000], [1000071000, 1000074990]]"))) {
      assertThat(means(other)).isEqualTo(means(marked));
    }
  }

  @Test
  void aFewZerosInOneDetectorAreNoGap() {
    assertThat(
            read(npy("t,a,b", TIMES, changed(PAIR[0], 7000, 7005, i -> 0), PAIR[1])).file().notes())
        .noneMatch(note -> note.contains("gaps"));
  }

  @Test
  void badInputIsRefusedWithItsCause() throws IOException {
    Path good = npy("t,a,b", TIMES, PAIR[0], PAIR[1]);
    assertRefused("Nyquist", npy("a,b", PAIR), "sample_interval=60");
    assertRefused("raise the band's lower end", good, "band=[5e-5, 1e-2]");
    assertRefused("widen the segments", good, "segment_width=5e-6");
    assertRefused("use at most 5", good, "periods=6");
    assertRefused("10 s apart", good, "sample_interval=5");
    assertRefused("the series gives the duration", good, "duration=1 yr");
    assertRefused("outside the series", good, "exclude_times=[1 d, 2 d]");
    assertRefused("every segment", good, "exclude_frequencies=[0, 1]");
    assertRefused("TDI is known only", good, "series=tdi-1");
    assertRefused("say what it holds", good, "series=");
    assertRefused("takes no time series", good, "estimator=cross-spectrum");
    assertRefused("gives means", good, "segment_model=centre");
    assertRefused("give 'sample_interval'", npy("a,b", PAIR));
    assertRefused("each of the two detectors", npy("t,a", TIMES, PAIR[0]));
    assertRefused(
        "uneven: row 501",
        npy("t,c,d", changed(TIMES, 500, 501, i -> TIMES[i] + 2), PAIR[0], PAIR[1]));
    assertRefused(
        "s before the one above",
        npy("t,c,d", changed(TIMES, 9000, ROWS, i -> TIMES[i] - 500), PAIR[0], PAIR[1]));
    assertRefused(
        "uneven",
        npy(
            "t,c,d",
            changed(TIMES, 9000, ROWS, i -> TIMES[i] + 10 * (i - 8999)),
            PAIR[0],
            PAIR[1]));
    assertRefused(
        "uneven: from",
        npy("t,c,d", changed(TIMES, 9000, ROWS, i -> TIMES[i] + 100 + 0.05 * i), PAIR[0], PAIR[1]));
    assertRefused(
        "do not rise", npy("t,c,d", Vectors.map(TIMES, t -> (float) t), PAIR[0], PAIR[1]));
    String first = "['" + npy("t,a", TIMES, PAIR[0]) + "', '";
    assertRefused(
        "different lengths", first + npy("t,b", Arrays.copyOf(TIMES, 9000), PAIR[1]) + "']");
    assertRefused(
        "different times: row 1 ",
        first + npy("t,b", Vectors.map(TIMES, t -> t + 5), PAIR[1]) + "']");
    Files.write(good, Arrays.copyOf(Files.readAllBytes(good), 100_000));
    assertRefused("cut short", good);
  }

  /** The warning's own advice is followed, and must end it. */
  private void assertWarnsUntilLeftOut(double[] first, String warning, String key) {
    Path file = npy("t,a,b", TIMES, first, PAIR[1]);
    String found =
        read(file).warnings().stream()
            .filter(text -> text.contains(warning))
            .findFirst()
            .orElseThrow();
    assertThat(
            read(file, key + "=" + found.replaceFirst(".*'" + key + ": (.*)'.*", "$1")).warnings())
        .as(found)
        .noneMatch(text -> text.contains(warning));
  }

  @Test
  void aLineIsFound() {
    assertWarnsUntilLeftOut(
        changed(
            PAIR[0], 0, ROWS, i -> PAIR[0][i] + 1e-21 * Math.sin(2 * Math.PI * 7.2e-3 * 10 * i)),
        "at 0.0072 Hz",
        "exclude_frequencies");
  }

  @Test
  void aGlitchIsFound() {
    assertWarnsUntilLeftOut(
        changed(PAIR[0], 8000, 8001, i -> PAIR[0][i] + 1e-18),
        "a period stands out",
        "exclude_times");
  }

  @Test
  void aSeriesInAnotherUnitDrawsAWarning() {
    assertThat(
            read(npy(
                    "t,a,b",
                    TIMES,
                    Vectors.map(PAIR[0], x -> 10 * x),
                    Vectors.map(PAIR[1], x -> 10 * x)))
                .warnings())
        .anyMatch(warning -> warning.contains("check its units"));
  }

  /**
   * A folder names its series by a digest of the reduced numbers, so it resumes and is drawn only
   * while their last bits stay. These are the digests in released folders. Other processors round
   * some functions otherwise.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "estimator=segmented | signal={model: power-law, reference_frequency: 1e-3} |"
            + " 7b0369dc1e61590e",
        "estimator=integrated | signal={model: power-law, reference_frequency: 1e-3} |"
            + " 4a79947f576cd183",
        "estimator=integrated | signal={model: formula, omega: 'omega_ref * (f/1e-3)^alpha * log(2"
            + " + f/1e-3)'} | e33ebc17822d22e3"
      })
  void theReducedDataKeepTheirDigest(String estimator, String signal, String digest) {
    assumeTrue(System.getProperty("os.arch").matches("amd64|x86_64"));
    List<String> settings = new ArrayList<>(TimeDomain.settings(folder));
    settings.addAll(
        List.of(
            signal,
            "prior={omega_ref: 'Uniform(0, 1e-8)'}",
            "injection={omega_ref: 2e-10, alpha: 0.7}",
            "data." + estimator,
            "data.periods=3",
            "data.source=" + npy("t,a,b", TIMES, PAIR[0], PAIR[1])));
    settings.add(
        estimator.endsWith("segmented")
            ? "data.segment_width=2e-4"
            : "data.filter={omega_ref: 2e-10, alpha: 0.7}");
    assertThat(Runs.file(settings.toArray(new String[0])).settings().identity())
        .containsEntry("data.source", "data " + digest);
  }

  /** The line is a third as wide as a cell, and is tried at three places within one. */
  @ParameterizedTest
  @ValueSource(doubles = {7.2e-3, 7.205e-3, 7.21e-3})
  void anIntegratedFilterAvoidsALineInTheNoiseCurve(double line) {
    Path curve =
        Runs.write(
            folder,
            "line.csv",
            DoubleStream.concat(
                    Arrays.stream(Vectors.logarithmic(4e-5, 0.05, 500)),
                    DoubleStream.of(-2.4e-6, -2.3e-6, 2.3e-6, 2.4e-6).map(offset -> line + offset))
                .sorted()
                .mapToObj(
                    hz ->
                        hz
                            + ","
                            + TimeDomain.noisePower(hz) * (Math.abs(hz - line) < 2.35e-6 ? 1e8 : 1)
                            + "\n")
                .collect(Collectors.joining()));
    Reduction reduction =
        read(
                npy("t,a,b", TIMES, PAIR[0], PAIR[1]),
                "estimator=integrated",
                "segment_width=",
                "detector.psd=" + curve)
            .experiment()
            .dataSets()
            .get(0)
            .reduction()
            .orElseThrow();
    double[] centres = reduction.cells().centresHz();
    assertThat(
            Vectors.sum(
                Vectors.of(
                    centres.length,
                    i ->
                        Math.abs(centres[i] - line) < 2.35e-6
                            ? reduction.cells().widthsHz()[i]
                            : 0)))
        .isBetween(4.59e-6, 4.81e-6);
  }
}
