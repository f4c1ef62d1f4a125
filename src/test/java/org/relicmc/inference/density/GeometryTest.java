package org.relicmc.inference.density;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

class GeometryTest {

  /** By the shoelace formula. */
  private static double area(double[][] ring) {
    return Math.abs(
            Vectors.sum(
                Vectors.of(
                    ring.length - 1,
                    i -> ring[i][0] * ring[i + 1][1] - ring[i + 1][0] * ring[i][1])))
        / 2;
  }

  @Test
  void theContourOfAPyramidIsADiamond() {
    double[] height = Vectors.of(7 * 9, i -> -Math.abs(i / 9 - 3) - Math.abs(i % 9 - 4));
    List<double[][]> rings = Contours.rings(height, 7, 9, -2.25);
    assertThat(rings).hasSize(1);
    assertClose(area(rings.get(0)), 2 * 2.25 * 2.25, 1e-14);
    assertThat(Arrays.asList(rings.get(0)))
        .allMatch(p -> Math.abs(p[0] - 3) + Math.abs(p[1] - 4) == 2.25);
  }

  @Test
  void aContourThatRunsOffTheGridIsOneOpenLine() {
    List<double[][]> lines = Contours.rings(Vectors.of(4 * 3, i -> i % 3), 4, 3, 0.75);
    assertThat(lines).hasSize(1);
    assertThat(Arrays.asList(lines.get(0)))
        .containsExactlyInAnyOrder(
            new double[] {0, 0.75},
            new double[] {1, 0.75},
            new double[] {2, 0.75},
            new double[] {3, 0.75});
  }

  @Test
  void separatePeaksHaveSeparateRings() {
    assertThat(
            Contours.rings(Vectors.of(3 * 5, i -> i == 6 || i == 8 ? 1 : 0), 3, 5, 0.5).stream()
                .map(GeometryTest::area))
        .containsExactly(0.5, 0.5);
  }

  /** A polygon of 180 sides falls short of its circle by 2e-4. */
  @Test
  void anEllipseHasItsAreaAndABoxThroughItsCentreHalvesIt() {
    Region ellipse =
        Region.ellipse(
            new double[] {1, 2}, new double[] {3, 0.5}, 0.8, 0.95, new Box(-99, 99, -99, 99));
    double whole = area(ellipse.paths().get(0));
    assertClose(whole, Math.PI * 3 * 0.5 * 0.6 * 5.991465, 3e-4);
    assertClose(area(ellipse.clippedTo(new Box(1, 99, -99, 99)).paths().get(0)), whole / 2, 1e-12);
    assertClose(area(ellipse.clippedTo(new Box(-99, 99, -99, 2)).paths().get(0)), whole / 2, 1e-12);
    assertClose(area(ellipse.clippedTo(new Box(0.9, 1.2, 1.9, 2.1)).paths().get(0)), 0.06, 1e-12);
    assertThat(ellipse.clippedTo(new Box(50, 60, 0, 9)).paths()).isEmpty();
  }

  @Test
  void cellsCoverTheirRangeWithBothEnds() {
    Bins bins = new Bins(2, 0.5, 4);
    assertThat(DoubleStream.of(1.99, 2, 2.5, 3.99, 4, 4.01).mapToInt(bins::cell))
        .containsExactly(-1, 0, 1, 3, 3, -1);
    assertThat(bins.centre(1)).isEqualTo(2.75);
    assertThat(bins.position(2.75)).isEqualTo(1);
    assertThat(Vectors.of(4, cell -> bins.fractionInside(cell, 2.625, 3.25)))
        .containsExactly(0, 0.75, 0.5, 0);
  }

  @Test
  void aLogarithmicAxisReturnsToItsBoundsExactly() {
    Variable r = new Variable("r", "r", true, 1e-13, 0.3);
    assertThat(r.fromAxis(r.toAxis(1e-13))).isEqualTo(1e-13);
    assertThat(r.fromAxis(r.toAxis(0.3))).isEqualTo(0.3);
    assertClose(
        r.jacobian(0.01),
        Closeness.slope(u -> r.fromAxis(u[0]), new double[] {r.toAxis(0.01)}, 0, 1e-5),
        1e-9);
  }

  @Test
  void wholeWeightsCountAsRepeats() {
    Weights weights = new Weights(new double[] {1, 3, 0, 4});
    double[] x = {5, 1, 100, 2};
    double[] repeated = {5, 1, 1, 1, 2, 2, 2, 2};
    assertClose(weights.mean(x), StatUtils.mean(repeated), 1e-15);
    assertClose(weights.covariance(x, x), StatUtils.populationVariance(repeated), 1e-15);
    assertClose(Weights.EQUAL.covariance(repeated, repeated), StatUtils.variance(repeated), 1e-15);
    assertThat(weights.quantiles(x, 0.3, 0.4, 0.85, 0.9)).containsExactly(1, 2, 2, 5);
  }

  /** Evenly spaced quantiles stand in for draws, so nothing here is random. */
  @Test
  void aLogNormalDensityIsGivenPerUnitOfItsValue() {
    double[] values =
        Vectors.of(20_011, i -> Math.exp(Normal.quantile((i * 7919L % 20_011 + 0.5) / 20_011)));
    Table table =
        Density1D.of(Variable.unbounded("x", "x", true), values, Weights.EQUAL, 20_011).table();
    double[] x = table.column("value");
    assertThat(Vectors.of(x.length, i -> x[i] * table.column("density")[i]))
        .containsExactly(
            Vectors.map(x, v -> Math.exp(Closeness.logNormal(Math.log(v), 0, 1))), within(0.004));
  }

  /** The error of a quantile is √(p(1 − p)/n) over the density there, which is 0.05 here. */
  @Test
  void anUpperLimitCarriesItsBinomialError() {
    double[] values = Vectors.of(20_011, i -> -Math.log((i * 7919L % 20_011 + 0.5) / 20_011));
    Marginal marginal =
        Marginal.of(
            new Variable("x", "x", false, 0, 99),
            values,
            Weights.EQUAL,
            2500,
            Marginal.Ends.NEITHER);
    assertClose(marginal.limitError(), Math.sqrt(0.05 * 0.95 / 2500) / 0.05, 0.01);
  }
}
