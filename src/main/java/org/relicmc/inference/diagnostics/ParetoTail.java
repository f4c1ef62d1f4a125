package org.relicmc.inference.diagnostics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * The shape k of the generalised Pareto distribution that fits the largest of some importance
 * weights (Vehtari et al. 2024, JMLR 25, 72; the estimator is that of Zhang and Stephens 2009,
 * Technometrics 51, 316). Weights have 1/k finite moments. Above 0.7 the proposal misses a part of
 * its target, and more draws hardly help.
 */
public final class ParetoTail {
  private ParetoTail() {}

  /** k; NaN when there are under 25 weights, or the largest are equal. */
  public static double shape(double[] logWeights) {
    double[] sorted = logWeights.clone();
    Arrays.sort(sorted);
    int n = (int) Math.min(sorted.length / 5.0, 3 * Math.sqrt(sorted.length));
    if (n < 5) {
      return Double.NaN;
    }
    double top = sorted[sorted.length - 1];
    int first = sorted.length - n;
    double[] excess =
        Vectors.of(n, i -> Math.exp(sorted[first + i] - top) - Math.exp(sorted[first - 1] - top));
    int points = 30 + (int) Math.sqrt(n);
    double quartile = excess[(int) (n / 4.0 + 0.5) - 1];
    double[] theta =
        Vectors.of(
            points, j -> 1 / excess[n - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile));
    DoubleUnaryOperator shape = t -> Vectors.mean(Vectors.map(excess, x -> Math.log1p(-t * x)));
    double[] shapes = Vectors.map(theta, shape);
    double[] profile =
        Vectors.of(points, j -> n * (Math.log(-theta[j] / shapes[j]) - shapes[j] - 1));
    double best = Vectors.max(profile);
    double[] weights = Vectors.map(profile, value -> Math.exp(value - best));
    // Ten more weights' worth of prior pull it towards a half.
    return (n * shape.applyAsDouble(ArrayMath.dot(theta, weights) / Vectors.sum(weights)) + 5)
        / (n + 10);
  }
}
