package org.relicmc.report.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.Delimiter;
import org.relicmc.io.table.NumberRows;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

class TextTest {
  @Test
  void numbersReadBackExactlyOrToTwelveDigits() throws IOException {
    UniformRandomProvider random = new Seed(1).stream();
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(0, 1, -1, 9.9999999999996, 9.999999999994e-8, 1e-97, 1e97, 1e22),
                Arrays.stream(
                    Vectors.of(
                        50_000,
                        i ->
                            (random.nextDouble() - 0.5) * Math.pow(10, random.nextInt(240) - 120))))
            .toArray();
    for (NumberRows digits : NumberRows.values()) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      digits.write("", List.of(values), 0, values.length, ' ', out);
      double[] read =
          out.toString(StandardCharsets.US_ASCII)
              .lines()
              .mapToDouble(Double::parseDouble)
              .toArray();
      for (int i = 0; i < values.length; i++) {
        assertThat(read[i])
            .isCloseTo(
                values[i], within(digits == NumberRows.EXACT ? 0 : 5.01e-12 * Math.abs(values[i])));
      }
    }
  }

  @Test
  void cellsStayText() {
    assertThat(Csv.line(List.of("=1+1", "-2.5e-3", "a,\"b\"", "x\ny")))
        .isEqualTo("'=1+1,-2.5e-3,\"a,\"\"b\"\"\",x y\n");
    assertThat(Delimiter.COMMA.split("\"a,\"\"b\"\"\",,\"\"\"\""))
        .containsExactly("a,\"b\"", "", "\"");
  }

  @Test
  void onlyPlainMathematicsPassesAsALabel() {
    assertThat(Stream.of("\\Omega_\\mathrm{gw}^2", "n_{\\rm s}", "\\log(A_{0})"))
        .allMatch(label -> Labels.safe(label).equals(label));
    assertThat(Stream.of("\\input{x}", "a}", "a$b", "50%", "x_", "a\\", "^^5c", "\\mathrm"))
        .allMatch(label -> Labels.safe(label).equals(Latex.upright(label)));
    assertThat(Labels.safe(Latex.upright("a_b^c\\d {#}")))
        .isEqualTo("\\mathrm{a\\_b\\wedge{}c\\backslash{}d\\ \\{\\#\\}}");
  }

  @Test
  void intervalsAreRoundedToTheirErrors() {
    Variable x = Variable.unbounded("x", "x", false);
    assertThat(
            ConstraintText.interval(
                new Marginal(
                    x, 0, 1, new double[] {0, 0, -2.01641, -2.016, -2.01559, 0, 0}, 0, null),
                0.16,
                0.84))
        .isEqualTo("-2.01600 \\pm 0.00041");
    assertThat(
            ConstraintText.interval(
                new Marginal(x, 0, 1, new double[] {0, 0, 1e-13, 1.3e-13, 2e-13, 0, 0}, 0, null),
                0.16,
                0.84))
        .isEqualTo("(1.30^{+0.70}_{-0.30}) \\times 10^{-13}");
  }
}
