package org.relicmc.inference.fisher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

class FisherMatrixTest {
  private static final double[][] FULL = {{4, 1, -0.5}, {1, 9, 2}, {-0.5, 2, 1}};

  /** The data measure x + 2y to 1/2, and z to 1/3. */
  private static final double[][] DEGENERATE = {{4, 8, 0}, {8, 16, 0}, {0, 0, 9}};

  private static double[][] inverse(double[][] matrix) {
    return MatrixUtils.inverse(MatrixUtils.createRealMatrix(matrix)).getData();
  }

  @Test
  void theCovarianceIsTheInverse() {
    FisherMatrix matrix = new FisherMatrix(FULL);
    assertThat(matrix.rank()).isEqualTo(3);
    assertThat(matrix.singular()).isFalse();
    assertThat(matrix.information()).isDeepEqualTo(FULL);
    assertClose(matrix.covariance(), inverse(FULL), 1e-13);
    assertClose(matrix.conditionalSigmas(), new double[] {0.5, 1 / 3.0, 1}, 1e-15);
    double[] c = {2, -1, 0.3};
    assertClose(matrix.variance(c), ArrayMath.dot(c, Matrices.times(inverse(FULL), c)), 1e-13);
  }

  @Test
  void unitsDoNotDecideTheRank() {
    double[] units = {1e-60, 1, 1e40};
    FisherMatrix matrix = new FisherMatrix(Matrices.scaled(FULL, units));
    assertThat(matrix.rank()).isEqualTo(3);
    assertClose(Matrices.scaled(matrix.covariance(), units), inverse(FULL), 1e-13);
  }

  @ParameterizedTest
  @CsvSource({"1e-6, 2", "1e-12, 2", "1e-15, 1", "0, 1"})
  void onlyRoundingErrorIsTakenForNoInformation(double gap, int rank) {
    assertThat(new FisherMatrix(new double[][] {{1, 1 - gap}, {1 - gap, 1}}).rank())
        .isEqualTo(rank);
  }

  @Test
  void aDegeneracyLeavesItsParametersFreeAndTheirCombinationMeasured() {
    FisherMatrix matrix = new FisherMatrix(DEGENERATE);
    assertThat(matrix.rank()).isEqualTo(2);
    assertThat(matrix.singular()).isTrue();
    assertClose(matrix.variance(new double[] {1, 2, 0}), 1 / 4.0, 1e-13);
    assertClose(matrix.variance(new double[] {1e9, 2e9, 3e9}), 1.25e18, 1e-13);
    assertThat(matrix.variance(new double[] {1e-9, 2.001e-9, 0})).isNaN();
    double[][] covariance = matrix.covariance();
    assertThat(covariance[0]).containsOnly(Double.NaN);
    assertThat(covariance[2][1]).isNaN();
    assertThat(matrix.variance(new double[] {1e9, 2.001e9, 0})).isNaN();
    assertClose(covariance[2][2], 1 / 9.0, 1e-13);
  }

  @Test
  void thePseudoInverseUndoesTheMatrixWhereItIsMeasured() {
    RealMatrix f = MatrixUtils.createRealMatrix(DEGENERATE);
    RealMatrix g = MatrixUtils.createRealMatrix(new FisherMatrix(DEGENERATE).pseudoInverse());
    assertClose(f.multiply(g).multiply(f).getData(), DEGENERATE, 1e-13);
    assertClose(g.multiply(f).multiply(g).getData(), g.getData(), 1e-13);
  }

  @Test
  void aParameterThatTheDataIgnoreHasNoSigma() {
    FisherMatrix matrix = new FisherMatrix(new double[][] {{0, 0}, {0, 25}});
    assertThat(matrix.conditionalSigmas()).containsExactly(Double.NaN, 0.2);
    assertThat(matrix.variance(new double[] {1, 1})).isNaN();
    assertClose(matrix.variance(new double[] {0, 10}), 4, 1e-14);
    assertThat(new FisherMatrix(new double[2][2]).rank()).isZero();
  }

  @Test
  void theCombinationsAreIndependentUnderBothTheDataAndThePrior() {
    double[] widths = {3, 0.1, 0.7};
    List<FisherMatrix.Combination> all = new FisherMatrix(FULL).combinations(widths);
    RealMatrix c =
        MatrixUtils.createRealMatrix(
            all.stream().map(FisherMatrix.Combination::coefficients).toArray(double[][]::new));
    assertClose(
        c.multiply(MatrixUtils.createRealMatrix(inverse(FULL))).multiply(c.transpose()).getData(),
        Matrices.of(3, (a, b) -> a == b ? Math.pow(all.get(a).sigma(), 2) : 0),
        1e-12);
    assertClose(
        c.multiply(MatrixUtils.createRealDiagonalMatrix(Vectors.map(widths, w -> w * w)))
            .multiply(c.transpose())
            .getData(),
        Matrices.of(3, (a, b) -> a == b ? Math.pow(all.get(a).priorSigma(), 2) : 0),
        1e-12);
    assertThat(all.stream().map(one -> one.sigma() / one.priorSigma()).toList()).isSorted();
  }

  @Test
  void theTermThatMattersMostWithinThePriorLeads() {
    List<FisherMatrix.Combination> all =
        new FisherMatrix(DEGENERATE).combinations(new double[] {10, 1, 0.5});
    assertThat(all).hasSize(2);
    assertThat(all.get(0).coefficients()).containsExactly(new double[] {1, 2, 0}, within(1e-12));
    assertClose(all.get(0).sigma(), 0.5, 1e-13);
    assertClose(all.get(0).priorSigma(), Math.sqrt(104), 1e-13);
    assertThat(all.stream().map(FisherMatrix.Combination::measured)).containsExactly(true, false);
    assertThat(
            new FisherMatrix(DEGENERATE)
                .combinations(new double[] {1, 10, 0.5})
                .get(0)
                .coefficients())
        .containsExactly(new double[] {0.5, 1, 0}, within(1e-12));
  }

  @Test
  void aPriorAddsToTheDiagonal() {
    assertThat(new FisherMatrix(DEGENERATE).plus(new double[] {1, 0, 2}).information())
        .isDeepEqualTo(new double[][] {{5, 8, 0}, {8, 16, 0}, {0, 0, 11}});
  }
}
