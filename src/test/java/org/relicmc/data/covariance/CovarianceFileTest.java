package org.relicmc.data.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.numerics.Table;
import org.relicmc.support.InputException;

class CovarianceFileTest {
  private static final String MICHELSONS = "XX YY ZZ XY_re XY_im XZ_re XZ_im YZ_re YZ_im";
  private static final String HEADER = "# observable: tdi-1\nfrequency " + MICHELSONS;

  @TempDir private Path folder;

  private Session read(String text, String... more) {
    Path file = Runs.write(folder, "data.txt", text.replace(';', '\n') + "\n");
    Stream<String> keys =
        Stream.of(
            "data.source='" + file + "'",
            "data.band=[1 mHz, 2 mHz]",
            "data.segment_width=1 mHz",
            "data.segment_model=centre");
    return SampleCovarianceTest.run(Stream.concat(keys, Stream.of(more)).toArray(String[]::new));
  }

  @Test
  void periodsAndMeansReadBack() throws IOException {
    String[] keys = {
      "data.periods=3",
      "data.detector.arm_lengths=[2.4e9, 2.5e9, 2.6e9]",
      "data.source=simulated",
      "data.segment_model=mean",
      "data.observable=tdi-2"
    };
    Experiment made = SampleCovarianceTest.run(keys).experiment();
    Table table = made.observe().get(0).table();
    assertThat(table.names())
        .containsExactly(
            "frequency",
            "period",
            "A_A",
            "A_E_re",
            "A_E_im",
            "A_T_re",
            "A_T_im",
            "E_E",
            "E_T_re",
            "E_T_im",
            "T_T");
    Path file = folder.resolve("data.csv");
    Tables.write(file, table);
    // The file says that it holds means of the second generation.
    Experiment read =
        SampleCovarianceTest.run(keys[0], keys[1], "data.source='" + file + "'").experiment();
    double[] values = made.truth().array();
    assertThat(Runs.terms(read).get(0).deviance(values))
        .isCloseTo(Runs.terms(made).get(0).deviance(values), within(1e-6));
  }

  /** With ⟨X Y*⟩ = i and nothing else shared, ⟨A E*⟩ = ⟨Z Z* − X X* + 2 X Y*⟩/√12. */
  @Test
  void michelsonsAreTurnedIntoOrthogonalChannels() {
    Table table =
        read(HEADER + " YX_im XX_im;1.5e-3 2e-42 3e-42 7e-42 0 1e-42 0 0 0 0 -1e-42 0")
            .experiment()
            .observe()
            .get(0)
            .table();
    double[] found =
        Stream.of("A_A", "A_E_re", "A_E_im", "T_T")
            .mapToDouble(name -> table.column(name)[0] * 1e42)
            .toArray();
    assertClose(found, new double[] {4.5, 5 / Math.sqrt(12), 2 / Math.sqrt(12), 4}, 1e-12);
  }

  @Test
  void binsMayGiveTheirEdgesInAnyOrderAndANotchCountsInEveryPeriod() {
    String rows =
        Stream.of("2 1.5e-3 2e-3 4", "1 1e-3 1.5e-3 1", "1 1.5e-3 2e-3 3", "2 1e-3 1.5e-3 nan")
            .map(row -> row + " 1 1 0 0 0 0 0 0")
            .collect(Collectors.joining(";"));
    String header =
        "period f_low f_high " + MICHELSONS.replace('X', 'A').replace('Y', 'E').replace('Z', 'T');
    Session run =
        read(
            header + ";" + rows,
            "data.periods=2",
            "data.observable=strain",
            "data.segment_model=mean",
            "data.segment_width=0.5 mHz");
    assertThat(run.experiment().observe().get(0).table().column("A_A")).containsExactly(3, 4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ;1.5e-3 1 1 1 2 0 0 0 0 0 | 1 | the matrix is not positive
          ;1.5e-3 1 1 1 -0.51 0 -0.51 0 -0.51 0 | 1 | T is a small difference
          ;1.5e-3 1 0 1 0 0 0 0 0 0 | 1 | the power Y_Y must be above 0
          ' YX_im;1.5e-3 1 1 1 0 0.1 0 0 0 0 0.1' | 1 | not Hermitian: Y_X_im must be -0.1, not 0.1
          ' ZZ_im;1.5e-3 1 1 1 0 0 0 0 0 0 0.1' | 1 | not Hermitian: Z_Z_im must be 0
          ;1.5e-3 1 1 1 0 0 0 0 0 0 | 2 | period
          ' period;1.5e-3 1 1 1 0 0 0 0 0 0 1' | 2 | no row of period 2
          ' period;1.5e-3 1 1 1 0 0 0 0 0 0 0' | 2 | a whole number from 1
          ' period;1.5e-3 1 1 1 0 0 0 0 0 0 1;1.5e-3 1 1 1 0 0 0 0 0 0 1' | 1 | is there twice
          """)
  void aBadTableIsRefused(String rest, int periods, String cause) {
    assertThatThrownBy(() -> read(HEADER + rest, "data.periods=" + periods))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void oneTableOfPeriodsInTwoDataSetsIsWarnedOf() throws IOException {
    Path file = folder.resolve("data.csv");
    Tables.write(
        file,
        SampleCovarianceTest.run("data.periods=2", "data.source=simulated")
            .experiment()
            .observe()
            .get(0)
            .table());
    String set =
        "{estimator: covariance, source: '%s', detector: lisa, duration: 1 yr, periods: 2, band: [0.4 mHz, 8 mHz], segment_width: 0.2 mHz}"
            .formatted(file);
    assertThat(SampleCovarianceTest.run("data=[%1$s, %1$s]".formatted(set)).warnings())
        .anyMatch(text -> text.contains("hold the same numbers"));
  }

  @Test
  void theObservableIsNeverGuessed() {
    String row = ";1.5e-3 1 1 1 0 0 0 0 0 0";
    assertThatThrownBy(() -> read("frequency " + MICHELSONS + row))
        .hasMessageContaining("say what its matrices are of");
    assertThatThrownBy(() -> read(HEADER + row, "data.observable=tdi-2"))
        .hasMessageContaining("the file says that it holds tdi-1");
  }
}
