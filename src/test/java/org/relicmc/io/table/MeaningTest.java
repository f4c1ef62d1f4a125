package org.relicmc.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.data.crossspectrum.CrossSpectrumFile;
import org.relicmc.input.CurveColumns;
import org.relicmc.input.CurveQuantity;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Vectors;

/** Files whose words or rows show that they hold something else, and clean ones like them. */
class MeaningTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** A file in which each ~ ends a line. */
  private DataFile file(String name, String text) {
    warnings.clear();
    return new TableFile(
        Runs.write(folder, name, text.replace('~', '\n') + "\n"),
        note -> {},
        warnings::add,
        used -> {});
  }

  private static void curve(DataFile file, CurveQuantity quantity) {
    CurveFile.read(file, new CurveColumns(quantity, List.of(), Map.of(), List.of()));
  }

  private void assertWarns(String words) {
    if (words.equals("-")) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(warnings).singleElement().asString().contains(words);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f,err,Omega~20,3,2",
        "sigma_Omega,Omega_GW,freq [kHz]~3,2,0.02",
        "nu dOmega Omega~20 3 2",
        "f,err,Omega,remarks~20,3,2,7",
        "# Column 2: sigma~# Column 3: c~20 3 2",
        "# Column 1 (frequency)~# Column 2 (sigma)~# Column 3 (c)~# 1. preliminary~20 3 2",
        "% 1 frequency [Hz]~% 2 sigma~% 3 c~20 3 2",
        "# The columns are frequency, sigma and C.~20 3 2",
        "# the error bars~20 2 3",
        "f,uncertainty,estimate~20,3,2",
        "# Column 1: frequency [Hz]~# Column 2: c~# Column 3: sigma~20 2 3",
        "# Column 1: frequency [kHz]~# Column 2: sigma~# Column 3: c~0.02 3 2",
        "# col 0 = f~# col 1 = standard deviation of the estimate~# col 2 = the estimate~20 3 2",
        "# Columns: (1) f (2) error (3) Omega~20 3 2",
        "# Column 1: f, Column 2: sigma, Column 3: c~20 3 2",
        "# first column: frequency~# second column: 1-sigma error~# third column: c~20 3 2",
        "# 1: frequency (centre of the bin)~# 2: C(f), with a calibration error of 10%~# 3:"
            + " sigma~20 2 3",
        "# 1. cut the data~# 2. estimate the error~# 3. combine~20 2 3"
      })
  void theWordsOfACrossSpectrumSayWhichColumnIsWhich(String text) {
    List<double[]> columns = CrossSpectrumFile.table(file("c.dat", text), () -> 67.8).columns();
    assertThat(columns.stream().map(column -> column[0])).containsExactly(20.0, 2.0, 3.0);
    assertWarns("-");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "c.dat | frequency h2Omega sigma | 67.8 | hubble: 100",
        "c.dat | frequency h2Omega sigma | 100 | -",
        "c.dat | # in units of Omega_GW h^2~f c sigma | 67.8 | hubble: 100",
        "h2_omega.dat | f c sigma | 67.8 | hubble: 100",
        "c.dat | f h_c sigma | 67.8 | characteristic strain",
        "c.dat | f sig Omega | 67.8 | is taken as sigma",
        "c.dat | f Omega relative_error | 67.8 | is taken as sigma",
        "c.dat | # H0 = 100 km/s/Mpc~f c sigma | 67.8 | hubble: 100",
        "c.dat | # H0 = 67.9 km/s/Mpc~f c sigma | 67.8 | -",
        "c.dat | # frequencies in mHz~f c sigma | 67.8 | mHz",
        "omega_march2024.dat | # Omega, converted from h^2 Omega~f c sigma | 67.8 | -",
        "c.dat | # cross-correlation of the strain; sigma from the noise PSD~f c sigma | 67.8 | -"
      })
  void aCrossSpectrumOfAnotherQuantityIsFlagged(
      String name, String header, double hubble, String words) {
    CrossSpectrumFile.table(file(name, header + "~20 2 3"), () -> hubble);
    assertWarns(words);
  }

  @Test
  void aStandardDeviationIsNoVariance() {
    List<Field> fields = List.of(Field.FREQUENCY, Field.of("mean"), Field.of("variance"));
    for (String header : List.of("f,mean,std", "f,var,average")) {
      try (TableRows table = file("z.csv", header + "~1,2,3").open()) {
        assertThatThrownBy(() -> table.bind(fields, note -> {}))
            .hasMessageContaining("expected the columns");
      }
    }
    try (TableRows table = file("z.csv", "f,average,sigma^2~1,2,3").open()) {
      assertThat(table.bind(fields, note -> {})).hasSize(3);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "c.txt | # h^2 Omega_GW of the transition | OMEGA | h2 Omega",
        "c.txt | # multiplied by h^2~f Omega | OMEGA | h2 Omega",
        "OmegaGWh2.txt | # a model | OMEGA | h2 Omega",
        "strings_hc.txt | # a model | OMEGA | characteristic",
        "c.txt | # the values are Omega_GW | H2_OMEGA | speak of Omega",
        "c.txt | # f in nHz, then the spectrum | OMEGA | -",
        "c.txt | # frequencies are in nHz | OMEGA | nHz",
        "omega.txt | # a model | H2_OMEGA | -",
        "omh2_gw.txt | # a model | OMEGA | h2 Omega",
        "c.txt | # the Ω_sw h² of a model | OMEGA | h2 Omega",
        "c.txt | # a model with Omega_m = 0.31 | H2_OMEGA | -",
        "c.txt | # the strain divided by sqrt(T) | ASD | already integrated",
        "c.txt | # sensitivity after 4 years | ASD | already integrated",
        "c.txt | # range 160 Mpc at SNR 8 in the first 6 months | ASD | -",
        "c.txt | # characteristic frequency 19 mHz | ASD | -",
        "c.txt | # 1e-12 sqrt(f) | OMEGA | -",
        "c.txt | # Omega_GW and not h^2 Omega | OMEGA | -",
        "plis_LISA.txt | # a model | OMEGA | -",
        "c.txt | # Power-law-integrated sensitivity~frequency sensitivity | ASD | already"
            + " integrated",
        "c.txt | # threshold SNR = 10~# T = 4 yr | ASD | already integrated",
        "c.txt | # strain after 1 year of integration | ASD | already integrated",
        "c.txt | f sqrt(S_PLS) | ASD | already integrated",
        "LISA_PLS.txt | # a curve | PSD | already integrated",
        "PICurve_O3.dat | # a curve | ASD | already integrated",
        "lisa_omega_noise.txt | # a curve | ASD | speak of Omega",
        "c.txt | # instantaneous, not power-law integrated | ASD | -",
        "c.txt | # with the confusion of binaries below SNR 7 in 4 yr | ASD | -",
        "aLIGO_psd.txt | # response integrated over the sky; 2 pi f L | ASD | -",
        "Aplus_simple.txt | # for forecasts of Omega~f asd | ASD | -"
      })
  void aCurveIsCheckedAgainstItsCommentsAndItsName(
      String name, String header, CurveQuantity taken, String words) {
    curve(file(name, header + "~1 2~3 4"), taken);
    assertWarns(words);
  }

  /** Rows of a peak times a factor, at so many frequencies from a first one. */
  private static List<String> peak(int rows, double firstHz, double factor) {
    return Arrays.stream(Vectors.logarithmic(firstHz, 1000 * firstHz, rows))
        .mapToObj(f -> f + " " + factor * Math.pow(f / 30, 3) / Math.pow(4 + 3 * f * f / 900, 3.5))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private void assertRows(List<String> rows, String words) {
    curve(file("c.txt", String.join("~", rows)), CurveQuantity.OMEGA);
    assertWarns(words);
  }

  @ParameterizedTest
  @CsvSource({"13, 13, 100", "13, 13, 3", "30, 47, 1.3", "200, 60, 1.2", "200, 200, 10"})
  void twoCurvesAreFlagged(int upper, int lower, double ratio) {
    List<String> second = peak(lower, 1.05, 1);
    for (int turn = 0; turn < 2; turn++) {
      List<String> rows = peak(upper, 1, ratio);
      rows.addAll(second);
      assertRows(rows, "zigzag");
      Collections.reverse(second);
      if (ratio > 2) {
        Collections.shuffle(rows, new Random(turn));
        assertRows(rows, "zigzag");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6, 9, 13, 60})
  void oneCurveInAnyOrderIsNot(int count) {
    List<String> rows = peak(count, 1, 1);
    rows.addAll(peak(count, 1.2, 1));
    assertRows(rows, "-");
    for (int seed = 0; seed < 10; seed++) {
      Collections.shuffle(rows, new Random(seed));
      assertRows(rows, "-");
    }
  }

  @Test
  void measuredNoiseWithItsLinesIsOneCurve() {
    for (String name : List.of("o1", "o3_h1", "s6", "ET_D_asd")) {
      curve(
          new TableFile(
              ReferenceData.path("noise/" + name + ".txt"), note -> {}, warnings::add, used -> {}),
          CurveQuantity.ASD);
    }
    assertWarns("-");
  }

  @ParameterizedTest
  @CsvSource({"1 d, 1", "90 d, 0", "10 yr, 0", "100 yr, 1"})
  void theGalaxysFitHasItsRange(String time, int count) {
    Session run =
        Runs.file(
            "signal={model: galactic, cleaning_time: " + time + "}",
            "prior=",
            "injection={galactic_amplitude: 1}");
    assertThat(run.warnings()).filteredOn(text -> text.contains("0.25 to 10 yr")).hasSize(count);
  }
}
