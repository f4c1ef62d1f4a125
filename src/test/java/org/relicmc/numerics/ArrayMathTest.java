package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;

class ArrayMathTest {
  @Test
  void expMatchesTheJdk() {
    double[] x = Vectors.linear(-300, 300, 60_001);
    double[] y = x.clone();
    ArrayMath.exp(y);
    for (int i = 0; i < x.length; i++) {
      assertThat(y[i] / Math.exp(x[i])).isCloseTo(1, within(Math.abs(x[i]) <= 60 ? 1e-12 : 2e-8));
    }
  }

  @Test
  void expHoldsItsArgumentAndPassesNaN() {
    double[] y = {Double.NEGATIVE_INFINITY, 1e9, Double.NaN};
    ArrayMath.exp(y, 0, 10);
    assertThat(y[0]).isCloseTo(Math.exp(-300), withinPercentage(1e-5));
    assertThat(y[1]).isCloseTo(Math.exp(10), withinPercentage(1e-9));
    assertThat(y[2]).isNaN();
  }

  @Test
  void logOfTheOddValuesIsTheJdks() {
    double[] x = {
      0,
      -0.0,
      -1,
      -1e-300,
      -1e308,
      1,
      Double.MIN_VALUE,
      Double.MAX_VALUE,
      Double.NaN,
      Double.POSITIVE_INFINITY,
      Double.NEGATIVE_INFINITY
    };
    double[] y = new double[x.length];
    ArrayMath.log(x, y);
    assertThat(Arrays.toString(y)).isEqualTo(Arrays.toString(Vectors.map(x, Math::log)));
  }

  @Test
  void logMatchesTheJdk() {
    double[] x = Vectors.logarithmic(1e-30, 1e30, 60_001);
    double[] y = new double[x.length];
    ArrayMath.log(x, y);
    assertThat(y).containsExactly(Vectors.map(x, Math::log), within(2e-13));
  }

  @Test
  void dotMatchesASumOfSquares() {
    for (int n : new int[] {0, 1, 3, 128, 131, 1001}) {
      double[] x = Vectors.of(n, i -> i + 1);
      assertThat(ArrayMath.dot(x, x)).isEqualTo(n * (n + 1.0) * (2 * n + 1) / 6);
    }
  }

  @Test
  void aSumOfLogarithmsIsTheSameHoweverItIsGrouped() {
    double[] x = Vectors.map(Closeness.normals(1, 103), Math::exp);
    for (double power : new double[] {1, 80, 200}) {
      double[] wide = Vectors.map(x, v -> Math.pow(v, power));
      for (double[] weights :
          List.of(Vectors.filled(103, 3), Vectors.of(103, i -> i < 50 ? 3 : i))) {
        assertThat(ArrayMath.dotOfLogs(weights, wide, 2, 101))
            .isCloseTo(
                IntStream.range(2, 101).mapToDouble(i -> weights[i] * Math.log(wide[i])).sum(),
                within(1e-10 * power));
      }
    }
    assertThat(ArrayMath.dotOfLogs(Vectors.filled(4, 1), new double[] {-1, -1, 1, 1}, 0, 4))
        .isNaN();
    assertThat(ArrayMath.dotOfLogs(Vectors.filled(4, 1), new double[] {1, -1, 1, -1}, 0, 4))
        .isNaN();
  }
}
