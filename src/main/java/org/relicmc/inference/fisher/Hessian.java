package org.relicmc.inference.fisher;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * Minus the Hessian, with its eigenvalues made positive. Along a direction that the data hardly
 * measure, the noise bends the likelihood more than the Fisher matrix says. The differences of the
 * score are taken along directions of unit variance, so that the stiff ones hide no other.
 */
final class Hessian {
  private Hessian() {}

  static double[][] at(LikelihoodSurface surface, LikelihoodSurface.Derivatives local) {
    int d = local.x().length;
    double[] scale = surface.scale();
    // A coordinate that is pressed against a face stays there, so its curvature is of no concern.
    double[] pushed =
        surface.moved(
            local.x(), Vectors.of(d, a -> Math.signum(local.score()[a]) * scale[a]), 1e-6);
    Eigensystem fisher =
        Eigensystem.of(
            Matrices.scaled(
                Matrices.of(
                    d,
                    (a, b) ->
                        a == b || (pushed[a] != local.x()[a] && pushed[b] != local.x()[b])
                            ? local.information()[a][b]
                            : 0),
                scale));
    double[] root = Vectors.map(fisher.values(), value -> Math.sqrt(Math.max(0, value) + 1));
    double[][] directions = Matrices.of(d, (k, a) -> fisher.vectors()[k][a] * scale[a] / root[k]);
    double length = 1e-4;
    double[][] whitened = new double[d][];
    for (int k = 0; k < d; k++) {
      double[] direction = directions[k];
      double[] score = surface.score(Vectors.of(d, a -> local.x()[a] + length * direction[a]));
      whitened[k] =
          Matrices.times(directions, Vectors.of(d, a -> (local.score()[a] - score[a]) / length));
    }
    if (!Matrices.isFinite(whitened)) {
      return local.information();
    }
    IntPredicate pressed =
        k ->
            IntStream.range(0, d)
                .anyMatch(a -> pushed[a] == local.x()[a] && Math.abs(fisher.vectors()[k][a]) > 0.5);
    Eigensystem observed =
        Eigensystem.of(
            Matrices.of(
                d,
                (j, k) ->
                    j != k && (pressed.test(j) || pressed.test(k))
                        ? 0
                        : (whitened[j][k] + whitened[k][j]) / 2));
    double[][] factor =
        Matrices.of(
            d,
            (m, a) ->
                Math.sqrt(Math.abs(observed.values()[m]))
                    * Vectors.sum(
                        Vectors.of(
                            d, k -> observed.vectors()[m][k] * root[k] * fisher.vectors()[k][a]))
                    / scale[a]);
    return Matrices.sumOfOuterProducts(factor);
  }
}
