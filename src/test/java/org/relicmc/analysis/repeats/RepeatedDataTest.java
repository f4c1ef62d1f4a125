package org.relicmc.analysis.repeats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.api.Session;
import org.relicmc.numerics.Vectors;

class RepeatedDataTest {
  private static final String GROUND =
      "{estimator: cross-spectrum, source: noise-free, duration: 1 yr, band: [20, 100],"
          + " segment_width: 1, detector: {name: ground, asd: runs/data/toy-asd.txt, sites: [%s]}}";
  private static final String SINGLE =
      "{estimator: single, source: noise-free, duration: 1 yr, segment_width: 1e-4, %s}";

  @TempDir Path folder;

  private static void assertWarns(String first, String second, double omega, String words) {
    Session run =
        Runs.file(
            "signal={model: power-law, reference_frequency: 25}",
            "prior=",
            "injection={alpha: 0, omega_ref: " + omega + "}",
            "data=[" + first + ", " + second + "]");
    List<String> found =
        run.warnings().stream().filter(text -> text.startsWith("data sets 1 and 2")).toList();
    if (words.equals("-")) {
      assertThat(found).isEmpty();
    } else {
      assertThat(found).singleElement().asString().contains(words);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "H1, L1 | L1, H1 | 1e-9 | same two detectors",
        "H1, L1 | V1, H1, L1 | 1e-9 | same two detectors",
        "H1, L1 | H1, V1 | 1e-9 | -",
        "H1, L1 | H1, V1 | 1e-5 | share a detector",
        "H1, L1 | K1, V1 | 1e-5 | -"
      })
  void baselinesAreIndependentWhileTheSignalIsWeak(
      String first, String second, double omega, String words) {
    assertWarns(GROUND.formatted(first), GROUND.formatted(second), omega, words);
  }

  @Test
  void twoRunsOfOneBaselineDifferInTheirNoise() {
    String first = GROUND.formatted("H1, L1");
    assertWarns(first, first.replace("toy-asd", "toy-deep-asd"), 1e-10, "-");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "detector: lisa, channels: [A, T], band: [2e-3, 5e-3] | same channels",
        "detector: lisa, channels: michelson, band: [2e-3, 5e-3] | same channels",
        "detector: lisa, channels: E, band: [2e-3, 5e-3] | -",
        "detector: lisa, channels: A, band: [3e-3, 5e-3] | -",
        "detector: taiji, channels: A, band: [2e-3, 5e-3] | -",
        "detector: {name: lisa, noise_suffix: b}, channels: A, band: [2e-3, 5e-3] | -"
      })
  void aTriangleCountsOnce(String second, String words) {
    assertWarns(
        SINGLE.formatted("detector: lisa, channels: A, band: [1e-3, 3e-3]"),
        SINGLE.formatted(second),
        1e-9,
        words);
  }

  /** A data set of 600 rows from 20 Hz, in a format for frequency, C and σ. */
  private String spectrum(
      String name, String header, String row, double unit, double[] c, String band) {
    String rows =
        IntStream.range(0, c.length)
            .mapToObj(i -> String.format(Locale.ROOT, row, 20 + i / 8.0, unit * c[i], unit))
            .collect(Collectors.joining("\n"));
    return "{estimator: cross-spectrum, source: '%s', band: [%s]}"
        .formatted(Runs.write(folder, name, header + "\n" + rows + "\n"), band);
  }

  /** Independent noise draws a warning once in three million pairs. */
  @Test
  void filesAreComparedByTheirNumbers() {
    Random random = new Random(1);
    double[] c = Vectors.of(600, i -> 50 + random.nextGaussian());
    double[] other = Vectors.of(600, i -> 50 + random.nextGaussian());
    double[] both = Vectors.of(600, i -> (c[i] + other[i]) / Math.sqrt(2));
    String first = spectrum("a", "f c sigma", "%s %s %s", 1e-8, c, "20, 60");
    assertWarns(
        first,
        spectrum("b", "sigma,f,c", "%3$.6e,%1$s,%2$.6e", 1e-8, c, "59, 90"),
        0,
        "same numbers");
    assertWarns(first, spectrum("b", "", "%s %s %s", 0.46e-8, c, "20, 90"), 0, "same numbers");
    assertWarns(first, spectrum("b", "", "%s %s %s", 1e-8, both, "20, 90"), 0, "noise in common");
    assertWarns(first, spectrum("b", "", "%s %s %s", 1e-8, c, "60, 90"), 0, "-");
    assertWarns(first, spectrum("b", "", "%s %s %s", 1e-8, other, "20, 90"), 0, "-");
  }

  private String series(String name, int seed, String more) throws IOException {
    Random random = new Random(seed);
    Tables.saveNumpy(
        folder.resolve(name), "8192,", Vectors.of(8192, i -> 1e-20 * random.nextGaussian()));
    return "{estimator: single, series: strain, sample_interval: 20, detector: lisa, channels: A, band: [5e-3, 2e-2], source: '%s', %s}"
        .formatted(folder.resolve(name), more);
  }

  @Test
  void aSeriesIsRecognisedInOtherSegments() throws IOException {
    String first = series("a.npy", 1, "segment_width: 1e-3, exclude_times: [0, 8e4]");
    assertWarns(first, series("b.npy", 1, "segment_width: 3e-3"), 0, "same time series");
    assertWarns(
        first, series("b.npy", 1, "segment_width: 3e-3, exclude_times: [7.9e4, 2e5]"), 0, "-");
    assertWarns(first, series("b.npy", 2, "segment_width: 3e-3"), 0, "-");
  }
}
