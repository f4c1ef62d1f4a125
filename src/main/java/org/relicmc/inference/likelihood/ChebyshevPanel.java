package org.relicmc.inference.likelihood;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.relicmc.numerics.ArrayMath;

/** Folds the weights of a run of rows into a few of them, by polynomial interpolation. */
final class ChebyshevPanel {
  static final int MOST_NODES = 10;

  private final double[] abscissa;
  private final double[][] scales;
  private final int from;
  private final int to;

  /** For each sum, Σ weight × scale × T_k over the panel, for the Chebyshev polynomials T_k. */
  private final double[][] moments;

  private ChebyshevPanel(double[] abscissa, double[][] scales, int from, int to) {
    this.abscissa = abscissa;
    this.scales = scales;
    this.from = from;
    this.to = to;
    this.moments = new double[scales.length][MOST_NODES];
  }

  ChebyshevPanel(double[] abscissa, double[][] weights, double[][] scales, int from, int to) {
    this(abscissa, scales, from, to);
    double[] polynomials = new double[MOST_NODES];
    for (int i = from; i < to; i++) {
      chebyshev(reduced(abscissa[i]), polynomials);
      for (int c = 0; c < weights.length; c++) {
        add(weights[c][i] * scales[c][i], polynomials, moments[c]);
      }
    }
  }

  /** The panel of two neighbours together, with no pass over their rows. */
  static ChebyshevPanel joining(ChebyshevPanel lower, ChebyshevPanel upper) {
    ChebyshevPanel both = new ChebyshevPanel(lower.abscissa, lower.scales, lower.from, upper.to);
    both.absorb(lower);
    both.absorb(upper);
    return both;
  }

  /** A part's moments are those of weights at its nodes, since the T_k are orthogonal there. */
  private void absorb(ChebyshevPanel part) {
    double[] local = new double[MOST_NODES];
    double[] polynomials = new double[MOST_NODES];
    for (int j = 0; j < MOST_NODES; j++) {
      chebyshev(node(j, MOST_NODES), local);
      chebyshev(reduced(part.position(node(j, MOST_NODES))), polynomials);
      for (int c = 0; c < moments.length; c++) {
        double weight = 2 * ArrayMath.dot(part.moments[c], local) - part.moments[c][0];
        add(weight / MOST_NODES, polynomials, moments[c]);
      }
    }
  }

  /** Adds weight × polynomials to a moment, in a loop of known length that the JIT writes out. */
  private static void add(double weight, double[] polynomials, double[] moment) {
    for (int k = 0; k < MOST_NODES; k++) {
      moment[k] += weight * polynomials[k];
    }
  }

  /**
   * The rows nearest to this many Chebyshev nodes, or fewer where the data have gaps. Nodes that
   * are rows need no evaluation of the model between the data.
   */
  int[] nodes(int count) {
    return IntStream.range(0, count)
        .map(k -> nearest(position(node(k, count))))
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
      chebyshev(reduced(abscissa[nodes[j]]), polynomials);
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

  private static double node(int index, int count) {
    return -Math.cos(Math.PI * (index + 0.5) / count);
  }

  /** The abscissa at a point of the panel, which runs from −1 to 1. */
  private double position(double t) {
    return (abscissa[from] + abscissa[to - 1]) / 2 + (abscissa[to - 1] - abscissa[from]) / 2 * t;
  }

  /** The inverse of {@link #position}; 0 in a panel of one row. */
  private double reduced(double position) {
    double width = abscissa[to - 1] - abscissa[from];
    return to - from == 1 ? 0 : (2 * position - abscissa[from] - abscissa[to - 1]) / width;
  }

  private static void chebyshev(double t, double[] out) {
    out[0] = 1;
    out[1] = t;
    for (int k = 2; k < MOST_NODES; k++) {
      out[k] = 2 * t * out[k - 1] - out[k - 2];
    }
  }
}
