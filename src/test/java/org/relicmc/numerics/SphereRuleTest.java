package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class SphereRuleTest {
  @Test
  void theHarmonicsAreOrthonormalUnderATurnedRule() {
    int degree = 7;
    double[][] turn = {{0.6, 0, 0.8}, {0, 1, 0}, {-0.8, 0, 0.6}};
    SphereRule rule = SphereRule.exactTo(2 * degree).turned(turn);
    for (int k = 0; k < (degree + 1) * (degree + 1); k++) {
      double[] one = new double[(degree + 1) * (degree + 1)];
      one[k] = 1;
      assertThat(rule.weightedBy(one).multipoles(degree)).containsExactly(one, within(1e-12));
    }
  }

  /** The density (1 + x + z)² has the even part (1 + x)² + z², under which x has the sum 2/3. */
  @Test
  void theNorthernRuleTakesTheEvenPartOfAFunction() {
    SphereRule whole = SphereRule.exactTo(4);
    double[] weights =
        Vectors.of(
            whole.weights().length,
            k ->
                whole.weights()[k]
                    * Math.pow(1 + whole.directions().get(k)[0] + whole.directions().get(k)[2], 2));
    SphereRule north = SphereRule.northern(3);
    double[] even =
        north
            .weightedByEven(List.of(new SphereRule(whole.directions(), weights).multipoles(2)))
            .get(0);
    assertThat(Vectors.sum(even)).isCloseTo(5.0 / 3, within(1e-13));
    assertThat(ArrayMath.dot(even, Vectors.of(even.length, k -> north.directions().get(k)[0])))
        .isCloseTo(2.0 / 3, within(1e-13));
  }
}
