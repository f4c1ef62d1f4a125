package org.relicmc.data.cmb;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * The linear map from P_t at some modes to the tensor C_ℓ of some multipoles, in µK². The modes are
 * as close as the sharpest feature of P_t needs: fewer than the table's nodes for a smooth one, and
 * more for one that would fall between them.
 *
 * @param hz the modes, by their frequencies today
 * @param finer from the nodes of the columns to the modes, where those are closer
 * @param columns for each node, its weight in each multipole
 */
record TensorKernel(double[] hz, Optional<Subdivision> finer, List<double[]> columns) {
  /** The most steps of the table between two modes, and the most modes in one step. */
  private static final int MOST_STRIDE = 5;

  private static final int MOST_PARTS = 100;

  /** The steps in the width of a feature for which a cubic follows it to a few parts in 10,000. */
  private static final double STEPS_IN_WIDTH = 4;

  /**
   * The kernel for ascending multipoles, and for a P_t whose sharpest feature is so wide in ln k.
   */
  static TensorKernel of(int[] multipoles, double logWidth) {
    double steps = logWidth / STEPS_IN_WIDTH / BModeTable.STEP;
    int stride = (int) Math.max(1, Math.min(MOST_STRIDE, steps));
    // A mean over the modes needs fewer of them than an interpolation does.
    int parts =
        (int) Math.max(1, Math.min(MOST_PARTS, Math.ceil(1.5 * BModeTable.STEP / logWidth)));
    int last = BModeTable.NODES - 1;
    int nodes = (last - BModeTable.firstNode(multipoles[0]) + stride) / stride + 1;
    int first = last - (nodes - 1) * stride;
    Subdivision toTable = new Subdivision(nodes, stride);
    double[][] columns = new double[nodes][multipoles.length];
    for (int row = 0; row < multipoles.length; row++) {
      double[] all = BModeTable.weights(multipoles[row]);
      double[] weights =
          toTable.gather(Vectors.of(toTable.size(), j -> first + j < 0 ? 0 : all[first + j]));
      for (int j = 0; j < nodes; j++) {
        columns[j][row] = weights[j];
      }
    }
    double[] hz =
        Vectors.of(
            (nodes - 1) * parts + 1, i -> BModeTable.hz(first + (double) i * stride / parts));
    return new TensorKernel(
        hz,
        parts > 1 ? Optional.of(new Subdivision(nodes, parts)) : Optional.empty(),
        List.of(columns));
  }

  /** The kernel for the multipoles at some indices. */
  TensorKernel select(int[] rows) {
    return new TensorKernel(
        hz, finer, columns.stream().map(column -> Vectors.select(column, rows)).toList());
  }

  /**
   * A function for one thread, which writes the C_ℓ of its first array, P_t at the modes, to its
   * second.
   */
  BiConsumer<double[], double[]> evaluator() {
    if (finer.isEmpty()) {
      return (power, out) -> ArrayMath.combine(power, columns, out);
    }
    Subdivision modes = finer.get();
    double[] means = new double[columns.size()];
    return (power, out) -> {
      modes.average(power, means);
      ArrayMath.combine(means, columns, out);
    };
  }

  /**
   * The C_ℓ in µK² of P_t at the modes. Far from a feature, its interpolation's ripple counts as 0.
   */
  double[] angularPower(double[] power) {
    double[] out = new double[columns.get(0).length];
    evaluator().accept(power, out);
    return Vectors.map(out, value -> Math.max(0, value));
  }
}
