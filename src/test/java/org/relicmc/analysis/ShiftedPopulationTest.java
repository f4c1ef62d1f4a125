package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.inference.sampler.Target;
import org.relicmc.numerics.Normal;

class ShiftedPopulationTest {
  /** Even quantiles of a standard normal. */
  private static final double[][] DRAWS =
      IntStream.range(0, 200)
          .mapToObj(i -> new double[] {Normal.quantile((i + 0.5) / 200)})
          .toArray(double[][]::new);

  private static Target gaussian(double mean, double sigma) {
    ParameterSpace space =
        new ParameterSpace(
            List.of(new FreeParameter("x", 0, new Uniform(-10, 10), false)),
            new double[1],
            List.of());
    return new Target(space, () -> x -> 70 * mean - Math.pow((x[0] - mean) / sigma, 2) / 2);
  }

  @Test
  void drawsFollowTheMeanOfAGaussian() {
    double[][] shifted = ShiftedPopulation.of(DRAWS, gaussian(0, 1), gaussian(3, 1)).orElseThrow();
    assertThat(Arrays.stream(shifted).mapToDouble(x -> x[0]).average().orElseThrow())
        .isCloseTo(3, within(0.03));
  }

  @Test
  void anotherWidthOrABoundIsNoShift() {
    assertThat(ShiftedPopulation.of(DRAWS, gaussian(0, 1), gaussian(0, 0.4))).isEmpty();
    assertThat(ShiftedPopulation.of(DRAWS, gaussian(0, 1), gaussian(10, 1))).isEmpty();
  }
}
