package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FunctionsTest {

  /** Values of erfc(−z/√2)/2 from the C library. */
  @ParameterizedTest
  @CsvSource({
    "-30, 4.906713927148764e-198",
    "-10, 7.619853024160593e-24",
    "-5, 2.866515718791946e-7",
    "-1, 0.15865525393145707",
    "2, 0.9772498680518208"
  })
  void theNormalDistributionKeepsItsDigitsInTheTail(double z, double p) {
    assertClose(Normal.cdf(z), p, 1e-12);
    assertClose(Normal.quantile(p), z, 1e-10);
  }

  @Test
  void theRadiusOfAMassIsAChiSquaredQuantile() {
    assertClose(Normal.squaredRadius(0.95, 1), Math.pow(1.959963984540054, 2), 1e-11);
    assertClose(Normal.squaredRadius(0.68, 2), -2 * Math.log(0.32), 1e-11);
    assertClose(
        new ChiSquaredDistribution(30).cumulativeProbability(Normal.squaredRadius(0.999, 30)),
        0.999,
        1e-11);
  }

  @Test
  void aRootIsFoundOnAnyScale() {
    assertClose(Roots.between(x -> x * x - 2e-40, 0, 1e-19), Math.sqrt(2e-40), 1e-12);
  }

  @Test
  void aCurveIsPowerLawsBetweenRowsLinearBesideAZeroAndZeroOutside() {
    Curve curve = new Curve("c", new double[] {1, 100, 400}, new double[] {2, 2e4, 0});
    assertClose(
        Vectors.map(new double[] {0.99, 1, 10, 100, 200, 400, 401}, curve::at),
        new double[] {0, 2, 200, 2e4, 1e4, 0, 0},
        1e-14);
  }

  @Test
  void aGridIntegratesAPowerLawOverManyDecades() {
    FrequencyGrid grid =
        FrequencyGrid.over(new Band(1e-6, 1e3), 0.5, Double.POSITIVE_INFINITY, new double[0]);
    assertClose(
        ArrayMath.dot(grid.widthHz(), Vectors.map(grid.hz(), f -> Math.pow(f, -1.5))),
        2 * (1e3 - Math.pow(1e3, -0.5)),
        1e-13);
  }

  @Test
  void aGridResolvesAWaveAndStopsAtAJump() {
    FrequencyGrid grid =
        FrequencyGrid.over(
            new Band(10, 200), 0.5, 1, new double[] {300, 77.7, 5, 77.7, 77.7 * (1 + 1e-15)});
    assertClose(
        ArrayMath.dot(grid.widthHz(), Vectors.map(grid.hz(), f -> f < 77.7 ? 0 : Math.cos(f))),
        Math.sin(200) - Math.sin(77.7),
        1e-10);
    assertThat(grid.hz()).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void aBinGridGivesTheMeanOverEachBinEvenAcrossAJump() {
    double[] centres = {1.001, 1.5, 12};
    double[] widths = {0.002, 0.06, 16};
    BinGrid grid = BinGrid.over(centres, widths, 0.1, 1, new double[] {7});
    DoubleUnaryOperator primitive = f -> -Math.pow(f, -4) / 4 + Math.max(0, f - 7);
    double[] expected =
        Vectors.of(
            3,
            i ->
                (primitive.applyAsDouble(centres[i] + widths[i] / 2)
                        - primitive.applyAsDouble(centres[i] - widths[i] / 2))
                    / widths[i]);
    DoubleUnaryOperator function = f -> Math.pow(f, -5) + (f > 7 ? 1 : 0);
    assertClose(grid.mean(Vectors.map(grid.hz(), function)), expected, 1e-7);
    BinGrid some = grid.select(new int[] {0, 2});
    assertClose(
        some.mean(Vectors.map(some.hz(), function)), new double[] {expected[0], expected[2]}, 1e-7);
    assertClose(grid.weightedBy(grid.hz()).mean(grid.hz())[2], (8000 - 64) / 3.0 / 192, 1e-12);
  }
}
