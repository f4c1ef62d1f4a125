package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;

class VectorsTest {
  private static final double NAN = Double.NaN;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Test
  void gridsIncludeBothEndsExactly() {
    assertThat(Vectors.linear(0.1, 0.7, 4))
        .containsExactly(new double[] {0.1, 0.3, 0.5, 0.7}, within(1e-15))
        .startsWith(0.1)
        .endsWith(0.7);
    assertThat(Vectors.logarithmic(0.3, 300, 4))
        .containsExactly(new double[] {0.3, 3, 30, 300}, within(1e-13))
        .startsWith(0.3)
        .endsWith(300);
    assertThat(Vectors.linear(2, 5, 1)).containsExactly(2);
    assertThat(Vectors.logarithmic(2, 5, 1)).containsExactly(2);
  }

  @Test
  void evenRowsNeverRepeatOrOverflow() {
    assertThat(Vectors.evenRows(10, 4)).containsExactly(0, 2, 5, 7);
    assertThat(Vectors.evenRows(3, 9)).containsExactly(0, 1, 2);
    assertThat(Vectors.evenRows(2_000_000_000, 4))
        .containsExactly(0, 500_000_000, 1_000_000_000, 1_500_000_000);
  }

  @Test
  void momentsAndMediansMatchCommonsMath() {
    for (int n : new int[] {1, 6, 7}) {
      double[] x = Vectors.map(Closeness.normals(n, n), z -> 10 + z);
      assertClose(Vectors.mean(x), StatUtils.mean(x), 1e-15);
      assertClose(Vectors.variance(x), StatUtils.populationVariance(x), 1e-13);
      assertClose(Vectors.median(x), StatUtils.percentile(x, 50), 1e-15);
    }
  }

  @Test
  void extremesIgnoreNaN() {
    double[] x = {NAN, 2, -1, 7, 7, NAN};
    assertThat(new double[] {Vectors.min(x), Vectors.max(x), Vectors.indexOfMax(x)})
        .containsExactly(-1, 7, 3);
    double[] none = {NAN, NAN};
    assertThat(new double[] {Vectors.min(none), Vectors.max(none), Vectors.indexOfMax(none)})
        .containsExactly(INFINITY, -INFINITY, 0);
  }

  @Test
  void theLogOfAMeanNeitherOverflowsNorUnderflows() {
    for (double offset : new double[] {-1e4, 0, 1e4}) {
      assertClose(
          Vectors.logMeanExp(new double[] {offset, offset + Math.log(8), -INFINITY}),
          offset + Math.log(3),
          1e-14);
    }
    assertThat(Vectors.logMeanExp(new double[] {-INFINITY, -INFINITY})).isEqualTo(-INFINITY);
  }

  @Test
  void aDotProductStartsAtItsOffsets() {
    double[] x = Vectors.of(400, i -> i);
    assertThat(ArrayMath.dot(x, 3, x, 50, 263))
        .isEqualTo(IntStream.range(0, 263).map(i -> (i + 3) * (i + 50)).sum());
  }

  @Test
  void aRankingGivesNumpysQuantilesAndCountsTies() {
    Ranking ranking = Ranking.of(new double[] {7, -1, 2, 2, 2, 11});
    assertClose(
        Vectors.map(new double[] {0, 0.1, 0.5, 0.9, 1}, ranking::quantile),
        new double[] {-1, 0.5, 2, 9, 11},
        1e-15);
    assertThat(DoubleStream.of(-2, -1, 2, 3, 11).mapToInt(ranking::countAtMost))
        .containsExactly(0, 1, 4, 4, 6);
  }

  @Test
  void boundsIncludeTheirEnds() {
    Bounds bounds = new Bounds(new double[] {0, -INFINITY, 5}, new double[] {1, 2, 6});
    assertThat(bounds.contains(new double[] {0, 2, 5})).isTrue();
    assertThat(bounds.contains(new double[] {-0.1, 2, 5})).isFalse();
    assertThat(bounds.contains(new double[] {0, 2, 6.1})).isFalse();

    assertThat(new Band(1, 4).contains(new Band(1, 4))).isTrue();
    assertThat(new Band(1, 4).contains(new Band(2, 5))).isFalse();
    assertThat(new Band(1, 4).intersection(new Band(2, 5))).isEqualTo(new Band(2, 4));
  }
}
