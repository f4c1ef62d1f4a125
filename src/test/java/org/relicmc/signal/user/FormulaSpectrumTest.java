package org.relicmc.signal.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Spectra;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.Workers;

/** The limits, derivatives and parameters of formulas and families, against closed forms. */
class FormulaSpectrumTest {
  private static Signal signal(String keys, String values) {
    return Runs.ofSignal(keys, values).signal();
  }

  private static Signal formula(String omega, String values) {
    return signal(FormulaSignalTest.formula(omega), values);
  }

  private static Signal family() {
    return signal(
        "{model: tabulated, quantity: omega, parameters: [slope, level], file:"
            + " src/test/resources/curves/family.csv}",
        "slope: 0, level: 2");
  }

  @ParameterizedTest
  @CsvSource({"1e-130, 1e-130", "9e-131, 0", "0, 0", "-1e-140, NaN", "1e50, 1e50", "2e50, 1e50"})
  void omegaIsHeldWithinItsLimits(double value, double expected) {
    double[] out = new double[1];
    formula("a", "a: 1")
        .parts()
        .get(0)
        .spectrum()
        .at(new double[] {1})
        .omega(new double[] {value}, out);
    assertThat(out).containsExactly(expected);
  }

  @Test
  void theSlopeIsZeroWhereOmegaIsHeldOrCutOff() {
    Signal signal = formula("a / (1 + exp(b * f))", "a: 1, b: 1");
    assertClose(Spectra.derivative(signal, new double[] {4, 0}, 1, 3)[0], -3, 1e-12);
    assertThat(Spectra.derivative(signal, new double[] {1e60, 0}, 0, 3)).containsExactly(0);
    assertThat(Spectra.derivative(signal, new double[] {1, 1e4}, 1, 3)).containsExactly(0);
    assertClose(Spectra.derivative(signal, new double[] {0, 0}, 0, 3)[0], 0.5, 1e-12);
  }

  @Test
  void aNameIsPositiveOnlyIfItsUseAndItsValueSaySo() {
    String omega = "a * exp(-(f / f0)^2) * f^n";
    assertThat(formula(omega, "a: 0, f0: 1, n: 1").parts().get(0).parameters())
        .extracting(Parameter::domain)
        .containsExactly(
            Parameter.Domain.AMPLITUDE, Parameter.Domain.POSITIVE, Parameter.Domain.REAL);
    assertThat(formula("a^2 * exp(-(f / f0)^2)", "a: -1, f0: -1").parts().get(0).parameters())
        .extracting(Parameter::domain)
        .containsOnly(Parameter.Domain.REAL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
              {model: formula}                              | exactly one of the keys
              {model: formula, omega: a, h2_omega: a}       | exactly one of the keys
              {model: formula, omega: a, let: {h: 1}}       | is not f, h
              {model: formula, omega: a, let: {f: 1}}       | is not f, h
              {model: formula, omega: e^f}                  | Euler's number
              {model: formula, omega: F}                    | did you mean 'f'
              {model: formula, omega: ux, let: {u: f}}      | give it a prior or an injection
          {model: formula, omega: kne, let: {knee: f}}  | did you mean 'knee'
          {model: formula, omega: qqq}                  | give it a prior or an injection
              {model: formula, omega: qqq, suffix: x}       | as 'qqq_x'
              {model: tabulated, quantity: omega, parameters: [value], file: x}         | cannot name a parameter
              {model: tabulated, quantity: omega, parameters: [a, b, c, d, g, i, j, k, m], file: x} | more parameters than the limit
          """)
  void whatCannotBeMeantIsNamed(String signal, String words) {
    assertThatThrownBy(
            () -> Runs.file("signal=" + signal, "prior=", "injection=").sampling(Workers.ONE))
        .hasMessageContaining(words);
  }

  /** The table holds Ω = 1e-12 exp(level) (f / 1 mHz)^slope. */
  @Test
  void aFamilyHasTheDerivativesOfItsFormulaAndNoOmegaBeyondItsGrid() {
    Signal family = family();
    double[] values = {2, -0.4, 2.2};
    double omega = 2e-12 * Math.exp(2.2) * Math.pow(30, -0.4);
    assertClose(
        Vectors.of(3, i -> Spectra.derivative(family, values, i, 0.03)[0]),
        new double[] {omega / 2, omega * Math.log(30), omega},
        1e-9);
    assertThat(family.omega(new double[] {1, 0, 99}, new double[] {0.03})[0]).isNaN();
  }

  /** ln Ω is 0, ln 2 and ln 32 at x = 0, 1 and 2, so each cell has another slope. */
  @ParameterizedTest
  @CsvSource({"0.5, 1.4142135623731, 2", "1, 2, 16", "1.5, 8, 16", "2, 32, 16"})
  void aFamilyUsesTheCellThatHoldsItsValue(
      double x, double omega, double growth, @TempDir Path folder) {
    Path file =
        Runs.write(
            folder,
            "cells.txt",
            "x frequency omega\n"
                + "0 1e-5 1e-12\n"
                + "0 1 1e-12\n"
                + "1 1e-5 2e-12\n"
                + "1 1 2e-12\n"
                + "2 1e-5 32e-12\n"
                + "2 1 32e-12\n");
    Signal family =
        signal(
            "{model: tabulated, quantity: omega, parameters: [x], file: '" + file + "'}", "x: 1");
    Signal.Evaluator evaluator = family.at(new double[] {1e-3});
    double[] out = new double[1];
    for (int repeat = 0; repeat < 2; repeat++) {
      evaluator.omega(new double[] {1, x}, out);
      assertClose(out[0], 1e-12 * omega, 1e-11);
      evaluator.derivative(1, out);
      assertClose(out[0], 1e-12 * omega * Math.log(growth), 1e-11);
      evaluator.derivative(0, out);
      assertClose(out[0], 1e-12 * omega, 1e-11);
    }
  }

  @Test
  void anUnusedLetDrawsAWarningAndAUsedOneNone() {
    assertThat(
            FormulaSignalTest.run(
                    "{model: formula, omega: a * x, let: {x: f, y: f}}", "", "a: 1e-12")
                .warnings())
        .singleElement()
        .asString()
        .contains("'let' names 'y'");
  }

  @Test
  void aDefinitionMayUseDerivedQuantitiesAndNewParameters() {
    String relic = "{model: relic, band_frequency: 1e-3}";
    String values = "r: 0.1, beta: -1.9, alpha_t: 0, k: 3";
    assertThat(FormulaSignalTest.run(relic, "", values, "define={tilt: k * n_t}").warnings())
        .isEmpty();
    assertThatThrownBy(() -> FormulaSignalTest.run(relic, "", "", "define={r: omega_band}"))
        .hasMessageContaining("is derived from a component");
  }

  @Test
  void aFamilyMovesIfAParameterOfItsGridIsFree() {
    Signal family = family();
    double[] lower = {1, 0, 2};
    assertThat(
            Stream.of(new double[] {2, 0, 2}, new double[] {1, 0.5, 2}, new double[] {1, 0, 3})
                .map(upper -> family.features(new Bounds(lower, upper), Band.ALL).get(0)))
        .containsExactly(
            new Spectrum.Feature(0.02, false),
            new Spectrum.Feature(0.02, true),
            new Spectrum.Feature(0.02, true));
  }
}
