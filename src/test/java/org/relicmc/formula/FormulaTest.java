package org.relicmc.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Closeness;
import org.relicmc.io.text.Labels;
import org.relicmc.numerics.Vectors;

class FormulaTest {
  private static final List<String> NAMES = List.of("a", "b");
  private static final double[] HZ = {0.3, 1.1, 2.7};

  private static Formula parse(String text) {
    return Formula.parse(text, List.of());
  }

  private static double[] values(Formula formula, double[] hz, double... parameters) {
    double[] out = new double[hz.length];
    formula.compile(NAMES).at(hz).evaluate(parameters, out);
    return out;
  }

  /** The expected values are Python's, for a = 2, b = 3 and f = 4. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          -a^2; -4
          a**b**a; 512
          2^-a * f; 1
          f / a / a; 1
          a - b - f; -5
          -a^-b; -0.125
          (-a)^b * (a - f)^b; 64
          (a - f)^(b + 14); -131072
          (f - 2*a)^(b - 3) + (f - 2*a)^b; 1
          (f/a)^-1.5; 0.3535533905932738
          np.log(np.e^a) + log10(25*f); 4
          1 < a < b; 1
          b > a > f; 0
          (a < f) & (f < b) | (a != b); 1
          a < b and f <= 3; 0
          1 + a >= b; 1
          where(f > b, a, log(-f)); 2
          min(f, b, a) + np.maximum(a, f); 6
          heaviside(f - 2*a, 0.5); 0.5
          np.arctan(f/a - 1) * 4/pi; 1
          erf(a/f); 0.5204998778130465
          gamma(a + 0.5); 1.3293403881791372
          math.gamma(0.5 - a); 2.3632718012073544
          gamma(40*f) / gamma(40*f - 1); 159
          lgamma(0.5 - b); -0.05624371649767457
          scipy.special.gammaln(100*f); 1994.5092334361334
          1_000 * .5e-1; 50
          """)
  void precedenceAndFunctionsArePythons(String text, double expected) {
    assertClose(values(parse(text), new double[] {4}, 2, 3)[0], expected, 1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          a * (f + 1 | at column 11, the expression ends too soon
          a * * f | unexpected '* f' at column 5
          2 f | at column 3; a product needs its *
          a * exq(f) | at column 5, unknown function 'exq'
          where(f < a, b) | at column 1, where takes 3 argument(s), not 2
          a if f < 1 else b | write where(condition, a, b)
          f < a & b < f | at column 7, only comparisons can be joined
          os.system(a) | unknown function 'os.system'
          a + 'text' | at column 5
          """)
  void anErrorPointsAtItsColumn(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void sizeAndDepthAreLimited() {
    assertThatThrownBy(() -> parse("(".repeat(4000) + "f" + ")".repeat(4000)))
        .hasMessageContaining("deeper than the limit");
    assertThatThrownBy(() -> parse("f+".repeat(5001) + "f"))
        .hasMessageContaining("10000 characters");
    assertThatThrownBy(() -> parse("f+".repeat(3000) + "f"))
        .hasMessageContaining("2000 operations");
    assertThat(values(parse("f" + "+a".repeat(1900)).derivative("a"), HZ, 1, 1)).containsOnly(1900);
  }

  /** ψ(1) = −γ, ψ(½) = −γ − 2 ln 2 and ψ(x + 1) = ψ(x) + 1/x, with Euler's γ. */
  @Test
  void gammaIsAFunctionBeforeABracketAndOtherwiseAParameter() {
    double euler = 0.5772156649015329;
    double[] out = new double[3];
    Formula formula = parse("lgamma(gamma + f) + gamma * gamma(4)");
    formula
        .derivative("gamma")
        .compile(List.of("gamma"))
        .at(new double[] {2, 1.5, 0.5})
        .evaluate(new double[] {-1}, out);
    double half = -euler - 2 * Math.log(2);
    assertClose(out, new double[] {6 - euler, 6 + half, 6 + half + 2}, 1e-8);
    assertClose(
        values(parse("gamma(a) + 0*f").derivative("a"), HZ, -0.5, 0)[0],
        -2 * Math.sqrt(Math.PI) * (half + 2),
        1e-6);
    assertThat(values(parse("gamma(-a) + f"), HZ, 2, 0)[0]).isNaN();
  }

  @Test
  void aBranchThatIsNotTakenMayBeNaN() {
    Formula formula = parse("b * where(f < a, sqrt(a - f), (f - a)^1.5)");
    assertClose(
        values(formula.derivative("a"), new double[] {1, 9}, 5, 2), new double[] {0.5, -6}, 1e-12);
    assertClose(
        values(formula.derivative("b"), new double[] {1, 9}, 5, 2), new double[] {2, 8}, 1e-12);
  }

