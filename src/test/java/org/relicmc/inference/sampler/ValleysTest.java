package org.relicmc.inference.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

class ValleysTest {
  private final ContinuousSampler normal =
      ZigguratSampler.NormalizedGaussian.of(new Seed(1).stream());

  private IntStream sizes(IntFunction<double[]> draw) {
    double[][] points = IntStream.range(0, 8000).mapToObj(draw).toArray(double[][]::new);
    return Valleys.split(points, IntStream.range(0, points.length).toArray()).stream()
        .mapToInt(rows -> rows.length);
  }

  @Test
  void splitsModesOfUnlikeMassAndWidth() {
    assertThat(
            sizes(
                i ->
                    new double[] {
                      i < 6000
                          ? normal.sample()
                          : i < 7800 ? 9 + 0.01 * normal.sample() : -30 + normal.sample()
                    }))
        .containsExactlyInAnyOrder(6000, 1800, 200);
  }

  @Test
  void splitsParallelRidgesThatNoAxisSeparates() {
    IntFunction<double[]> draw =
        i -> {
          double x = normal.sample();
          return new double[] {x, x + 0.01 * normal.sample() + (i < 5000 ? 0 : 0.3)};
        };
    assertThat(sizes(draw)).containsExactlyInAnyOrder(5000, 3000);
  }

  @Test
  void keepsTwoBumpsOnAFloorWhole() {
    IntFunction<double[]> draw =
        i -> new double[] {i < 2000 ? i / 20.0 : 30 + 40 * (i % 2) + 0.5 * normal.sample()};
    assertThat(sizes(draw)).hasSize(1);
  }

  @Test
  void keepsAThinRingABananaAndHeavyTailsWhole() {
    assertThat(sizes(i -> new double[] {Math.cos(i) + 1e-5 * normal.sample(), Math.sin(i)}))
        .hasSize(1);
    IntFunction<double[]> banana =
        i -> {
          double x = normal.sample();
          return new double[] {x, x * x + 1e-3 * normal.sample()};
        };
    assertThat(sizes(banana)).hasSize(1);
    assertThat(sizes(i -> Vectors.of(2, a -> normal.sample() / normal.sample()))).hasSize(1);
  }
}
