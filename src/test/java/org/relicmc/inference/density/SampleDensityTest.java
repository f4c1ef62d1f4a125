package org.relicmc.inference.density;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * Densities of samples against the laws that drew them. Over 25 other seeds ({@link #main}), the
 * errors of ln density scatter by 0.01 to 0.08, and none passed its bound here. Each test fails a
 * right program for about one seed in thirty, or fewer.
 */
class SampleDensityTest {
  private static final int COUNT = 10_000;

  private static SampleDensity fitted(long seed, Function<UniformRandomProvider, double[]> draw) {
    UniformRandomProvider random = new Seed(seed).stream();
    List<double[]> rows = Stream.generate(() -> draw.apply(random)).limit(COUNT).toList();
    int d = rows.get(0).length;
    List<double[]> columns =
        IntStream.range(0, d).mapToObj(a -> Vectors.of(COUNT, i -> rows.get(i)[a])).toList();
    return new SampleDensity(
        columns,
        Weights.EQUAL,
        new Bounds(
            Vectors.filled(d, Double.NEGATIVE_INFINITY),
            Vectors.filled(d, Double.POSITIVE_INFINITY)),
        COUNT);
  }

  private static double normal(UniformRandomProvider random) {
    return Normal.quantile(random.nextDouble());
  }

  /** Prints the errors of ln density over many seeds, whose number is the argument. */
  public static void main(String[] arguments) {
    Map<String, LongFunction<double[]>> all =
        Map.of(
            "edge",
            SampleDensityTest::atAnEdge,
            "ridge",
            SampleDensityTest::alongARidge,
            "decades",
            SampleDensityTest::overDecades,
            "box",
            SampleDensityTest::inABox);
    all.forEach(
        (name, errors) -> {
          long start = System.nanoTime();
          List<double[]> seeds =
              LongStream.range(100, 100 + Long.parseLong(arguments[0])).mapToObj(errors).toList();
          for (int k = 0; k < seeds.get(0).length; k++) {
            int point = k;
            double[] found = Vectors.of(seeds.size(), s -> seeds.get(s)[point]);
            System.out.printf(
                "%s %d: %.3f ± %.3f, worst %.3f%n",
                name,
                k,
                Vectors.mean(found),
                Math.sqrt(Vectors.variance(found)),
                Vectors.max(Vectors.map(found, Math::abs)));
          }
          System.out.println((System.nanoTime() - start) / 1e9 / seeds.size() + " s");
        });
  }

  private static double[] atAnEdge(long seed) {
    SampleDensity density =
        fitted(seed, random -> new double[] {-0.01 * Math.log(random.nextDouble())});
    assertThat(density.logDensity(new double[] {-1e-4})).isInfinite();
    return Vectors.map(
        new double[] {1e-9, 0.005, 0.03},
        x -> density.logDensity(new double[] {x}) - Math.log(100) + 100 * x);
  }

  private static double[] alongARidge(long seed) {
    SampleDensity density =
        fitted(
            seed,
            random -> {
              double a = Math.abs(normal(random));
              return new double[] {a, a * a + 0.3 * normal(random)};
            });
    double[][] points = {{1e-6, 0}, {0.5, 0.55}, {1, 1}, {1.5, 1.95}, {2, 4}};
    return Vectors.of(
        points.length,
        k ->
            density.logDensity(points[k])
                + Math.log(Math.PI * 0.3)
                + Math.pow(points[k][0], 2) / 2
                + Math.pow((points[k][1] - Math.pow(points[k][0], 2)) / 0.3, 2) / 2);
  }

  private static double[] overDecades(long seed) {
    SampleDensity density =
        fitted(seed, random -> new double[] {1e-12 * Math.exp(3 * normal(random))});
    return Vectors.map(
        new double[] {-1.5, 0, 1.5},
        z -> {
          double x = 1e-12 * Math.exp(3 * z);
          return density.logDensity(new double[] {x})
              + Math.log(3 * x)
              + Normal.LOG_ROOT_TWO_PI
              + z * z / 2;
        });
  }

  private static double[] inABox(long seed) {
    SampleDensity density =
        fitted(seed, random -> new double[] {2 + 4 * random.nextDouble(), normal(random)});
    assertThat(density.logDensity(new double[] {6.02, 0})).isInfinite();
    return Vectors.map(
        new double[] {2.001, 3, 4, 5.999},
        x -> density.logDensity(new double[] {x, 0}) + Math.log(4) + Normal.LOG_ROOT_TWO_PI);
  }

  @Test
  void anExponentialIsRightAtItsEdge() {
    assertThat(atAnEdge(1)).containsExactly(new double[3], within(0.15));
    // Whether the fit takes the logarithm, and so loses the edge, must not hang on the draw.
    for (long seed = 2; seed < 4; seed++) {
      assertThat(atAnEdge(seed)[0]).isCloseTo(0, within(0.15));
    }
  }

  @Test
  @Tag("slow")
  void aRidgeThatBendsAwayFromABoundIsFollowed() {
    assertThat(alongARidge(1)).containsExactly(new double[5], within(0.25));
  }

  @Test
  void aQuantityThatSpansDecadesHasItsDensityInItsOwnUnit() {
    assertThat(overDecades(1)).containsExactly(new double[3], within(0.1));
  }

  @Test
  void aFlatDensityStaysFlatUpToBothWalls() {
    assertThat(inABox(1)).containsExactly(new double[4], within(0.15));
  }
}
