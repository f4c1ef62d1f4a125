package org.relicmc.inference.moves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class WeightedMoveTest {
  private static double fraction(String name, double tau) {
    List<WeightedMove> mix = WeightedMove.suitedTo(tau, WeightedMove.ALL);
    return mix.stream()
            .filter(move -> move.name().equals(name))
            .mapToDouble(WeightedMove::weight)
            .sum()
        / mix.stream().mapToDouble(WeightedMove::weight).sum();
  }

  @Test
  void theDefaultMixFollowsHowFastTheChainsMix() {
    assertThat(fraction("independence", 1.5)).isCloseTo(0.98, within(1e-9));
    assertThat(fraction("independence", 5)).isCloseTo(0.9, within(1e-9));
    assertThat(fraction("independence", Double.NaN)).isCloseTo(0.9, within(1e-9));
    assertThat(fraction("local", 30)).isGreaterThan(1.0 / 3);
  }

  @Test
  void aMixThatTheUserChoseStays() {
    List<WeightedMove> chosen =
        List.of(WeightedMove.named("independence", 1), WeightedMove.named("local", 1));
    assertThat(WeightedMove.suitedTo(1.5, chosen)).isEqualTo(chosen);
    assertThat(WeightedMove.suitedTo(30, chosen)).isEqualTo(chosen);
  }
}
