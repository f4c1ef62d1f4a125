package org.relicmc.inference.fisher;

import java.util.List;
import java.util.function.UnaryOperator;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.optimiser.Objective;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The likelihood as a function of the coordinates, within a box.
 *
 * @param scale how far each coordinate may be expected to move
 */
record LikelihoodSurface(ParameterSpace space, List<Curvature> terms, Bounds box, double[] scale)
    implements Objective {
  /** The score and the Fisher matrix at a point. */
  record Derivatives(double[] x, double[] score, double[][] information) {}

  @Override
  public double at(double[] x) {
    double[] values = space.values(x);
    double sum = 0;
    for (Curvature term : terms) {
      sum += term.at(values);
    }
    return sum;
  }

  Derivatives derivatives(double[] x) {
    int d = x.length;
    double[] values = space.values(x);
    double[] score = new double[d];
    double[][] information = new double[d][d];
    terms.forEach(term -> term.addDerivatives(space.free(), values, score, information));
    boolean finite = Matrices.isFinite(information);
    return new Derivatives(x, score, finite ? information : new double[d][d]);
  }

  double[] score(double[] x) {
    double[] values = space.values(x);
    double[] score = new double[x.length];
    terms.forEach(term -> term.addScore(space.free(), values, score));
    return score;
  }

  boolean logarithmic(int index) {
    return space.free().get(index).logarithmic();
  }

  /** The greatest size of an entry that is a logarithm. */
  double longestLogarithm(double[] x) {
    return Vectors.max(Vectors.of(x.length, a -> logarithmic(a) ? Math.abs(x[a]) : 0));
  }

  /** The part of the box near a point, along the coordinates that the data there depend on. */
  LikelihoodSurface near(Derivatives local) {
    double[] x = local.x();
    double[] reach =
        Vectors.of(
            x.length,
            a ->
                local.information()[a][a] * scale[a] * scale[a] < 1
                    ? Double.POSITIVE_INFINITY
                    : Math.max(scale[a] / 3, logarithmic(a) ? 1 : 0));
    return new LikelihoodSurface(
        space,
        terms,
        new Bounds(
            Vectors.of(x.length, a -> Math.max(box.lower()[a], x[a] - reach[a])),
            Vectors.of(x.length, a -> Math.min(box.upper()[a], x[a] + reach[a]))),
        scale);
  }

  /** The best step in the coordinates, for a quadratic model with this matrix. */
  double[] step(Derivatives local, double[][] matrix) {
    return BoxQuadratic.solve(matrix, local.score(), room(local.x(), false));
  }

  /** Twice the gain that a quadratic model with this matrix promises within the box. */
  double decrement(Derivatives local, double[][] matrix) {
    return BoxQuadratic.decrement(matrix, local.score(), step(local, matrix));
  }

  /** The Newton step in the parameters' values; a relative change where the coordinate is a log. */
  double[] linearStep(Derivatives local) {
    return BoxQuadratic.solve(local.information(), local.score(), room(local.x(), true));
  }

  private Bounds room(double[] x, boolean linear) {
    UnaryOperator<double[]> distance =
        face ->
            Vectors.of(
                x.length,
                a -> linear && logarithmic(a) ? Math.expm1(face[a] - x[a]) : face[a] - x[a]);
    return new Bounds(distance.apply(box.lower()), distance.apply(box.upper()));
  }

  /** Where a fraction of a {@link #linearStep} ends. */
  double[] movedLinearly(double[] x, double[] step, double fraction) {
    double[] least = room(x, true).lower();
    return clamp(
        Vectors.of(
            x.length,
            a ->
                !logarithmic(a)
                    ? x[a] + fraction * step[a]
                    : fraction * step[a] <= least[a]
                        ? box.lower()[a]
                        : x[a] + Math.log1p(fraction * step[a])));
  }

  /** A matrix with a prior of this weight and of the width of each scale added. */
  double[][] damped(double[][] matrix, double weight) {
    return Matrices.of(
        scale.length, (a, b) -> matrix[a][b] + (a == b ? weight / (scale[a] * scale[a]) : 0));
  }
}
