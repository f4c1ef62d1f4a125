package org.relicmc.inference.density;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Closeness;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

class DensityTest {
  private static final int N = 40_000;
  private static final Variable X = Variable.unbounded("x", "x", false);
  private static final Variable Y = Variable.unbounded("y", "y", false);

  private static double[] normal(long seed) {
    return Closeness.normals(seed, N);
  }

  private record Cloud(Variable first, Variable second, LongFunction<double[][]> draw) {}

  private static Cloud ridge(double rho) {
    return new Cloud(
        X,
        Y,
        seed -> {
          double[] x = normal(seed);
          double[] z = normal(seed + 1);
          return new double[][] {
            x, Vectors.of(N, i -> rho * x[i] + Math.sqrt(1 - rho * rho) * z[i])
          };
        });
  }

  static Stream<Cloud> clouds() {
    return Stream.of(
        ridge(0),
        ridge(-0.996),
        ridge(0.99999),
        // Piled into a corner.
        new Cloud(
            new Variable("x", "x", false, 0, 9),
            new Variable("y", "y", false, 0, 9),
            seed ->
                new double[][] {
                  Vectors.map(normal(seed), Math::abs), Vectors.map(normal(seed + 1), Math::abs)
                }),
        // A ridge in ln x that both of its bounds cut off.
        new Cloud(
            new Variable("x", "x", true, 1e-3, 1),
            Y,
            seed -> {
              double[] u = Vectors.map(normal(seed), z -> Math.log(1e-3) * Normal.cdf(z));
              double[] z = normal(seed + 1);
              return new double[][] {
                Vectors.map(u, Math::exp), Vectors.of(N, i -> -u[i] + 0.15 * z[i])
              };
            }),
        // A ring, whose regions have holes.
        new Cloud(
            X,
            Y,
            seed -> {
              double[] angle = normal(seed);
              double[] radius = Vectors.map(normal(seed + 1), z -> 5 + 0.4 * z);
              return new double[][] {
                Vectors.of(N, i -> radius[i] * Math.cos(9 * angle[i])),
                Vectors.of(N, i -> radius[i] * Math.sin(9 * angle[i]))
              };
            }));
  }

  private static double fractionInside(Region region, double[][] points) {
    Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    for (double[][] ring : region.paths()) {
      assertThat(ring[ring.length - 1]).isEqualTo(ring[0]);
      path.moveTo(ring[0][0], ring[0][1]);
      Arrays.stream(ring).forEach(point -> path.lineTo(point[0], point[1]));
    }
    return Vectors.mean(Vectors.of(N, i -> path.contains(points[0][i], points[1][i]) ? 1 : 0));
  }

  /**
   * Judged on fresh samples. Two points are six standard errors, so a false alarm is negligible.
   */
  @ParameterizedTest
  @MethodSource("clouds")
  void contoursAndTheGridHoldTheirMass(Cloud cloud) {
    double[][] points = cloud.draw.apply(1);
    Density2D density =
        new Density2D(cloud.first, points[0], cloud.second, points[1], Weights.EQUAL, N);
    for (double mass : Density2D.MASSES) {
      Region region = density.region(mass).inUnitsOf(cloud.first, cloud.second);
      assertThat(fractionInside(region, cloud.draw.apply(10))).isCloseTo(mass, within(0.02));
      assertThat(region.paths().stream().flatMap(Arrays::stream))
          .allMatch(
              p ->
                  p[0] >= cloud.first.minimum()
                      && p[0] <= cloud.first.maximum()
                      && p[1] >= cloud.second.minimum());
    }
    Table table = density.table();
    int n = (int) Math.sqrt(table.rows());
    double[] alongY =
        Vectors.of(
            n,
            i ->
                trapezoid(
                    Arrays.copyOf(table.column("y"), n),
                    Arrays.copyOfRange(table.column("density"), i * n, i * n + n)));
    assertThat(trapezoid(Vectors.of(n, i -> table.column("x")[i * n]), alongY))
        .isCloseTo(1, within(0.02));
  }

