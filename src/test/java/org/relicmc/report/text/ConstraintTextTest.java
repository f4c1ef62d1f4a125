package org.relicmc.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.inference.density.Density1D;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.numerics.Vectors;

class ConstraintTextTest {
  private static final Variable UNIT = new Variable("x", "x", false, 0, 1);

  /** A marginal on [0, 1] whose density has these heights at its two ends, and 1 between them. */
  private static Marginal marginal(double atMinimum, double atMaximum, double limitError) {
    double[] density = Vectors.of(257, i -> i == 0 ? atMinimum : i == 256 ? atMaximum : 1);
    return new Marginal(
        UNIT,
        0.3,
        0.1,
        new double[] {0.012345, 0.023456, 0.2, 0.3, 0.45, 0.567891, 0.678912},
        limitError,
        new Density1D(UNIT, Vectors.linear(0, 1, 257), density),
        Marginal.Ends.NEITHER);
  }

  @Test
  void anIntervalIsQuotedOnlyClearOfBothBounds() {
    assertThat(ConstraintText.plain(marginal(0.1, 0.1, 0.001))).isEqualTo("[0.0123, 0.679]");
    assertThat(ConstraintText.latex(marginal(0.1, 0.1, 0.001))).isEqualTo("= 0.30^{+0.15}_{-0.10}");
    assertThat(ConstraintText.plain(marginal(0.2, 0.1, 0.001))).isEqualTo("< 0.568");
    assertThat(ConstraintText.plain(marginal(0.1, 0.2, 0.001))).isEqualTo("> 0.023");
    assertThat(ConstraintText.plain(marginal(1, 1, 0.001))).contains("prior");
  }

  @ParameterizedTest
  @CsvSource({"1e-5, 0.56789", "4e-4, 0.5679", "6e-4, 0.568", "0.3, 0.57"})
  void aLimitEndsAtTheFirstDigitThatNoiseChanges(double error, String digits) {
    assertThat(ConstraintText.latex(marginal(1, 0, error))).isEqualTo("< " + digits + "\\ (95\\%)");
  }

  @Test
  void aValueBelowTheLastDigitOfItsErrorIsZero() {
    assertThat(ResultTables.plusMinus(6.9e-11, 0.0147)).isEqualTo("0 ± 0.0147");
    assertThat(ResultTables.plusMinus(0.0123, 0.0147)).isEqualTo("0.0123 ± 0.0147");
  }

  @Test
  void tablesAlignAndKeepTheirCellsApart() {
    TextTable table = new TextTable("name", "x");
    table.add("a|b", "10");
    table.add("longer", "\u001b");
    assertThat(table.plain().lines()).containsExactly("name    x", "a|b     10", "longer");
    assertThat(table.markdown().lines())
        .startsWith("| name | x |", "| --- | --- |", "| a\\|b | 10 |");
  }

  @Test
  void intervalsAreRoundedToTheirErrors() {
    Variable x = Variable.unbounded("x", "x", false);
    assertThat(
            ConstraintText.interval(
                new Marginal(
                    x,
                    0,
                    1,
                    new double[] {0, 0, -2.01641, -2.016, -2.01559, 0, 0},
                    0,
                    null,
                    Marginal.Ends.NEITHER),
                0.16,
                0.84))
        .isEqualTo("-2.01600 \\pm 0.00041");
    assertThat(
            ConstraintText.interval(
                new Marginal(
                    x,
                    0,
                    1,
                    new double[] {0, 0, 1e-13, 1.3e-13, 2e-13, 0, 0},
                    0,
                    null,
                    Marginal.Ends.NEITHER),
                0.16,
                0.84))
        .isEqualTo("(1.30^{+0.70}_{-0.30}) \\times 10^{-13}");
  }
}
