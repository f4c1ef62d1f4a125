package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResponsibilitiesTest {
  /**
   * For N(−1, 1) and N(1, 1), the odds at x are exp(2x) times those of the weights. At 60 both
   * densities underflow.
   */
  @Test
  void twoEqualGaussiansGiveTheLogisticCurveOverSeveralBlocks() {
    List<Ellipsoid> shapes =
        IntStream.of(-1, 1)
            .mapToObj(mean -> Ellipsoid.of(new double[] {mean}, new double[][] {{1}}).orElseThrow())
            .toList();
    double[] x = Vectors.linear(-60, 60, 601);
    double[][] points =
        IntStream.range(0, x.length).mapToObj(i -> new double[] {x[i]}).toArray(double[][]::new);
    Responsibilities found = Responsibilities.of(shapes, new double[] {0.25, 0.75}, points);
    assertThat(found.byComponent()[0])
        .containsExactly(Vectors.map(x, v -> 1 / (1 + 3 * Math.exp(2 * v))), within(1e-11));
    assertThat(found.logDensity())
        .containsExactly(
            Vectors.map(x, v -> Math.log(0.25 + 0.75 * Math.exp(2 * v)) - (v + 1) * (v + 1) / 2),
            within(1e-11));
  }
}
