package org.relicmc.inference.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.numerics.Vectors;

class DrawsTest {

  /** Each value spells its position: chain, step and walker. */
  private static Draws labelled(int chains, int steps, int walkers) {
    return new Draws(
        Vectors.of(
            chains * steps * walkers,
            i -> 10_000 * (i / walkers / steps) + 10 * (i / walkers % steps) + i % walkers),
        chains,
        walkers);
  }

  @Test
  void splittingDropsOnlyTheMiddleOfAnOddChain() {
    Draws odd = labelled(2, 3, 2).split();
    assertThat(odd.values()).containsExactly(0, 1, 20, 21, 10_000, 10_001, 10_020, 10_021);
    assertThat(List.of(odd.chains(), odd.steps(), odd.walkers())).containsExactly(4, 1, 2);
    Draws even = labelled(3, 4, 2).split();
    assertThat(even.values()).isEqualTo(labelled(3, 4, 2).values());
    assertThat(even.chains()).isEqualTo(6);
  }

  @ParameterizedTest
  @CsvSource({"2000, 1", "1500, 2", "1000, 3", "10, 7"})
  void thinningKeepsEvenStepsOfEveryWalkerAndAtLeast64(int rows, int stride) {
    Draws thinned = labelled(3, 500, 2).thinnedTo(rows);
    Draws expected =
        Textbook.mapped(
            labelled(3, 500 / stride, 2), v -> v + (stride - 1) * (v % 10_000 - v % 10));
    assertThat(thinned.values()).isEqualTo(expected.values());
    assertThat(thinned.chains()).isEqualTo(3);
  }

  @Test
  void stepMeansKeepTheirDigitsUnderALargeOffset() {
    StepMeans means =
        StepMeans.of(new Draws(Vectors.map(new double[] {1, 2, 6, 4, 4, 7}, v -> v + 1e12), 1, 3));
    assertThat(means.means()).containsExactly(1e12 + 3, 1e12 + 5);
    assertClose(means.scatter(), (14 + 6) / 6.0, 1e-15);
  }

  @Test
  void onlyFiniteValuesThatDifferVary() {
    assertThat(new Draws(new double[] {2, 2, 3}, 1, 1).varies()).isTrue();
    assertThat(new Draws(new double[] {2, 2, 2}, 1, 1).varies()).isFalse();
    assertThat(new Draws(new double[] {2, 3, Double.POSITIVE_INFINITY}, 1, 1).varies()).isFalse();
  }
}
