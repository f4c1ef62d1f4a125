package org.relicmc.inference.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.numerics.Vectors;

class AutocorrelationTest {
  private static Draws repeated(Draws draws, int times) {
    int walkers = draws.walkers();
    return draws.with(
        Vectors.of(
            draws.values().length * times,
            i -> draws.values()[i / walkers / times * walkers + i % walkers]));
  }

  @Test
  void theFunctionIsTheMeanProductAlongEachWalker() {
    Draws draws = Textbook.mapped(Textbook.autoregressive(0.7, 3, 2, 30), v -> 5 + 2 * v);
    assertThat(Autocorrelation.function(draws, 99))
        .containsExactly(
            Vectors.of(30, lag -> Textbook.autocorrelation(draws, lag)), within(1e-12));
    assertThat(Autocorrelation.function(draws, 4)).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource({"-0.5, 400", "0.2, 400", "0.7, 400", "0.9, 12", "0.9, 2"})
  void aShortTimeIsSokals(double phi, int steps) {
    Draws draws = Textbook.mapped(Textbook.autoregressive(phi, 3, 2, steps), v -> 5 + 2 * v);
    assertClose(Autocorrelation.time(draws), Textbook.tau(draws), 1e-12);
    assertThat(Diagnosis.of(draws).tau())
        .isEqualByComparingTo(steps < 4 ? Double.NaN : Autocorrelation.time(draws));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 16})
  void stayingOnEachStepMultipliesTheTime(int times) {
    Draws draws = Textbook.mapped(Textbook.autoregressive(0.65, 3, 2, 400), v -> 3 * v);
    assertClose(Autocorrelation.time(repeated(draws, times)), times * Textbook.tau(draws), 1e-11);
  }

  /**
   * A wave that alternates at each step adds to the variance, and nothing to the variance of a
   * mean.
   */
  @Test
  void averagingStepsKeepsTheVarianceOfTheMean() {
    Draws slow = repeated(Textbook.autoregressive(0.7, 2, 1, 1000), 16);
    Draws noisy = slow.with(Vectors.of(32_000, i -> slow.values()[i] + (i % 2 == 0 ? 0.8 : -0.8)));
    double variance = StatUtils.populationVariance(slow.values());
    assertClose(
        Autocorrelation.time(noisy),
        Autocorrelation.time(slow) * variance / (variance + 0.64),
        1e-10);
  }

  /** Independent draws, but for regular stays in a tail that is barely beyond them. */
  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void theSlowestTimeSeesEitherTail(int side) {
    double[] noise = Closeness.normals(3, 1000);
    Draws draws =
        new Draws(
            Vectors.of(
                1000, i -> side * (i % 100 < 5 ? 1.001 + 1e-6 * i : Math.tanh(9 * noise[i]))),
            1,
            1);
    Draws inTail = Textbook.mapped(draws, v -> side * v > 1 ? 1 : 0);
    assertThat(Textbook.tau(inTail)).isGreaterThan(Textbook.tau(draws));
    assertClose(Autocorrelation.times(draws).slowest(), Textbook.tau(inTail), 1e-12);
  }

  @Test
  void withoutVariationThereIsNoTime() {
    Draws constant = new Draws(Vectors.filled(40, 2), 2, 2);
    assertThat(Autocorrelation.time(constant)).isNaN();
    assertThat(Autocorrelation.time(new Draws(new double[] {1, 2, 3, 4}, 2, 2))).isNaN();
    assertThat(Autocorrelation.times(constant).slowest()).isEqualTo(Double.NEGATIVE_INFINITY);
  }
}
