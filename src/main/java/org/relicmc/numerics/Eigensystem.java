package org.relicmc.numerics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.relicmc.support.RunFailure;

/** Eigenvalues of a symmetric matrix, largest first, each with its unit eigenvector. */
public record Eigensystem(double[] values, double[][] vectors) {
  public static Eigensystem of(double[][] symmetric) {
    int d = symmetric.length;
    EigenDecomposition_F64<DMatrixRMaj> solver = solved(symmetric, true);
    int[] order = descending(solver);
    double[][] vectors = new double[d][];
    for (int k = 0; k < d; k++) {
      vectors[k] =
          Arrays.copyOf(Objects.requireNonNull(solver.getEigenVector(order[k])).getData(), d);
    }
    return new Eigensystem(Vectors.of(d, k -> solver.getEigenvalue(order[k]).real), vectors);
  }

  /** The eigenvalues alone, which for a large matrix is much faster. */
  public static double[] valuesOf(double[][] symmetric) {
    EigenDecomposition_F64<DMatrixRMaj> solver = solved(symmetric, false);
    return Arrays.stream(descending(solver))
        .mapToDouble(k -> solver.getEigenvalue(k).real)
        .toArray();
  }

  private static EigenDecomposition_F64<DMatrixRMaj> solved(double[][] symmetric, boolean vectors) {
    int d = symmetric.length;
    EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(d, vectors, true);
    if (!solver.decompose(new DMatrixRMaj(symmetric))) {
      throw new RunFailure("the eigenvalues of a " + d + " by " + d + " matrix did not converge");
    }
    return solver;
  }

  private static int[] descending(EigenDecomposition_F64<DMatrixRMaj> solver) {
    return IntStream.range(0, solver.getNumberOfEigenvalues())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -solver.getEigenvalue(i).real))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
