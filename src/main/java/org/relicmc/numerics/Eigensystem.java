package org.relicmc.numerics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.relicmc.support.RunFailure;

/** Eigenvalues of a symmetric matrix, largest first, each with its unit eigenvector. */
public record Eigensystem(double[] values, double[][] vectors) {
  public static Eigensystem of(double[][] symmetric) {
    int d = symmetric.length;
    var solver = DecompositionFactory_DDRM.eig(d, true, true);
    if (!solver.decompose(new DMatrixRMaj(symmetric))) {
      throw new RunFailure("the eigenvalues of a " + d + " by " + d + " matrix did not converge");
    }
    int[] order =
        IntStream.range(0, d)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -solver.getEigenvalue(i).real))
            .mapToInt(Integer::intValue)
            .toArray();
    double[][] vectors = new double[d][];
    for (int k = 0; k < d; k++) {
      vectors[k] =
          Arrays.copyOf(Objects.requireNonNull(solver.getEigenVector(order[k])).getData(), d);
    }
    return new Eigensystem(Vectors.of(d, k -> solver.getEigenvalue(order[k]).real), vectors);
  }
}