  @Test
  void whatIgnoresTheParametersOrTheFrequencyIsComputedOnce() {
    int[] calls = {0};
    MathFunction counted = new MathFunction("counted", x -> x + 0 * ++calls[0], x -> 1);
    double[] hz = Vectors.linear(1, 2, 1300);
    Program.Evaluator evaluator =
        Formula.parse("counted(f) * counted(a) + counted(f)", List.of(counted))
            .compile(NAMES)
            .at(hz);
    double[] out = new double[hz.length];
    evaluator.evaluate(new double[] {5, 0}, out);
    evaluator.evaluate(new double[] {2, 0}, out);
    assertThat(calls[0]).isEqualTo(hz.length + 2);
    assertClose(out, Vectors.map(hz, f -> 3 * f), 1e-15);
  }

  /** A random formula, with the same function written in Java. */
  private record Sample(String text, ToDoubleFunction<double[]> java) {
    static Sample draw(Random random, int depth) {
      if (depth == 0) {
        int kind = random.nextInt(4);
        double number = (random.nextInt(16) - 4) / 2.0;
        return kind < 3
            ? new Sample("abf".substring(kind, kind + 1), v -> v[kind])
            : new Sample("(" + number + ")", v -> number);
      }
      Sample x = draw(random, depth - 1);
      Sample y = draw(random, random.nextInt(depth));
      MathFunction function = MathFunction.ALL.get(random.nextInt(MathFunction.ALL.size()));
      return switch (random.nextInt(13)) {
        case 0 -> x.with("(%s + %s)", y, (p, q) -> p + q);
        case 1 -> x.with("(%s - %s)", y, (p, q) -> p - q);
        case 2 -> x.with("(%s * %s)", y, (p, q) -> p * q);
        case 3 -> x.with("(%s / %s)", y, (p, q) -> p / q);
        case 4 -> x.with("(%s ^ %s)", y, Math::pow);
        case 5 -> x.with("exp(%s)", y, (p, q) -> Math.exp(p));
        case 6 -> x.with("log(%s)", y, (p, q) -> Math.log(p));
        case 7 -> x.with("sqrt(%s)", y, (p, q) -> Math.sqrt(p));
        case 8 -> x.with("min(%s, %s)", y, Math::min);
        case 9 -> x.with("max(%s, %s)", y, Math::max);
        case 10 ->
            x.with(
                "where(%1$s > 1.01, log(%1$s - 1.01), %2$s)",
                y, (p, q) -> p > 1.01 ? Math.log(p - 1.01) : q);
        default -> x.with(function.name() + "(%s)", y, (p, q) -> function.value().applyAsDouble(p));
      };
    }

    Sample with(String form, Sample other, DoubleBinaryOperator operation) {
      return new Sample(
          form.formatted(text, other.text),
          v -> {
            double p = java.applyAsDouble(v);
            double q = other.java.applyAsDouble(v);
            // Points where any part is wild are passed over: differences say nothing there.
            return Math.abs(p) < 1e3 && Math.abs(q) < 1e3
                ? operation.applyAsDouble(p, q)
                : Double.NaN;
          });
    }
  }

  @Test
  void randomFormulasHaveJavasValuesAndTheDerivativesOfFiniteDifferences() {
    Random random = new Random(1);
    int compared = 0;
    for (int trial = 0; trial < 3000; trial++) {
      Sample sample = Sample.draw(random, 1 + random.nextInt(4));
      Formula formula = parse(sample.text);
      double[] point = {
        0.2 + 2 * random.nextDouble(), 4 * random.nextDouble() - 2, 0.2 + 3 * random.nextDouble()
      };
      double[] hz = {point[2]};
      double value = sample.java.applyAsDouble(point);
      if (!(Math.abs(value) < 1e3)) {
        continue;
      }
      assertThat(values(formula, hz, point)[0])
          .as(sample.text)
          .isCloseTo(value, within(1e-8 * (1 + Math.abs(value))));
      for (int p = 0; p < 2; p++) {
        double fine = Closeness.slope(sample.java::applyAsDouble, point, p, 1e-6);
        if (Math.abs(fine - Closeness.slope(sample.java::applyAsDouble, point, p, 1e-5))
            < 1e-6 * (1 + Math.abs(fine))) {
          assertThat(values(formula.derivative(NAMES.get(p)), hz, point)[0])
              .as("%s by %s at %s", sample.text, NAMES.get(p), Arrays.toString(point))
              .isCloseTo(fine, within(1e-5 * (1 + Math.abs(fine))));
          compared += fine == 0 ? 0 : 1;
        }
      }
    }
    assertThat(compared).isGreaterThan(1000);
  }

