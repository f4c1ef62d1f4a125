package org.relicmc.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.input.CurveColumns;
import org.relicmc.input.CurveQuantity;
import org.relicmc.input.DataFile;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Curve;
import org.relicmc.support.InputException;

class CurveFileTest {
  private static final double[] HZ = {1e-3, 1e-2, 0.1};
  private static final double[] OMEGA = {1e-12, 1e-10, 1e-11};
  private static final String ROWS = "1e-3 1e-12\n1e-2 1e-10\n0.1 1e-11\n";
  private static final String LOGS = "-3 -12\n-2 -10\n-1 -11\n";
  private static final String WIDE = "1e-3 7 1e-12\n1e-2 7 1e-10\n0.1 7 1e-11\n";

  @TempDir Path folder;

  private Session signal(String text, String keys) {
    return Runs.file(
        "signal={model: tabulated, quantity: omega, file: '%s', %s}"
            .formatted(Runs.write(folder, "c.txt", text), keys),
        "prior=",
        "injection={amplitude: 1}",
        "data.band=[1e-3, 0.1]");
  }

  private Curve read(
      String text, CurveQuantity quantity, Map<String, String> places, String... logarithms) {
    return CurveFile.read(
        Tables.of(Runs.write(folder, "c.txt", text)),
        new CurveColumns(quantity, List.of(), places, List.of(logarithms)));
  }

