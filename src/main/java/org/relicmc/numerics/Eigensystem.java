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
    return solve(symmetric, true);
  }

  /** The eigenvalues alone, which for a large matrix is much faster. */
  public static double[] valuesOf(double[][] symmetric) {
    return solve(symmetric, false).values;
  }

  private static Eigensystem solve(double[][] symmetric, boolean withVectors) {
    int d = symmetric.length;
    var solver = DecompositionFactory_DDRM.eig(d, withVectors, true);
    if (!solver.decompose(new DMatrixRMaj(symmetric))) {
      throw new RunFailure("the eigenvalues of a " + d + " by " + d + " matrix did not converge");
    }
    double[] values = Vectors.of(d, k -> solver.getEigenvalue(k).real);
    Comparator<Integer> descending = Comparator.comparingDouble(k -> -values[k]);
    int[] order = IntStream.range(0, d).boxed().sorted(descending).mapToInt(k -> k).toArray();
    double[][] vectors = new double[withVectors ? d : 0][];
    for (int k = 0; k < vectors.length; k++) {
      vectors[k] = Arrays.copyOf(Objects.requireNonNull(solver.getEigenVector(order[k])).data, d);
    }
    return new Eigensystem(Vectors.select(values, order), vectors);
  }
}
