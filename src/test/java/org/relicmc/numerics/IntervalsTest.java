package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class IntervalsTest {
  @Test
  void aValueLiesInTheIntervalOfItsFloorOrInTheNearest() {
    for (int edges = 2; edges < 12; edges++) {
      for (double value = -1.5; value < 13; value += 0.5) {
        assertThat(Intervals.holding(Vectors.of(edges, i -> i), value))
            .isEqualTo((int) Math.max(0, Math.min(edges - 2, value)));
      }
    }
  }
}
