package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;

class LinearAlgebraTest {
  private static final double[][] COVARIANCE = {{4, 1, -0.5}, {1, 9, 2}, {-0.5, 2, 1}};
  private static final double[] CENTRE = {1, -2, 3};
  private static final LUDecomposition LU =
      new LUDecomposition(MatrixUtils.createRealMatrix(COVARIANCE));

  private final Ellipsoid ellipsoid = Ellipsoid.of(CENTRE, COVARIANCE).orElseThrow();

  /** The second difference on three points has the eigenvalues 2 and 2 ± √2. */
  @Test
  void eigenvaluesComeLargestFirstWithUnitVectors() {
    double[][] matrix = {{2, -1, 0}, {-1, 2, -1}, {0, -1, 2}};
    Eigensystem eigen = Eigensystem.of(matrix);
    assertClose(eigen.values(), new double[] {2 + Math.sqrt(2), 2, 2 - Math.sqrt(2)}, 1e-14);
    assertClose(
        Matrices.of(
            3,
            (a, b) ->
                Vectors.sum(
                    Vectors.of(
                        3,
                        k -> eigen.vectors()[k][a] * eigen.values()[k] * eigen.vectors()[k][b]))),
        matrix,
        1e-14);
  }

  @Test
  void anEllipsoidHasTheMahalanobisDistanceAndTheDeterminant() {
    double[] offset = {0.5, 2, -1};
    double[] x = Vectors.of(3, a -> CENTRE[a] + offset[a]);
    double expected = ArrayMath.dot(offset, LU.getSolver().getInverse().operate(offset));
    assertClose(ellipsoid.squaredDistance(x, new double[3]), expected, 1e-13);
    assertClose(ellipsoid.scaled(2).squaredDistance(x, new double[3]), expected / 4, 1e-13);
    assertClose(ellipsoid.logVolume(), Math.log(LU.getDeterminant()) / 2, 1e-13);
  }

  @Test
  void colouringUndoesWhitening() {
    double[] x = {0.3, 7, -4};
    double[] z = new double[3];
    ellipsoid.squaredDistance(x, z);
    ellipsoid.colour(z);
    assertClose(z, x, 1e-13);
  }

  @Test
  void pointsInAPlaneHaveNoEllipsoid() {
    assertThat(Ellipsoid.around(new double[][] {{0, 0}, {1, 3}, {2, 6}})).isEmpty();
    assertThat(Ellipsoid.around(new double[][] {{0, 0}, {1, 3}, {2, 6.001}})).isPresent();
    assertThat(Ellipsoid.of(new double[] {Double.NaN}, new double[][] {{1}})).isEmpty();
  }

  @Test
  void aWeightCountsAsRepeats() {
    Moments moments = Moments.of(new double[][] {{1, 5}, {2, 3}, {7, 4}}, new double[] {2, 1, 1});
    assertThat(moments.weight()).isEqualTo(4);
    assertThat(moments.mean()).containsExactly(2.75, 4.25);
    assertClose(
        moments.covariance(),
        new Covariance(new double[][] {{1, 5}, {1, 5}, {2, 3}, {7, 4}}, false)
            .getCovarianceMatrix()
            .getData(),
        1e-14);
  }

  @Test
  void correlationsStayWithinOneAndAreUnknownWithoutAVariance() {
    assertClose(
        Matrices.correlation(COVARIANCE),
        new double[][] {{1, 1 / 6.0, -0.25}, {1 / 6.0, 1, 2 / 3.0}, {-0.25, 2 / 3.0, 1}},
        1e-15);
    assertThat(Matrices.correlation(new double[][] {{1, -1.001}, {-1.001, 1}})[0])
        .containsExactly(1, -1);
    assertThat(Matrices.correlation(new double[][] {{0, 0}, {0, 1}})[0]).containsOnly(Double.NaN);
  }
}
