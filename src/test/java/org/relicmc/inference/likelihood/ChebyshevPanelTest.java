package org.relicmc.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.numerics.Vectors;

class ChebyshevPanelTest {
  private static final int FROM = 20;
  private static final int TO = 180;

  private final double[] x = Vectors.of(200, i -> 3 + Math.pow(i / 100.0, 1.5));
  private final double[][] weights = {Closeness.normals(1, 200), Closeness.normals(2, 200)};
  private final double[][] scales = {Vectors.filled(200, 1), Vectors.of(200, i -> 2 + Math.sin(i))};
  private final ChebyshevPanel panel = new ChebyshevPanel(x, weights, scales, FROM, TO);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5, 7, 10})
  void itsWeightsSumEveryPolynomialOfLowerDegreeExactly(int count) {
    int[] nodes = panel.nodes(count);
    double[][] folded = panel.weights(nodes);
    assertThat(nodes).hasSize(count);
    for (int c = 0; c < 2; c++) {
      for (int degree = 0; degree < count; degree++) {
        double direct = 0;
        for (int i = FROM; i < TO; i++) {
          direct += weights[c][i] * scales[c][i] * Math.pow(x[i] - 4, degree);
        }
        double compressed = 0;
        for (int j = 0; j < count; j++) {
          compressed += folded[c][j] * scales[c][nodes[j]] * Math.pow(x[nodes[j]] - 4, degree);
        }
        assertThat(compressed).isCloseTo(direct, within(1e-10));
      }
    }
  }

  /** The zeros of T_n, on the panel, each replaced by the nearest row by a plain search. */
  @ParameterizedTest
  @ValueSource(ints = {3, 5, 7, 10})
  void itsNodesAreTheRowsNearestToChebyshevs(int count) {
    int[] expected =
        IntStream.range(0, count)
            .map(
                k -> {
                  double fraction = Math.pow(Math.sin(Math.PI * (2 * k + 1) / (4 * count)), 2);
                  double position = x[FROM] + fraction * (x[TO - 1] - x[FROM]);
                  return Vectors.indexOfMax(Vectors.map(x, v -> -Math.abs(v - position)));
                })
            .toArray();
    assertThat(panel.nodes(count)).isEqualTo(expected);
  }

  @Test
  void aGapLeavesFewerNodes() {
    double[] gapped = {-5, 0, 0.01, 0.02, 0.98, 0.99, 1, 5};
    double[][] ones = {Vectors.filled(8, 1)};
    assertThat(new ChebyshevPanel(gapped, ones, ones, 1, 7).nodes(10)).containsExactly(2, 3, 4, 5);
  }

  @Test
  void nodesThatAreRowsAreFound() {
    double[] even = Vectors.linear(0, 4, 5);
    double[][] ones = {Vectors.filled(5, 1)};
    assertThat(new ChebyshevPanel(even, ones, ones, 0, 5).nodes(3)).containsExactly(0, 2, 4);
  }

  @ParameterizedTest
  @ValueSource(ints = {FROM + 1, 60, TO - 2, TO - 1})
  void twoNeighboursJoinIntoThePanelOfAllTheirRows(int cut) {
    ChebyshevPanel joined =
        ChebyshevPanel.joining(
            new ChebyshevPanel(x, weights, scales, FROM, cut),
            new ChebyshevPanel(x, weights, scales, cut, TO));
    Closeness.assertClose(joined.weights(joined.nodes(10)), panel.weights(panel.nodes(10)), 1e-11);
  }
}
