package org.relicmc.signal.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;

class FamilyTest {
  private static final String TABLE =
      "x frequency omega\n"
          + "0 1e-5 1e-12\n"
          + "0 1e-3 1e-12\n"
          + "0 1 1e-12\n"
          + "2 1e-5 4e-12\n"
          + "2 1e-3 4e-12\n"
          + "2 1 0\n"
          + "3 1e-5 1e-12\n"
          + "3 1e-3 1e-12\n"
          + "3 1 1e-12\n";

  @TempDir Path folder;

  private Session run(
      String table, String parameters, String prior, String injection, String... more) {
    return FormulaSignalTest.run(
        "{model: tabulated, quantity: omega, parameters: [%s], file: '%s'}"
            .formatted(parameters, Runs.write(folder, "family.txt", table)),
        prior,
        injection,
        more);
  }

  private static String grid() throws IOException {
    return Files.readString(Path.of("src/test/resources/curves/family.csv"));
  }

  @Test
  void itIsLinearInItsParametersAndInTheLogarithms() throws IOException {
    Experiment experiment = run(grid(), "level, slope", "", "slope: -0.4, level: 2.2").experiment();
    double[] hz = {2e-4, 0.03};
    assertClose(
        experiment.signal().omega(experiment.truth().array(), hz),
        Vectors.map(hz, f -> 1e-12 * Math.exp(2.2) * Math.pow(f / 1e-3, -0.4)),
        1e-11);
  }

  @Test
  void nextToAZeroOmegaItselfIsLinear() {
    Signal.Evaluator evaluator =
        run(TABLE, "x", "", "x: 1").experiment().signal().at(new double[] {1e-3, 1});
    double[] out = new double[2];
    evaluator.omega(new double[] {1, 1}, out);
    assertClose(out, new double[] {2e-12, 0.5e-12}, 1e-11);
    evaluator.derivative(1, out);
    assertClose(out, new double[] {2e-12 * Math.log(2), -0.5e-12}, 1e-11);
  }

  @Test
  void whatIsMissingIsNamed() throws IOException {
    String holed = grid().replaceAll("(?m)^0,3,.*\n", "");
    assertThatThrownBy(() -> run(holed, "slope, level", "", ""))
        .hasMessageContaining("the grid point slope = 0, level = 3 is missing");
    assertThatThrownBy(() -> run(TABLE.replace("2 1e-3 4e-12\n", ""), "x", "", ""))
        .hasMessageContaining("x = 2 at 0.001 Hz is missing");
    assertThatThrownBy(() -> run(TABLE + "2 1e-3 5e-12\n", "x", "", ""))
        .hasMessageContaining("twice");
  }

  @Test
  void nothingMayReachBeyondTheGrid() {
    assertThat(run(TABLE, "x", "x: 'Uniform(0, 3)'", "x: 3").experiment().space().dimension())
        .isOne();
    for (Runnable beyond :
        List.<Runnable>of(
            () -> run(TABLE, "x", "x: 'Uniform(0, 3.1)'", ""),
            () -> run(TABLE, "x", "x: 'Gaussian(1, 0.1)'", ""),
            () -> run(TABLE, "x", "", "x: -1"),
            () -> run(TABLE, "x", "y: 'Uniform(0, 2)'", "", "define={x: 2*y}"))) {
      assertThatThrownBy(beyond::run)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("grid, from 0 to 3");
    }
  }

  @Test
  void aFamilyOfCosmicStringsPassesThroughItsRows() throws IOException {
    Path file = ReferenceData.path("curves/ptarcade_stable.dat");
    Signal signal =
        FormulaSignalTest.run(
                "{model: tabulated, quantity: h2-omega, parameters: [log10_gmu], columns: {log10_gmu: 1, frequency: 2, value: 3}, log10: [frequency, value], file: '%s'}"
                    .formatted(file),
                "",
                "")
            .experiment()
            .signal();
    List<String> lines = Files.readAllLines(file);
    for (int line = 1; line < lines.size(); line += 97) {
      double[] row =
          Stream.of(lines.get(line).strip().split("\\s+"))
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertClose(
          signal.omega(new double[] {1, row[0]}, new double[] {Math.pow(10, row[1])})[0]
              * 0.678
              * 0.678,
          Math.pow(10, row[2]),
          1e-9);
    }
  }

  @Test
  void aHeadingThatSaysLogarithmIsObeyedForAParameterToo() {
    Experiment experiment =
        run(TABLE.replaceFirst("x", "log10(x)"), "x", "", "x: 100").experiment();
    assertClose(
        experiment.signal().omega(experiment.truth().array(), new double[] {1e-3})[0],
        4e-12,
        1e-11);
  }
}
