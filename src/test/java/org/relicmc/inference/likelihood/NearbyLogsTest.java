package org.relicmc.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

class NearbyLogsTest {
  private static final double[] USUAL = Vectors.logarithmic(1e-3, 1e40, 43);
  private static final double[] WEIGHTS = Vectors.of(USUAL.length, i -> i % 3 - 0.5);

  /** The series ends at ratios of 0.868 and 1.152. */
  @Test
  void theSumIsTheJdksOnBothSidesOfTheSeriesReach() {
    NearbyLogs logs = new NearbyLogs(WEIGHTS, USUAL);
    for (double ratio : Vectors.logarithmic(0.1, 10, 2001)) {
      for (int moved : new int[] {0, 20, 42}) {
        double[] x = Vectors.of(USUAL.length, i -> USUAL[i] * (i == moved ? ratio : 1.01));
        assertThat(logs.dot(x))
            .isCloseTo(ArrayMath.dot(WEIGHTS, Vectors.map(x, Math::log)), within(5e-12));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, -1e-3, Double.NaN, Double.POSITIVE_INFINITY})
  void anOddValueGivesWhatItsLogarithmDoes(double odd) {
    double found = new NearbyLogs(new double[] {2}, new double[] {1e-3}).dot(new double[] {odd});
    assertThat(Double.valueOf(found)).isEqualTo(Double.valueOf(2 * Math.log(odd)));
  }
}
