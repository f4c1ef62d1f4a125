package org.relicmc.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import org.junit.jupiter.api.Test;

class PointEstimatesTest {
  private static final PointEstimates POINTS =
      new PointEstimates(
          new double[] {1, 2, 50, 80, 100},
          new double[] {3, 6, 7, Double.NaN, 9},
          new double[] {1, 2, 4, Double.POSITIVE_INFINITY, 8},
          new double[] {2, 1, 1, 0, 3});

  @Test
  void binsAreWeightedMeansLessTheEmptyOnesAndTheBlindPoints() {
    PointEstimates binned = POINTS.binned(4);
    assertClose(binned.hz(), new double[] {Math.cbrt(2), Math.pow(50e6, 0.25)}, 1e-14);
    assertClose(binned.omega(), new double[] {4, 8.5}, 1e-15);
    assertClose(binned.variance(), new double[] {6 / 9.0, 76 / 16.0}, 1e-15);
    assertThat(binned.weight()).containsExactly(3, 4);
    assertThat(POINTS.binned(0).omega()).isEqualTo(POINTS.omega());
  }

  @Test
  void channelsCombineByTheirWeights() {
    double[] hz = {1, 2};
    PointEstimates both =
        PointEstimates.combined(
            List.of(
                new PointEstimates(
                    hz, new double[] {1, 5}, new double[] {1, 2}, new double[] {1, 0.5}),
                new PointEstimates(
                    hz, new double[] {6, 7}, new double[] {0.25, 2}, new double[] {4, 0.5})));
    assertClose(both.omega(), new double[] {5, 6}, 1e-15);
    assertClose(both.variance(), new double[] {0.2, 1}, 1e-15);
  }

  @Test
  void aModelIsBinnedAsTheDataAreAndHasNoError() {
    PointEstimates model = POINTS.with(new double[] {1, 4, 1, 1, 5}).binned(4);
    assertClose(model.omega(), new double[] {2, 4}, 1e-15);
    assertThat(model.variance()).containsOnly(0);
  }
}
