package org.relicmc.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;

/** The stacks of complex matrices, against EJML. */
class HermitianTest {
  private static final int COUNT = 3;

  private static ComplexMatrices random(int rows, int columns) {
    ComplexMatrices matrices = new ComplexMatrices(rows, columns, COUNT);
    for (int e = 0; e < rows * columns; e++) {
      double[] normals = Closeness.normals(100L * columns + e, 2 * COUNT);
      System.arraycopy(normals, 0, matrices.real(e / columns, e % columns), 0, COUNT);
      System.arraycopy(normals, COUNT, matrices.imaginary(e / columns, e % columns), 0, COUNT);
    }
    return matrices;
  }

  /** The last matrix as the real one [[Re, −Im], [Im, Re]], which multiplies as it does. */
  private static DMatrixRMaj last(ComplexMatrices matrices, int columns) {
    int rows = matrices.rows();
    DMatrixRMaj one = new DMatrixRMaj(2 * rows, 2 * columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        one.set(i, j, matrices.real(i, j)[COUNT - 1]);
        one.set(rows + i, columns + j, matrices.real(i, j)[COUNT - 1]);
        one.set(rows + i, j, matrices.imaginary(i, j)[COUNT - 1]);
        one.set(i, columns + j, -matrices.imaginary(i, j)[COUNT - 1]);
      }
    }
    return one;
  }

  private static void assertSame(Hermitian actual, DMatrixRMaj expected) {
    assertThat(last(actual.full(), actual.size()).data)
        .containsExactly(expected.data, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 7})
  void productsInversesAndDeterminantsAreThoseOfOneMatrix(int size) {
    ComplexMatrices factor = random(size, size + 2);
    Hermitian c = factor.gram();
    DMatrixRMaj expected = new DMatrixRMaj(2 * size, 2 * size);
    CommonOps_DDRM.multTransB(last(factor, size + 2), last(factor, size + 2), expected);
    assertSame(c, expected);
    assertSame(c.cholesky().gram(), expected);
    assertSame(c.under(c.cholesky().inverseOfLower()), CommonOps_DDRM.identity(2 * size));

    double logDeterminant = Math.log(CommonOps_DDRM.det(expected)) / 2;
    double[] sums = Vectors.filled(COUNT, 1);
    new HermitianInverter(COUNT)
        .negativeInverse(c.map(double[]::clone), Vectors.filled(COUNT, 2), sums);
    assertThat(sums[COUNT - 1]).isCloseTo(1 + 2 * logDeterminant, within(1e-10));
    assertThat(c.logDeterminants()[COUNT - 1]).isCloseTo(logDeterminant, within(1e-10));
    assertThat(c.traceWith(c.inverse())[0]).isCloseTo(size, within(1e-10));
    CommonOps_DDRM.invert(expected);
    assertSame(c.inverse(), expected);
  }

  @Test
  void twoNegativeEigenvaluesDoNotPassForAPositiveMatrix() {
    Hermitian c = new Hermitian(2, new double[][] {{-1}, {0}, {0}, {-1}});
    double[] sum = new double[1];
    assertThat(c.logDeterminants()[0]).isNaN();
    new HermitianInverter(1).negativeInverse(c, new double[] {1}, sum);
    assertThat(Double.isFinite(sum[0])).isFalse();
  }
}
