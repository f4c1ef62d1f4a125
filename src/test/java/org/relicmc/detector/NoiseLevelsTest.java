package org.relicmc.detector;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class NoiseLevelsTest {
  private static final Covariance NOISE =
      new NoiseLevels(new int[] {2, 0})
          .at(
              List.of(
                  new Channel(new double[2], List.of(new double[] {1, 2}, new double[] {10, 20})),
                  new Channel(new double[2], List.of(new double[] {3, 4}, new double[] {30, 40}))),
              new double[] {1, 2});

  @Test
  void eachPartIsMultipliedByItsParameter() {
    Covariance.Evaluator evaluator = NOISE.evaluator();
    evaluator.evaluate(new double[] {1, 9, 1});
    evaluator.evaluate(new double[] {2, 9, 5});
    assertThat(evaluator.entry(0)).containsExactly(25, 50);
    assertThat(evaluator.entry(1)).containsExactly(75, 100);

    assertThat(evaluator.derivative(0, 1).orElseThrow()).containsExactly(30, 40);
    assertThat(evaluator.derivative(1, 1)).isEmpty();
  }

  @Test
  void itCanBeScaledAndThinned() {
    Covariance.Evaluator evaluator =
        NOISE
            .inUnitsOf(List.of(new double[] {1, 2}, new double[] {1, 4}))
            .select(new int[] {1})
            .evaluator();
    evaluator.evaluate(new double[] {2, 9, 5});
    assertThat(evaluator.entry(0)).containsExactly(25);
    assertThat(evaluator.entry(1)).containsExactly(25);
  }
}
