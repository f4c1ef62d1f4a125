package org.relicmc.inference.fisher;

import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/** Maximises g·s − s·M·s/2 over the steps s within a box that holds 0, by active sets. */
final class BoxQuadratic {
  private BoxQuadratic() {}

  /** The best step. Along any direction in which M vanishes it does not move. */
  static double[] solve(double[][] matrix, double[] gradient, Bounds box) {
    int d = gradient.length;
    double[] step = new double[d];
    boolean[] held = new boolean[d];
    for (int round = 0; round < 4 * d + 4; round++) {
      double[] move =
          new FisherMatrix(Matrices.of(d, (a, b) -> held[a] || held[b] ? 0 : matrix[a][b]))
              .solve(pull(matrix, gradient, step));
      double[] edge = Vectors.of(d, a -> move[a] > 0 ? box.upper()[a] : box.lower()[a]);
      double[] reach = Vectors.of(d, a -> move[a] == 0 ? 1 : (edge[a] - step[a]) / move[a]);
      int first = Vectors.indexOfMax(Vectors.map(reach, fraction -> -fraction));
      for (int a = 0; a < d; a++) {
        step[a] += Math.min(1, reach[first]) * move[a];
      }
      if (reach[first] < 1) {
        step[first] = edge[first];
        held[first] = true;
        continue;
      }
      double[] pull = pull(matrix, gradient, step);
      double[] inward =
          Vectors.of(
              d,
              a ->
                  held[a]
                      ? (step[a] == box.lower()[a] ? pull[a] : -pull[a]) / Math.sqrt(matrix[a][a])
                      : 0);
      if (!(Vectors.max(inward) > 1e-9)) {
        break;
      }
      held[Vectors.indexOfMax(inward)] = false;
    }
    return step;
  }

  private static double[] pull(double[][] matrix, double[] gradient, double[] step) {
    return Vectors.of(step.length, a -> gradient[a] - ArrayMath.dot(matrix[a], step));
  }

  /** Twice the gain of a step. For the best step with no box, it is the squared length in σ. */
  static double decrement(double[][] matrix, double[] gradient, double[] step) {
    return Math.abs(
        2 * ArrayMath.dot(gradient, step) - ArrayMath.dot(step, Matrices.times(matrix, step)));
  }
}
