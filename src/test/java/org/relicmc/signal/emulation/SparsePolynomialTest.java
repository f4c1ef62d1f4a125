package org.relicmc.signal.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

class SparsePolynomialTest {
  private final UniformRandomProvider random = new Seed(1).stream();

  private double[] point() {
    return random.doubles(4, -1, 1).toArray();
  }

  private static SparsePolynomial fit(double[][] points, double[] values) {
    return new SparsePolynomial(points, Vectors.of(points.length, j -> 1 + j % 3), List.of(values));
  }

  private static double at(SparsePolynomial polynomial, double[] values, double[] point) {
    List<double[]> rows = Arrays.stream(values).mapToObj(value -> new double[] {value}).toList();
    return ArrayMath.combine(polynomial.terms(point), polynomial.coefficients(rows))[0];
  }

  /** A full polynomial of this degree in four variables has 126 terms. */
  @Test
  void fewPointsFindAQuinticAlongOneAxisAndItsLinearPartGoesOnOutside() {
    ToDoubleFunction<double[]> function = x -> 3 * x[0] + Math.pow(x[2] + 1, 5);
    double[][] points = Stream.generate(this::point).limit(30).toArray(double[][]::new);
    double[] values = Arrays.stream(points).mapToDouble(function).toArray();
    SparsePolynomial polynomial = fit(points, values);
    for (double[] point : List.of(point(), point(), new double[] {-40, 0, 0.5, 0})) {
      assertThat(at(polynomial, values, point))
          .isCloseTo(function.applyAsDouble(point), within(1e-9));
    }
  }

  @Test
  void theRoughestAxisIsThatOfAKink() {
    double[][] points = Stream.generate(this::point).limit(60).toArray(double[][]::new);
    assertThat(
            fit(
                    points,
                    Vectors.of(
                        60,
                        j ->
                            5 * points[j][0]
                                + points[j][3] * points[j][3]
                                + Math.abs(points[j][1] - 0.2)))
                .roughestAxis())
        .isEqualTo(1);
  }
}
