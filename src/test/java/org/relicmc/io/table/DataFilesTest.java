package org.relicmc.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.data.Segments;
import org.relicmc.data.crossspectrum.CrossSpectrumFile;
import org.relicmc.data.segmented.SegmentedKeys;
import org.relicmc.input.FrequencyRows;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

class DataFilesTest {
  private static final String CLEAN = "frequency,c,sigma\n0.5,-1.5e-9,2e-9\n1.5,2.5e-9,3e-9\n";
  private static final List<double[]> VALUES =
      List.of(new double[] {0.5, 1.5}, new double[] {-1.5e-9, 2.5e-9}, new double[] {2e-9, 3e-9});
  private static final Segments SEGMENTS = Segments.over(new Band(1, 4), 1);

  @TempDir Path folder;

  private static void assertValues(FrequencyRows rows) {
    for (int c = 0; c < 3; c++) {
      assertThat(rows.columns().get(c)).containsExactly(VALUES.get(c), within(1e-24));
    }
  }

  private FrequencyRows cross(String text) {
    return CrossSpectrumFile.table(Tables.of(Runs.write(folder, "t.csv", text)), () -> 67.8);
  }

  private FrequencyRows segmented(String text) {
    return SegmentedKeys.rows(Tables.of(Runs.write(folder, "t.csv", text)), SEGMENTS, 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "0.5 -1.5e-9 2e-9\r1.5 2.5e-9 3e-9",
        "sep=;\r\nfrequency;c;sigma\r\n0,5;-1,5E-09;2E-09\r\n;;\r\n1,5;2,5E-09;3E-09\r\n",
        "0,5\t-1,5e-9\t2e-9\n1,5\t2,5e-9\t3e-9\n",
        "0,5 -1,5e-9 2e-9\n1,5 2,5e-9 3e-9\n",
        "# Frequency [Hz]\t\tC(f)\t\tsigma(f)\n"
            + "0.5\t-1.5e-9\t2e-9\n\n"
            + "% a remark\n"
            + "1.5\t2.5e-9\t3e-9  # another\n",
        "2026 run 3, Hanford\n\n"
            + "Sigma, Note, Frequency [mHz], C\n"
            + "3e-9, \"a, b\", 1500, 2.5e-9\n"
            + "2e-9, , 500, −1.5e-9\n",
        "% f (mHz) C sigma\n  5.0D+02  -1.5D-09  2.0d-09\n  1.5D+03   2.5D-09  3.0d-09\n",
        "# frequency_kHz,c,sigma\n0.0005 -1.5e-9 2e-9\n0.0015 2.5e-9 3e-9\n",
        "f,c,sigma\nmHz,-,-\n500,-1.5e-9,2e-9\n1500,2.5e-9,3e-9\n",
        "f[mHz] c sigma\n----- ---- -----\n500 -1.5e-9 2e-9\n1500 2.5e-9 3e-9\n",
        "frequency,c,sigma\n\"0,5\",-1.5e-9,2e-9\n\"1,5\",2.5e-9,3e-9\n",
        ",frequency,c,sigma\n0,0.5,-1.5e-9,2e-9\n1,1.5,2.5e-9,3e-9\n",
        "\"frequency\",\"c\",\"sigma\",\n"
            + "\"0,5\",\"-1,5e-9\",\"2e-9\",\n"
            + "\"1,5\",\"2,5e-9\",\"3e-9\",\n",
        "0.5 -1.5e-9 2e-9 1\n0.7 0 Inf 1\n0.8 nan nan 1\n0.9 5 1 0\n1.5 2.5e-9 3e-9 1\n"
      })
  void ordinaryLayoutsGiveTheSameValues(String text) {
    assertValues(cross(text));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-8, false",
    "UTF-16LE, true",
    "UTF-16LE, false",
    "UTF-16BE, true",
    "windows-1252, false"
  })
  void encodingsAndGzipGiveTheSameValues(String charset, boolean mark) throws IOException {
    byte[] bytes =
        ((mark ? "\uFEFF" : "") + "f [µHz],c,sigma\r\n5e5,-1.5e-9,2e-9\r\n15e5,2.5e-9,3e-9\r\n")
            .getBytes(charset);
    assertValues(
        CrossSpectrumFile.table(
            Tables.of(Files.write(folder.resolve("plain"), bytes)), () -> 67.8));
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("zipped")))) {
      out.write(bytes);
    }
    assertValues(CrossSpectrumFile.table(Tables.of(folder.resolve("zipped")), () -> 67.8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 1 1/2 1 -1 | :2: sigma must be above 0",
        "1 1 1/2 1 1/1.0 2 1 | :3: the frequency 1 Hz is there twice, also on line 1",
        "1 1 1/2 1 | :2: found 2 field(s)",
        "1 1 2e-70/2 1 2e-70/3 1 2e-70/4 1 2e-7 | :4: the last row looks truncated",
        "1 1 1/#NUM! 1 1/2 1 1 | :2: frequency is '#NUM!'",
        "f,c,sigma/na,na,na/2,1,1 | :2: this line below the header",
        "1 x 1/2 1 1 | :1: c is 'x'",
        "1 1 1/oops/2 1 1 | :2: found 1 field(s)",
        "f;c;sigma/1.000;1,5;1 | one decimal mark only",
        "f [rpm],c,sigma/1,1,1 | unknown unit 'rpm'",
        "f,c [1e-9],sigma/1,1,1 | is scaled",
        "f,1e10*c,1e10*sigma/1,1,1 | is scaled",
        "f,ln c,sigma/1,1,1 | holds logarithms",
        "sigma,foo,f/1,1,1 | expected the columns frequency, c, sigma",
        "f,c,variance/1,1,1 | expected the columns",
        "1 1 1 0.3 | must be 0 or 1",
        "1 0 inf | no row is left",
        "just words | no rows of numbers"
      })
  void refusesAWrongCrossSpectrum(String text, String message) {
    assertThatThrownBy(() -> cross(text.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("t.csv")
        .hasMessageContaining(message);
  }

  @Test
  void everyZGivesItsMoments() {
    String rows = "7,1.5,1\n7,2.5,nan\n7,3.5,-4\n8,3.5,2\n8,2.5,0\n8,1.5,5\n";
    for (String text :
        List.of(rows, "period,frequency,z\n" + rows, "1.5,3,4\n2.5,nan,nan\n3.5,-1,9\n")) {
      assertThat(segmented(text).columns())
          .containsExactly(new double[] {1.5, 3.5}, new double[] {3, -1}, new double[] {4, 9});
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.5,0,1/2.6,0,1/3.5,0,1 | :2: the frequency 2.6 Hz is not the centre",
        "1.5,0,1/3.5,0,1 | the segment at 2.5 Hz is missing",
        "1.5,0,1/2.5,0,1 | ends after 2 segments",
        "1.5,0,1/2.5,0,-1/3.5,0,1 | :2: a variance cannot be negative",
        "frequency,mean,sd/1.5,0,1 | expected the columns frequency, mean, variance",
        "period,frequency,z/1,1.5,0/1,1.5,0 | :3: period 1 has the frequency 1.5 Hz twice",
        "period,frequency,z/1,1.5,0/2,1.5,0/3,1.5,0 | :4: period 3 is one more",
        "period,frequency,z/1,1.5,0 | ends with 1 of the run's 2 periods"
      })
  void refusesSegmentsThatDisagreeWithTheRun(String text, String message) {
    assertThatThrownBy(() -> segmented(text.replace('/', '\n') + "\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesBinaryOverlongAndOversizedText() throws IOException {
    assertThatThrownBy(() -> cross("1 1 1\n\0")).hasMessageContaining(":2: this is not text");
    assertThatThrownBy(() -> cross("1 ".repeat(600_000)))
        .hasMessageContaining("longer than the limit");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("bomb")))) {
      out.write("\n".repeat(3 << 20).getBytes(StandardCharsets.UTF_8));
    }
    assertThatThrownBy(() -> TextFile.read(folder.resolve("bomb")))
        .hasMessageContaining("larger than the limit");
  }

  @Property(tries = 300, seed = "4")
  void anyNumbersSurviveAnyLayout(
      @ForAll @Size(min = 1, max = 8)
          List<@DoubleRange(min = -1e6, max = 1e6) @Scale(30) Double> values,
      @ForAll @IntRange(max = 4) int style,
      @ForAll boolean header,
      @ForAll boolean decimalComma,
      @ForAll boolean descending)
      throws IOException {
    String mark = List.of(",", ", ", ";", "\t", "   ").get(style);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      String line = String.join(mark, i + ".5", values.get(i).toString(), "1.0");
      lines.add(descending ? 0 : i, decimalComma && style > 1 ? line.replace('.', ',') : line);
    }
    lines.add(0, header ? String.join(mark, "Frequency", "C", "Sigma") : "# no header");
    Path file = Files.write(Files.createTempFile("table", ".txt"), lines);
    try {
      assertThat(CrossSpectrumFile.table(Tables.of(file), () -> 67.8).columns().get(1))
          .containsExactly(Vectors.of(values.size(), values::get));
    } finally {
      Files.delete(file);
    }
  }

  private static byte[] npy(String type, int count, double... values) {
    byte[] header =
        ("{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + count + ",), }\n")
            .getBytes(StandardCharsets.US_ASCII);
    ByteBuffer buffer =
        ByteBuffer.allocate(10 + header.length + 8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    buffer
        .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) header.length)
        .put(header);
    Arrays.stream(values)
        .forEach(
            value ->
                Objects.requireNonNull(
                    type.equals("|b1") ? buffer.put((byte) value) : buffer.putDouble(value)));
    return buffer.array();
  }

  private FrequencyRows pygwb(Map<String, byte[]> arrays, double[] grid) throws IOException {
    Path file = folder.resolve("a.npz");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> array : arrays.entrySet()) {
        zip.putNextEntry(new ZipEntry(array.getKey() + ".npy"));
        zip.write(array.getValue());
      }
    }
    return CrossSpectrumFile.pygwb(Tables.of(file), new CrossSpectrumFile.Weighting(1, 0.5, grid));
  }

  @Test
  void aPygwbArchiveIsUnweightedAndNeverUnpickled() throws IOException {
    Map<String, byte[]> arrays = new HashMap<>();
    arrays.put("point_estimate_spectrum", npy("<c16", 3, -1.5e-9, 7, 1, 7, 2.5e-9 / 3, 7));
    arrays.put("sigma_spectrum", npy("<f8", 3, 2e-9, 1, 1e-9));
    arrays.put("frequency_mask", npy("|b1", 3, 1, 0, 1));
    assertValues(pygwb(arrays, new double[] {0.5, 1.5, 0.5}));
    assertThatThrownBy(() -> pygwb(arrays, null)).hasMessageContaining("has no frequencies");
    arrays.put("frequencies", npy("<f8", 3, 0.5, 1, 1.5));
    assertValues(pygwb(arrays, null));
    arrays.put("frequency_mask", npy("|O", 3));
    assertThatThrownBy(() -> pygwb(arrays, null)).hasMessageContaining("never loaded");
  }

  @ParameterizedTest
  @CsvSource({
    "alpha_0_fref_25, 2/3, 25, 1",
    "alpha_0.7_fref_25_1-2, 2/3, 25, 0",
    "alpha_0.0_fref_25, 0, 10, 0",
    "alpha_3.0_fref_25, 3, 10, 1",
    "alpha_-2.0, 2, 25, 1"
  })
  void aPygwbNameThatStatesAnotherWeightingIsReported(
      String name, String alpha, int hz, int warnings) throws IOException {
    pygwb(
        Map.of(
            "point_estimate_spectrum", npy("<f8", 2, 1, 1), "sigma_spectrum", npy("<f8", 2, 1, 1)),
        new double[] {1, 2, 1});
    Path file = Files.move(folder.resolve("a.npz"), folder.resolve("spectra_" + name + ".npz"));
    assertThat(
            Runs.file(
                    "data={estimator: cross-spectrum, source: '%s', alpha: %s, reference_frequency: %s, hubble: 68, frequencies: [1, 2, 1]}"
                        .formatted(file, alpha, hz))
                .warnings())
        .filteredOn(warning -> warning.contains("pygwb was given"))
        .hasSize(warnings);
  }
}
