package org.relicmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** Comparisons of numbers, and numerical references, that many tests share. */
public final class Closeness {
  private Closeness() {}

  /** Equal to a relative tolerance. */
  public static void assertClose(double actual, double expected, double relative) {
    assertThat(actual).isCloseTo(expected, within(relative * Math.abs(expected)));
  }

  /** Each element equal to a relative tolerance. */
  public static void assertClose(double[] actual, double[] expected, double relative) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i])
          .as("element %s", i)
          .isCloseTo(expected[i], within(relative * Math.abs(expected[i])));
    }
  }

  /** Each entry equal to a tolerance relative to the largest. */
  public static void assertClose(double[][] actual, double[][] expected, double relative) {
    double largest =
        Arrays.stream(expected).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    assertThat(actual.length).isEqualTo(expected.length);
    for (int a = 0; a < expected.length; a++) {
      assertThat(actual[a])
          .as("row %s", a)
          .containsExactly(expected[a], within(relative * largest));
    }
  }

  /** The same point, moved along one axis. */
  public static double[] shifted(double[] x, int axis, double step) {
    double[] moved = x.clone();
    moved[axis] += step;
    return moved;
  }

  /** A first derivative by central differences. */
  public static double slope(ToDoubleFunction<double[]> f, double[] x, int axis, double step) {
    return (f.applyAsDouble(shifted(x, axis, step)) - f.applyAsDouble(shifted(x, axis, -step)))
        / (2 * step);
  }

  /** Minus the matrix of second derivatives, by central differences. */
  public static double[][] curvature(ToDoubleFunction<double[]> f, double[] x, double[] steps) {
    return Matrices.of(x.length, (a, b) -> -slope(y -> slope(f, y, b, steps[b]), x, a, steps[a]));
  }

  /** An integral by Simpson's rule on an even number of intervals. */
  public static double integral(DoubleUnaryOperator f, double from, double to, int intervals) {
    double sum = f.applyAsDouble(from) + f.applyAsDouble(to);
    for (int i = 1; i < intervals; i++) {
      sum += (i % 2 == 1 ? 4 : 2) * f.applyAsDouble(from + (to - from) * i / intervals);
    }
    return sum * (to - from) / (3 * intervals);
  }

  /** ln of the normal density. */
  public static double logNormal(double x, double mean, double variance) {
    return -((x - mean) * (x - mean) / variance + Math.log(2 * Math.PI * variance)) / 2;
  }

  /** Seeded standard normal values. */
  public static double[] normals(long seed, int count) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(seed).stream());
    return Vectors.of(count, i -> normal.sample());
  }
}
