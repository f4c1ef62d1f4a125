package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Closeness;

class RankingTest {
  static Stream<double[]> values() {
    double[] odd = {
      Double.NaN,
      Double.NEGATIVE_INFINITY,
      Double.POSITIVE_INFINITY,
      Double.MAX_VALUE,
      -Double.MAX_VALUE,
      Double.MIN_VALUE,
      0
    };
    List<DoubleUnaryOperator> shapes =
        List.of(
            v -> v,
            Math::rint,
            v -> Math.exp(40 * v),
            v -> -Math.exp(v),
            v -> Math.sinh(150 * v),
            v -> 7,
            v -> Double.NaN,
            v -> 1e-320 * v,
            v -> v > 3.5 ? -1e9 : 1 + 1e-13 * v,
            v -> v > 1 ? odd[(int) (1000 * v) % odd.length] : v);
    return Stream.of(1, 2, 30, 30_000)
        .flatMap(
            n ->
                shapes.stream()
                    .map(
                        shape ->
                            Vectors.map(
                                Closeness.normals(n, n), v -> shape.applyAsDouble(v) + 0.0)));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("values")
  void itIsTheJdksStableSort(double[] values) {
    Ranking ranking = Ranking.of(values);
    assertThat(ranking.origin())
        .isEqualTo(
            IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> values[i]))
                .mapToInt(i -> i)
                .toArray());
    assertThat(ranking.sorted()).isEqualTo(Vectors.select(values, ranking.origin()));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("values")
  void quantilesNeedNoWholeSort(double[] values) {
    double[] fractions = {0, 0.001, 0.05, 0.5, 0.5001, 0.975, 1};
    double[] sorted = Arrays.stream(values).sorted().toArray();
    assertThat(Quantiles.of(values, fractions))
        .isEqualTo(Vectors.map(fractions, new Ranking(sorted, new int[0])::quantile));
  }

  @Test
  void nothingIsSortedToo() {
    assertThat(Ranking.of(new double[0]).sorted()).isEmpty();
  }
}
