package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class KnotsTest {
  private static final double[] HZ = Vectors.map(new double[] {0, 1, 3}, Math::exp);

  private static double[] curve(boolean cubic, double... logHz) {
    List<double[]> basis = Knots.of(HZ, cubic).basis(Vectors.map(logHz, Math::exp));
    return ArrayMath.combine(new double[] {1, 3, 1}, basis);
  }

  /** With no curvature at the ends, 6 y'' = 6 (−1 − 2) at the middle knot. */
  @Test
  void aCubicCurveIsNaturalInTheLogarithmAndLevelBeyondItsEnds() {
    assertThat(curve(true, -5, 0, 0.5, 1, 2, 3, 9))
        .containsExactly(new double[] {1, 1, 2 + 3.0 / 16, 3, 2.75, 1, 1}, within(1e-12));
  }

  @Test
  void aLinearCurveJoinsItsKnotsByStraightLines() {
    assertThat(curve(false, -5, 0.5, 2.5, 9))
        .containsExactly(new double[] {1, 2, 1.5, 1}, within(1e-12));
  }

  @Test
  void twoKnotsGiveALine() {
    List<double[]> basis = Knots.of(new double[] {1, 16}, true).basis(new double[] {2});
    assertThat(basis.get(1)[0]).isCloseTo(0.25, within(1e-12));
  }

  @Test
  void aKnotMayLieOnTheBandsEndButNotBeyond() {
    Knots knots = Knots.of(new double[] {1e-3, 2e-2}, true);
    assertThat(knots.outside(new Band(1e-3, 2e-2 * (1 - 1e-9)))).isEmpty();
    assertThat(knots.outside(new Band(1e-3, 1e-2)).orElseThrow()).contains("knot at 0.02 Hz");
  }
}
