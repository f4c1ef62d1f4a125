package org.relicmc.inference.fisher;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The likelihood as a function of the coordinates, within a box.
 *
 * @param scale how far each coordinate may be expected to move
 */
record Landscape(ParameterSpace space, List<Curvature> terms, Bounds box, double[] scale) {
  /** The score and the Fisher matrix at a point. */
  record Slope(double[] x, double[] score, double[][] information) {}

  double logLikelihood(double[] x) {
    double[] values = space.values(x);
    double sum = 0;
    for (Curvature term : terms) {
      sum += term.at(values);
    }
    return sum;
  }

  Slope slope(double[] x) {
    int d = x.length;
    double[] values = space.values(x);
    double[] score = new double[d];
    double[][] information = new double[d][d];
    terms.forEach(term -> term.addDerivatives(space.free(), values, score, information));
    boolean finite = Arrays.stream(information).allMatch(row -> Double.isFinite(Vectors.sum(row)));
    return new Slope(x, score, finite ? information : new double[d][d]);
  }

  boolean logarithmic(int index) {
    return space.free().get(index).logarithmic();
  }

  /** The greatest size of an entry that is a logarithm. */
  double longestLogarithm(double[] x) {
    return Vectors.max(Vectors.of(x.length, a -> logarithmic(a) ? Math.abs(x[a]) : 0));
  }

  /** The nearest point in the box. One that misses a face only by rounding is put on it. */
  double[] clamp(double[] x) {
    return Vectors.of(
        x.length,
        a -> {
          double rounding = 1e-12 * scale[a];
          return x[a] < box.lower()[a] + rounding
              ? box.lower()[a]
              : x[a] > box.upper()[a] - rounding ? box.upper()[a] : x[a];
        });
  }

  /** The part of the box near a point, along the coordinates that the data there depend on. */
  Landscape near(Slope slope) {
    double[] x = slope.x();
    double[] reach =
        Vectors.of(
            x.length,
            a ->
                slope.information()[a][a] * scale[a] * scale[a] < 1
                    ? Double.POSITIVE_INFINITY
                    : Math.max(scale[a] / 3, logarithmic(a) ? 1 : 0));
    return new Landscape(
        space,
        terms,
        new Bounds(
            Vectors.of(x.length, a -> Math.max(box.lower()[a], x[a] - reach[a])),
            Vectors.of(x.length, a -> Math.min(box.upper()[a], x[a] + reach[a]))),
        scale);
  }

  /** The best step in the coordinates, for a quadratic model with this matrix. */
  double[] step(Slope slope, double[][] matrix) {
    return BoxQuadratic.solve(matrix, slope.score(), room(slope.x(), false));
  }

  /** The Newton step in the parameters' own units, as a share of each one that has a logarithm. */
  double[] linearStep(Slope slope) {
    return BoxQuadratic.solve(slope.information(), slope.score(), room(slope.x(), true));
  }

  private Bounds room(double[] x, boolean linear) {
    UnaryOperator<double[]> distance =
        face ->
            Vectors.of(
                x.length,
                a -> linear && logarithmic(a) ? Math.expm1(face[a] - x[a]) : face[a] - x[a]);
    return new Bounds(distance.apply(box.lower()), distance.apply(box.upper()));
  }

  double[] moved(double[] x, double[] step, double fraction) {
    return clamp(Vectors.of(x.length, a -> x[a] + fraction * step[a]));
  }

  /** Where a share of a {@link #linearStep} ends. */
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
