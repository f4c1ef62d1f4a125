package org.relicmc.data.segmented;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * Each moment is held to 4.5 standard errors, and each KS test to 1e-5: a false alarm in 5,000 for
 * them all.
 */
class MomentDrawsTest {
  private static void assertMean(double[] draws, double expected) {
    assertThat(Vectors.mean(draws))
        .isCloseTo(expected, within(4.5 * Math.sqrt(Vectors.variance(draws) / draws.length)));
  }

  /**
   * With so few modes and periods, every term of the formulas shows. The last row has an overlap
   * above R.
   */
  @ParameterizedTest
  @CsvSource({"1.5, 4, 0", "2, 5, 0.5", "1, 3, 0.7071", "3, 4, -0.85"})
  void theMomentsAreThoseOfTheCumulantsOfZ(double k, int n, double b) {
    int count = 100_000;
    double a = Math.sqrt(1 - b * b);
    IntToDoubleFunction cumulant =
        j ->
            k
                * Gamma.gamma(j)
                * (Math.pow(b + a, j) + Math.pow(b - a, j))
                / Math.pow(2 * k, j / 2.0);
    double[] mean = Vectors.filled(count, cumulant.applyAsDouble(1));
    double[] scatter = Vectors.filled(count, 1);
    MomentDraws.replace(new Seed(1).stream(), n, Vectors.filled(count, k), mean, scatter);
    double bias = (n - 1.0) / n;
    double[] x = Vectors.map(mean, m -> m - cumulant.applyAsDouble(1));
    double[] y = Vectors.map(scatter, s -> s / bias - 1);
    assertMean(x, 0);
    assertMean(y, 0);
    assertMean(Vectors.map(x, v -> v * v), 1.0 / n);
    assertMean(Vectors.map(x, v -> v * v * v), cumulant.applyAsDouble(3) / n / n);
    assertMean(Vectors.of(count, i -> x[i] * y[i]), cumulant.applyAsDouble(3) / n);
    assertMean(Vectors.map(y, v -> v * v), cumulant.applyAsDouble(4) / n + 2.0 / (n - 1));
  }

  /** The test sees a difference of 0.014 in a distribution function. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7})
  void atTheirLimitTheyMatchDrawsOfEveryPeriod(double b) {
    int count = 60_000;
    double[] modes = Vectors.filled(count, 50);
    assertThat(MomentDraws.suit(modes, 16)).isTrue();
    double[][] quick = {Vectors.filled(count, 10 * b), Vectors.filled(count, 1)};
    double[][] exact = {quick[0].clone(), quick[1].clone()};
    MomentDraws.replace(new Seed(1).stream(), 16, modes, quick[0], quick[1]);
    new ExactDraws(new Seed(2).stream(), 16).replace(modes, exact[0], exact[1]);
    for (int column = 0; column < 2; column++) {
      KolmogorovSmirnovTest test = new KolmogorovSmirnovTest();
      assertThat(test.kolmogorovSmirnovStatistic(quick[column], exact[column]))
          .isLessThan(Math.sqrt(Math.log(2e5) / count));
    }
  }

  @Test
  void oneSegmentOfFewModesRulesThemOut() {
    assertThat(MomentDraws.suit(new double[] {30, 30}, 100)).isTrue();
    assertThat(MomentDraws.suit(new double[] {30, 19}, 100)).isFalse();
    assertThat(MomentDraws.suit(new double[] {3}, 1000)).isFalse();
    assertThat(MomentDraws.suit(new double[] {1000}, 1)).isFalse();
  }
}