  /** Each is rewritten to share an exponential or a factor. */
  @Test
  void rewrittenProductsKeepTheirValues() {
    Map<String, DoubleUnaryOperator> written =
        Map.of(
            "b * (f/a)^b * (1 + f/a)^(-b/2) / 7",
                f -> 3 * Math.pow(f / 2, 3) * Math.pow(1 + f / 2, -1.5) / 7,
            "f / exp(f/a) / (a * exp(-b*f)) * f", f -> f * f * Math.exp(2.5 * f) / 2,
            "exp(a*f) / exp(f/b) * (a - f)^b", f -> Math.exp(5 * f / 3) * Math.pow(2 - f, 3),
            "-(f - a)^2 / (2*b) * a + a / (f*b) / b", f -> -(f - 2) * (f - 2) / 3 + 2 / f / 9);
    double[] hz = {0.3, 1.7, 5};
    written.forEach(
        (text, expected) -> {
          double[] found = new double[hz.length];
          parse(text).compile(NAMES, Set.of("a")).at(hz).evaluate(new double[] {2, 3}, found);
          Closeness.assertClose(found, Vectors.map(hz, expected), 1e-11);
        });
  }

  /**
   * Each changes an array only where a condition holds, and the last three read that array again.
   * There are three blocks of frequencies, and the second call must find nothing of the first.
   */
  @Test
  void termsInBandsKeepTheirValues() {
    DoubleUnaryOperator bin = f -> f > 1 && f < 2 ? 2 : 0;
    Map<String, DoubleUnaryOperator> written =
        Map.of(
            "where(1 < f < 2, a, 0) + where(1.5 < f < 4, b * f, 0) + f + where(sin(9*f) > 0, a, 0)",
            f ->
                bin.applyAsDouble(f)
                    + (f > 1.5 && f < 4 ? 3 * f : 0)
                    + f
                    + (Math.sin(9 * f) > 0 ? 2 : 0),
            "where(f < 1, a, where(f < 2, sqrt(a - f), where(f > 9, 0, b)))",
            f -> f < 1 ? 2 : f < 2 ? Math.sqrt(2 - f) : 3,
            "where(f < a, b, 0) + where(a < b, f, 0) + where(f > 3, f, 0)",
            f -> (f < 2 ? 3 : 0) + f + (f > 3 ? f : 0),
            "(b*f + where(1 < f < 2, a, 0)) / (b*f)",
            f -> 1 + bin.applyAsDouble(f) / (3 * f),
            "where(1 < f < 2, a, 0) + where(1 < f < 2, a, 0)",
            f -> 2 * bin.applyAsDouble(f),
            "b*f + where(f < 3, b*f, 0)",
            f -> f < 3 ? 6 * f : 3 * f);
    double[] hz = Vectors.linear(0.1, 5, 1300);
    written.forEach(
        (text, expected) -> {
          double[] found = new double[hz.length];
          Program.Evaluator evaluator = parse(text).compile(NAMES).at(hz);
          evaluator.evaluate(new double[] {7, 5}, found);
          evaluator.evaluate(new double[] {2, 3}, found);
          assertThat(found).as(text).containsExactly(Vectors.map(hz, expected), within(1e-13));
        });
  }

  @Test
  void damagedFormulasAreReadOrRefusedAtAColumn() {
    Random random = new Random(2);
    String marks = "()^*/+-,.<>=!&|_e0 9fa'\"\\\u2212\u0000é";
    int refused = 0;
    for (int trial = 0; trial < 5000; trial++) {
      StringBuilder text = new StringBuilder(Sample.draw(random, 3).text);
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(3),
          random
              .ints(random.nextInt(3), 0, marks.length())
              .mapToObj(i -> marks.substring(i, i + 1))
              .collect(Collectors.joining()));
      try {
        Formula formula = parse(text.toString());
        formula
            .derivative("a")
            .compile(formula.names())
            .at(HZ)
            .evaluate(new double[formula.names().size()], new double[HZ.length]);
      } catch (IllegalArgumentException e) {
        assertThat(e).as("%s", text).hasMessageContaining("column");
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 4900);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          log10_peak | \\log_{10}\\,\\mathrm{peak}
          log10_f_star | \\log_{10}\\,f_{\\star}
          log10_h2_omega_sw | \\log_{10}\\,h^2\\Omega_{\\mathrm{sw}}
          log10_gmu | \\log_{10}\\,G\\mu
          alpha2 | \\alpha_{2}
          wall_speed | \\mathrm{wall\\ speed}
          """)
  void namesGetLabels(String name, String label) {
    assertThat(NameLabel.of(name)).isEqualTo(label).isEqualTo(Labels.safe(label));
  }
}