  private static void assertIsTheCurve(Curve curve) {
    assertClose(curve.frequencyHz(), HZ, 1e-7);
    assertClose(curve.value(), OMEGA, 1e-7);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ROWS,
        "# two words\n" + ROWS,
        "# frequency [Hz]  Omega GW\n" + ROWS,
        "freq (s^-1)\tOmega\n" + ROWS,
        "f [1/s],$\\Omega_{\\rm GW}$\n" + ROWS,
        "# f in mHz Omega\n1 1e-12\n10 1e-10\n100 1e-11\n",
        "Omega,f_mHz\n1e-12,1\n1e-10,10\n1e-11,100\n",
        "# log10(f/Hz) log10(Omega)\n" + LOGS,
        "# log10 f log10 Omega\n" + LOGS,
        "log10f,log10Omega\n" + LOGS,
        "Log10[f/mHz],lg_Omega\n0,-12\n1,-10\n2,-11\n",
        "# Column 1: Log10 of the frequency in Hz\n# Column 2: Log10 of Omega\n" + LOGS,
        "f ln(Omega)\n1e-3 -27.63102112\n1e-2 -23.02585093\n0.1 -25.32843602\n",
        "f h2Omega Omega\n" + WIDE,
        "f sigma_Omega spectrum\n" + WIDE,
        "0.001\t1.*^-12\n0.01\t1.`20.*^-10\n0.1\t1*10^-11\n",
        "{{0.001, 1.*^-12}, {1/100, 1.*^-10},\n {0.1,\n 1.*^\\\n-11}}\n",
        "(* Created with the Wolfram Language : www.wolfram.com *)\n"
            + "{{\"f\", \"Omega\"}, {0.001, 1.*^-12}, {0.01, 1.*^-10}, {0.1, 1.*^-11}}",
        "spectrum = {\n{0.001, 1.*^-12},\n{0.01, 1.*^-10},\n{0.1, 1.*^-11}\n};\n",
        "{0.001, 1.*^-12}\n{0.01, 1.*^-10}\n{0.1, 1.*^-11}\n",
        "1e-3 1e-12\n1e-2 1e-10\n0.01 1.0000000e-10\n0.1 1e-11\n"
      })
  void curvesAsPeopleSaveThemAreTheSameCurve(String text) {
    assertIsTheCurve(read(text, CurveQuantity.OMEGA, Map.of()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "f Omega_gw | OMEGA",
        "f,Ω(f) | OMEGA",
        "f h2OmegaGW | H2_OMEGA",
        "f Omega_GW*h^2 | H2_OMEGA",
        "# Frequency (Hz) h^2 Omega | H2_OMEGA",
        "nu Ωh² | H2_OMEGA",
        "f h**2*Ogw | H2_OMEGA",
        "frequency characteristic_strain | CHARACTERISTIC_STRAIN",
        "# f [Hz] characteristic strain | CHARACTERISTIC_STRAIN",
        "f h_c | CHARACTERISTIC_STRAIN",
        "f sqrt(f*S_n) | CHARACTERISTIC_STRAIN",
        "f ASD | ASD",
        "f sqrt(PSD) | ASD",
        "f [Hz],strain [1/sqrt(Hz)] | ASD",
        "f strain[Hz^-1/2] | ASD",
        "f,noise (1/rtHz) | ASD",
        "f PSD | PSD",
        "f S_n(f) | PSD",
        "f [Hz],noise [1/Hz] | PSD",
        "# aLIGO PSD | PSD",
        "f,Power spectral density | PSD"
      })
  void aHeaderServesItsOwnQuantityAndNoOther(String header, CurveQuantity stated) {
    for (CurveQuantity wanted : CurveQuantity.values()) {
      if (wanted == stated) {
        assertIsTheCurve(read(header + "\n" + ROWS, wanted, Map.of()));
      } else {
        assertThatThrownBy(() -> read(header + "\n" + ROWS, wanted, Map.of()))
            .as("%s", wanted)
            .hasMessageContaining("but the run takes it as");
      }
    }
  }

  static Stream<Arguments> doubtful() {
    return Stream.of(
        Arguments.of(WIDE, "", "'columns: {frequency: 1, value: 2}'"),
        Arguments.of("f Omega total\n" + WIDE, "", "nothing says which is the value"),
        Arguments.of(WIDE, "columns: {value: 4}", "none of its 3"),
        Arguments.of(WIDE, "columns: {value: 1, frequency: 1}", "one column twice"),
        Arguments.of(WIDE, "columns: {valeu: 3}", "did you mean 'value'"),
        Arguments.of("f a h2Omega\n" + WIDE, "columns: {value: 3}", "quantity: h2-omega"),
        Arguments.of(LOGS, "", "log10: [frequency]"),
        Arguments.of("log(f) log(Omega)\n" + LOGS, "", "log10 or ln"),
        Arguments.of("ln(f) ln(Omega)\n" + LOGS, "log10: [frequency]", "says ln"),
        Arguments.of("k Omega\n" + ROWS, "", "no frequency"),
        Arguments.of("f [rad/s],Omega\n" + ROWS, "", "unknown unit"),
        Arguments.of("f 1e10*Omega\n" + ROWS, "", "is scaled"),
        Arguments.of(ROWS + "0.01 2e-10\n", "", "there twice"),
        Arguments.of("{{0.001, 1.*^-12}, {0.01, 1.*^-10}, {0.1, 1.*^-1", "", "never closed"));
  }

  @ParameterizedTest
  @MethodSource("doubtful")
  void doubtIsRefused(String text, String keys, String message) {
    assertThatThrownBy(() -> signal(text, keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theKeysChooseColumnsByPlaceOrName() {
    assertIsTheCurve(read(WIDE, CurveQuantity.OMEGA, Map.of("value", "3")));
    assertIsTheCurve(
        read("x part all\n" + WIDE, CurveQuantity.OMEGA, Map.of("frequency", "x", "value", "All")));
    assertIsTheCurve(
        read("f spectrum\n" + LOGS, CurveQuantity.OMEGA, Map.of(), "frequency", "value"));
  }

  @Test
  void furtherColumnsKeepTheirOwnNumbers() {
    DataFile file =
        Tables.of(Runs.write(folder, "family.txt", "log10_mu\tf\tspectrum\n-14\t-3\t-12\n"));
    try (TableRows table = file.open()) {
      List<TableRows.Column> bound =
          new CurveColumns(
                  CurveQuantity.H2_OMEGA,
                  List.of("log10_gmu"),
                  Map.of(),
                  List.of("frequency", "value"))
              .bind(file, table);
      assertThat(table.next()).isTrue();
      assertClose(
          bound.stream().mapToDouble(table::number).toArray(),
          new double[] {1e-3, 1e-12, -14},
          1e-14);
    }
  }

  private double snr(String key, String rows) {
    Experiment experiment =
        Runs.experiment(
            "data={estimator: cross-spectrum, source: noise-free, duration: 1 yr, band: [5, 50], segment_width: 1, detector: {name: ground, sites: [H1, L1], %s: ['%2$s', '%2$s']}}"
                .formatted(key, Runs.write(folder, "n.txt", rows)));
    return Runs.snr(experiment);
  }

  @Test
  void powersAndRoundedEndsGiveTheSameNoise() {
    double snr = snr("asd", "5 3e-23\n50 2e-24\n");
    assertClose(snr("psd", "5 9e-46\n50 4e-48\n"), snr, 1e-12);
    assertClose(snr("asd", "5.0000001 3e-23\n49.999999 2e-24\n"), snr, 1e-6);
    assertThatThrownBy(() -> snr("asd", "5.001 3e-23\n50 2e-24\n"))
        .hasMessageContaining("never extrapolated");
    assertThatThrownBy(() -> snr("asd", "5 9e-46\n50 4e-48\n"))
        .hasMessageContaining("give it as psd");
    assertThatThrownBy(() -> snr("psd", "5 3e-23\n50 2e-24\n"))
        .hasMessageContaining("give it as asd");
    assertThat(read(ROWS, CurveQuantity.OMEGA, Map.of()).at(Math.nextUp(0.1))).isEqualTo(1e-11);
  }

  @Test
  void noFlippedBitOfAGzipChangesTheCurve() throws IOException {
    ByteArrayOutputStream parts = new ByteArrayOutputStream();
    for (String part : List.of("1e-3 1e-12\n1e-2 1e-10\n", "0.1 1e-11\n")) {
      try (OutputStream out = new GZIPOutputStream(parts)) {
        out.write(part.getBytes(StandardCharsets.US_ASCII));
      }
    }
    int refused = 0;
    for (int bit = -1; bit < 8 * parts.size(); bit++) {
      byte[] bytes = parts.toByteArray();
      bytes[Math.max(0, bit) / 8] ^= (byte) (bit < 0 ? 0 : 1 << bit % 8);
      DataFile file = Tables.of(Files.write(folder.resolve("c.gz"), bytes));
      try {
        assertIsTheCurve(
            CurveFile.read(
                file, new CurveColumns(CurveQuantity.OMEGA, List.of(), Map.of(), List.of())));
      } catch (InputException e) {
        assertThat(bit).isNotNegative();
        refused++;
      }
    }
    // Only the time stamps and a few flags are covered by no checksum.
    assertThat(refused).isGreaterThan(8 * (parts.size() - 20));
  }

  @Test
  void publishedCurvesAreReadByTheirOwnDescriptions() {
    DataFile file = Tables.of(ReferenceData.path("curves/plis_ET.dat"));
    Map<String, String> second = Map.of("value", "2");
    Curve curve =
        CurveFile.read(
            file, new CurveColumns(CurveQuantity.H2_OMEGA, List.of(), second, List.of()));
    assertClose(curve.at(2), Math.pow(10, -10.192506), 1e-5);
    assertThatThrownBy(
            () ->
                CurveFile.read(
                    file, new CurveColumns(CurveQuantity.OMEGA, List.of(), second, List.of())))
        .hasMessageContaining("h2 Omega");
  }
}