  private static double trapezoid(double[] x, double[] y) {
    return Vectors.sum(Vectors.of(x.length - 1, i -> (x[i + 1] - x[i]) * (y[i] + y[i + 1]) / 2));
  }

  /** The bound is 5 errors: a false alarm in a million. */
  @Test
  void anEllipseHoldsItsMassOfAGaussian() {
    Region ellipse =
        Region.ellipse(new double[2], new double[] {1, 1}, -0.996, 0.68, new Box(-4, 4, -4, 4));
    assertThat(fractionInside(ellipse, ridge(-0.996).draw.apply(3))).isCloseTo(0.68, within(0.012));
  }

  /**
   * Plain smoothing would halve the density at the bound. The quantile is held to 5 errors: a false
   * alarm in a million.
   */
  @Test
  void theDensityIsRightAtABound() {
    double[] exponential = Vectors.map(normal(1), z -> -Math.log(Normal.cdf(z)));
    Marginal marginal =
        Marginal.of(
            new Variable("x", "x", false, 0, 100),
            exponential,
            Weights.EQUAL,
            N,
            Marginal.Ends.NEITHER);
    Table table = marginal.density().table();
    assertThat(table.column("value")[0]).isZero();
    assertThat(table.column("density"))
        .containsExactly(Vectors.map(table.column("value"), x -> Math.exp(-x)), within(0.08));
    assertThat(marginal.kind()).isEqualTo(Marginal.Kind.UPPER_LIMIT);
    assertThat(marginal.quantile(0.95)).isCloseTo(-Math.log(0.05), within(0.11));
  }

  @Test
  void saysWhatCanBeQuoted() {
    Variable unit = new Variable("x", "x", false, 0, 1);
    double[] flat = Vectors.map(normal(1), Normal::cdf);
    assertThat(Marginal.of(unit, flat, Weights.EQUAL, N, Marginal.Ends.NEITHER).kind())
        .isEqualTo(Marginal.Kind.UNCONSTRAINED);
    assertThat(
            Marginal.of(
                    unit, Vectors.map(flat, Math::cbrt), Weights.EQUAL, N, Marginal.Ends.NEITHER)
                .kind())
        .isEqualTo(Marginal.Kind.LOWER_LIMIT);
    assertThat(
            Marginal.of(
                    unit,
                    Vectors.map(normal(1), z -> 0.5 + z / 10),
                    Weights.EQUAL,
                    N,
                    Marginal.Ends.NEITHER)
                .kind())
        .isEqualTo(Marginal.Kind.INTERVAL);
    assertThat(
            Marginal.of(unit, Vectors.filled(9, 0.3), Weights.EQUAL, 9, Marginal.Ends.NEITHER)
                .kind())
        .isEqualTo(Marginal.Kind.CONSTANT);
  }

  @Test
  void weightsReshapeAFlatSample() {
    double[] x = Vectors.linear(-6, 6, 12_001);
    Marginal marginal =
        Marginal.of(
            X, x, new Weights(Vectors.map(x, v -> Math.exp(-v * v / 2))), N, Marginal.Ends.NEITHER);
    assertThat(marginal.sd()).isCloseTo(1, within(1e-6));
    assertThat(marginal.quantile(0.975)).isCloseTo(1.96, within(1e-3));
  }

  /** A narrow mode with 4% of the mass has a small ring, as a sliver has, and must stay. */
  @Test
  void tidyingKeepsANarrowMode() {
    double[] z = Closeness.normals(5, 40_000);
    double[] x = Vectors.of(20_000, i -> i % 25 == 0 ? 6 + 0.1 * z[i] : z[i]);
    double[] y = Vectors.of(20_000, i -> i % 25 == 0 ? 0.1 * z[20_000 + i] : z[20_000 + i]);
    Density2D density =
        new Density2D(
            Variable.unbounded("x", "x", false),
            x,
            Variable.unbounded("y", "y", false),
            y,
            Weights.EQUAL,
            20_000);
    assertThat(density.tidyRegion(0.95).paths()).hasSize(2).anyMatch(ring -> ring[0][0] > 5);
  }
}
