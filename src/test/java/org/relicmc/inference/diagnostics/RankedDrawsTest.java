package org.relicmc.inference.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.numerics.Vectors;

class RankedDrawsTest {
  private static Draws longChains(DoubleUnaryOperator shape) {
    Draws draws = Textbook.autoregressive(0.6, 4, 8, RankedDraws.GROUPED_FROM / 32 + 1);
    // One chain is wider and off centre, so that both R-hats have something to see.
    int quarter = draws.values().length / 4;
    return draws.with(
        Vectors.of(
            4 * quarter,
            i ->
                shape.applyAsDouble(
                    i < quarter ? 0.2 + 1.3 * draws.values()[i] : draws.values()[i])));
  }

  static Stream<DoubleUnaryOperator> shapes() {
    return Stream.of(v -> v, v -> Math.exp(3 * v), v -> -1e4 + 1e-3 * v);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("shapes")
  void groupsGiveTheDiagnosticsOfExactRanksToATenthOfAPerCent(DoubleUnaryOperator shape) {
    Draws draws = longChains(shape);
    RankedDraws exact = RankedDraws.exact(draws, draws.split());
    RankedDraws grouped = RankedDraws.grouped(draws, draws.split()).orElseThrow();
    assertClose(EffectiveSize.of(grouped.bulk()), EffectiveSize.of(exact.bulk()), 1e-3);
    assertClose(grouped.bulk().rhat() - 1, exact.bulk().rhat() - 1, 1e-3);
    assertClose(grouped.folded().rhat() - 1, exact.folded().rhat() - 1, 1e-2);
    assertThat(grouped.below().means()).isEqualTo(exact.below().means());
    assertThat(grouped.above().means()).isEqualTo(exact.above().means());
  }

  @Test
  void drawsThatCrowdIntoOneGroupAreSorted() {
    Draws draws = longChains(v -> Math.sinh(4 * v));
    assertThat(RankedDraws.grouped(draws, draws.split())).isEmpty();
    assertClose(
        Diagnosis.of(draws).essBulk(),
        Textbook.ess(Textbook.normalScores(Textbook.halves(draws))),
        1e-8);
  }
}
