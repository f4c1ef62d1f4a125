package org.relicmc.signal.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Fit;
import org.relicmc.api.Session;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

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

  /** A table of ln(Ω/1e-12) against x, y and ln(f/1 mHz), on an uneven grid. */
  private static String tabulated(ToDoubleFunction<double[]> log, double... xs) {
    StringBuilder rows = new StringBuilder();
    for (double x : xs) {
      for (double y : new double[] {-1, 0.2, 1}) {
        for (double f : new double[] {1e-5, 1}) {
          double omega =
              1e-12 * Math.exp(log.applyAsDouble(new double[] {x, y, Math.log(f / 1e-3)}));
          rows.append("%s %s %s %s\n".formatted(x, y, f, omega));
        }
      }
    }
    return rows.toString();
  }

  @Test
  void aValueThatEvenStepsLeaveOutIsAWarning() {
    assertThat(run(tabulated(p -> p[0], 0, 1, 2, 4, 5), "x, y", "", "x: 3, y: 0").warnings())
        .singleElement()
        .asString()
        .contains("x has even steps, but none between 2 and 4")
        .containsOnlyOnce(folder.toString());
    assertThat(run(tabulated(p -> p[0], 0, 1, 2, 3, 4), "x, y", "", "x: 3, y: 0").warnings())
        .isEmpty();
  }

  @Test
  void theSplineAndItsDerivativesAreExactForACubicUpToAZero() {
    ToDoubleFunction<double[]> log =
        p -> p[0] < 0 ? Double.NEGATIVE_INFINITY : Math.pow(p[0], 3) * p[1] * p[1] - p[0] * p[2];
    String table = tabulated(log, -1, 0, 0.3, 0.5, 1.2, 1.4, 2);
    Signal.Evaluator evaluator =
        run(table, "x, y", "", "x: 1, y: 0", "signal.interpolation=cubic")
            .experiment()
            .signal()
            .at(new double[] {1e-3 * Math.E});
    double[] out = new double[1];
    for (double x : new double[] {0.1, 0.5, 0.8, 1.9}) {
      double y = x - 0.95;
      double omega = 1e-12 * Math.exp(x * x * x * y * y - x);
      evaluator.omega(new double[] {1, x, y}, out);
      assertClose(out[0], omega, 1e-10);
      evaluator.derivative(1, out);
      assertClose(out[0], omega * (3 * x * x * y * y - 1), 1e-10);
      evaluator.derivative(2, out);
      assertClose(out[0], omega * 2 * x * x * x * y, 1e-10);
    }
  }

  private List<String> coarse(int points, String prior, double x, String interpolation) {
    String table = tabulated(p -> 4 + Math.sin(3 * p[0]), Vectors.linear(0, 2, points));
    return run(table, "x, y", prior, "y: 0, x: " + x, "signal.interpolation=" + interpolation)
        .warnings()
        .stream()
        .filter(text -> text.contains("too coarse"))
        .toList();
  }

  @Test
  void aGridThatTheDataCanSeeDrawsAWarning() {
    String free = "x: 'Uniform(0, 2)'";
    assertThat(coarse(21, free, 0.55, "linear"))
        .singleElement()
        .asString()
        .contains("interpolation: cubic");
    assertThat(coarse(21, free, 0.5, "linear")).hasSize(1);
    assertThat(coarse(21, "", 0.5, "linear")).isEmpty();
    assertThat(coarse(201, free, 0.555, "linear")).isEmpty();
    assertThat(coarse(21, free, 0.55, "cubic")).isEmpty();
    assertThat(coarse(6, free, 0.55, "cubic")).singleElement().asString().doesNotContain("cubic");
  }

  /** With one free amplitude, all of the error moves it. */
  @Test
  void theWarningAtTheBestFitGivesTheShiftOfTheAmplitude() throws IOException {
    Session exact =
        FormulaSignalTest.run(FormulaSignalTest.formula("1e-12 * exp(4 + sin(3 * 0.55))"), "", "");
    Path data = Tables.write(folder.resolve("data.csv"), exact.observations().get(0).table());
    String table = tabulated(p -> 4 + Math.sin(3 * p[0]), Vectors.linear(0, 2, 21));
    Fit fit =
        run(
                table,
                "x, y",
                "x: 0.55, y: 0, a: 'Uniform(0.5, 2)'",
                "",
                "define={amplitude: a}",
                "data.source=" + data)
            .fit();
    String shift = Numbers.significant((fit.estimate()[0] - 1) / fit.sigma()[0], 2);
    assertThat(fit.warnings())
        .singleElement()
        .asString()
        .contains("near the best fit", "about " + shift + " sigma");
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
