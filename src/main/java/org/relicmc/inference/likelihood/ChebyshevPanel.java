package org.relicmc.inference.likelihood;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Folds the weights of a run of rows into weights at a few of them, by polynomial interpolation.
 */
final class ChebyshevPanel {
  static final int MOST_NODES = 10;

  private final double[] abscissa;
  private final double[][] scales;
  private final int from;
  private final int to;

  /** For each sum, Σ weight × scale × T_k over the panel, for the Chebyshev polynomials T_k. */
  private final double[][] moments;

  ChebyshevPanel(double[] abscissa, double[][] weights, double[][] scales, int from, int to) {
    this.abscissa = abscissa;
    this.scales = scales;
    this.from = from;
    this.to = to;
    this.moments = new double[weights.length][MOST_NODES];
    double[] polynomials = new double[MOST_NODES];
    for (int i = from; i < to; i++) {
      chebyshev(i, polynomials);
      for (int c = 0; c < weights.length; c++) {
        double weight = weights[c][i] * scales[c][i];
        double[] moment = moments[c];
        for (int k = 0; k < MOST_NODES; k++) {
          moment[k] += weight * polynomials[k];
        }
      }
    }
  }

  /**
   * The rows nearest to this many Chebyshev nodes, or fewer where the data have gaps. Nodes that
   * are rows need no evaluation of the model between the data.
   */
  int[] nodes(int count) {
    double middle = (abscissa[from] + abscissa[to - 1]) / 2;
    double half = (abscissa[to - 1] - abscissa[from]) / 2;
    return IntStream.range(0, count)
        .map(k -> nearest(middle - half * Math.cos(Math.PI * (k + 0.5) / count)))
        .distinct()
        .toArray();
  }

  /** Weights at the nodes that integrate every polynomial of lower degree as the rows do. */
  double[][] weights(int[] nodes) {
    int count = nodes.length;
    DMatrixRMaj system = new DMatrixRMaj(count, count);
    DMatrixRMaj wanted = new DMatrixRMaj(count, moments.length);
    double[] polynomials = new double[MOST_NODES];
    for (int j = 0; j < count; j++) {
      chebyshev(nodes[j], polynomials);
      for (int k = 0; k < count; k++) {
        system.set(k, j, polynomials[k]);
      }
      for (int c = 0; c < moments.length; c++) {
        wanted.set(j, c, moments[c][j]);
      }
    }
    DMatrixRMaj solution = new DMatrixRMaj(count, moments.length);
    if (!CommonOps_DDRM.solve(system, wanted, solution)) {
      solution.fill(Double.NaN);
    }
    double[][] weights = new double[moments.length][count];
    for (int c = 0; c < moments.length; c++) {
      for (int j = 0; j < count; j++) {
        weights[c][j] = solution.get(j, c) / scales[c][nodes[j]];
      }
    }
    return weights;
  }

  private int nearest(double position) {
    int found = Arrays.binarySearch(abscissa, from, to, position);
    if (found >= 0) {
      return found;
    }
    int above = Math.max(from + 1, Math.min(to - 1, -found - 1));
    return position - abscissa[above - 1] < abscissa[above] - position ? above - 1 : above;
  }

  private void chebyshev(int row, double[] out) {
    double t =
        (2 * abscissa[row] - abscissa[from] - abscissa[to - 1])
            / (abscissa[to - 1] - abscissa[from]);
    out[0] = 1;
    out[1] = t;
    for (int k = 2; k < out.length; k++) {
      out[k] = 2 * t * out[k - 1] - out[k - 2];
    }
  }
}
