package org.relicmc.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

class LappedCosineTest {
  private static double[] coefficients(int length, int rollOff, double[] series, int from) {
    double[] frame = Arrays.copyOfRange(series, from, from + length + rollOff);
    new LappedCosine(length, rollOff).transform(frame, new double[length]);
    return Arrays.copyOf(frame, length);
  }

  /**
   * The function whose product with a series is one coefficient of the block that starts at a row.
   */
  private static double[] basis(int length, int rollOff, int from, int k, int rows) {
    return Vectors.of(
        rows,
        row -> coefficients(length, rollOff, Vectors.of(rows, i -> i == row ? 1 : 0), from)[k]);
  }

  @ParameterizedTest
  @CsvSource({"16, 16", "30, 8", "14, 2"})
  void itIsATaperedCosine(int length, int rollOff) {
    int rows = length + rollOff;
    for (int k = 0; k < length; k++) {
      int order = k;
      assertThat(basis(length, rollOff, 0, k, rows))
          .containsExactly(
              Vectors.of(
                  rows,
                  n ->
                      Math.sqrt(2.0 / length)
                          * Math.cos(Math.PI * (order + 0.5) * (n - rollOff / 2 + 0.5) / length)
                          * Math.sin(
                              Math.PI
                                  / 2
                                  * Math.pow(
                                      Math.sin(
                                          Math.PI
                                              / 2
                                              * Math.min(
                                                  1, (Math.min(n, rows - 1 - n) + 0.5) / rollOff)),
                                      2))),
              within(1e-13));
    }
  }

  @Test
  void blocksOfDifferentLengthsAreOneOrthonormalBasis() {
    List<double[]> all =
        Stream.concat(
                IntStream.range(0, 12).mapToObj(k -> basis(12, 10, 0, k, 42)),
                IntStream.range(0, 20).mapToObj(k -> basis(20, 10, 12, k, 42)))
            .toList();
    assertClose(
        Matrices.of(32, (a, b) -> ArrayMath.dot(all.get(a), all.get(b))),
        Matrices.of(32, (a, b) -> a == b ? 1 : 0),
        1e-13);
  }

  @Test
  void itsSpreadIsTheWidthOfItsResponseToALine() {
    double line = 0.2503;
    double sum = 0;
    double squares = 0;
    for (double phase : new double[] {0, Math.PI / 2}) {
      double[] found =
          coefficients(
              1000, 200, Vectors.of(1200, n -> Math.cos(2 * Math.PI * line * n + phase)), 0);
      for (int k = 0; k < 1000; k++) {
        sum += found[k] * found[k];
        squares += Math.pow(found[k] * ((k + 0.5) / 2000 - line), 2);
      }
    }
    assertClose(squares / sum, LappedCosine.spread(1000, 200), 1e-3);
  }

  @Test
  void aStraightLineIsRemoved() {
    double[] frame = Vectors.of(70, n -> 5 - 0.3 * n);
    new LappedCosine(50, 20).detrend(frame);
    assertThat(frame).containsExactly(new double[70], within(1e-13));
  }
}
