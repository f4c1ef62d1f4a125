package org.relicmc.inference.search;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * A climb to a local maximum that needs no derivatives: BFGS on a set of conjugate directions, each
 * rescaled by its own second difference (Coope 1987, J. Austral. Math. Soc. B 31, 122). A
 * logarithmic barrier keeps it inside the bounds, and gives a flat ridge one summit.
 */
final class Ascent {
  /** The step of the differences, in standard deviations. */
  private static final double STEP = 0.02;

  /** The squared length, in standard deviations, of a step that counts as no step. */
  private static final double ARRIVED = 2e-3;

  private final ToDoubleFunction<double[]> density;
  private final Bounds bounds;
  private final double[] priorSigma;

  /** Each is a standard deviation long, and the sum of their squares is the inverse Hessian. */
  private final double[][] directions;

  private double[] point;
  private double value;

  /** Where a climb ended, and the Gaussian that fits there. */
  record Summit(double[] point, Ellipsoid shape) {}

  Ascent(ToDoubleFunction<double[]> density, Bounds bounds, double[] priorSigma, double[] start) {
    this.density = density;
    this.bounds = bounds;
    this.priorSigma = priorSigma;
    this.point = start;
    this.directions = Matrices.of(start.length, (a, b) -> a == b ? 0.01 * priorSigma[a] : 0);
    this.value = at(start);
  }

  private double at(double[] x) {
    double barrier = 0;
    for (int a = 0; a < x.length; a++) {
      barrier +=
          Math.log(
              Math.min(1, (x[a] - bounds.lower()[a]) / (4 * priorSigma[a]))
                  * Math.min(1, (bounds.upper()[a] - x[a]) / (4 * priorSigma[a])));
    }
    return bounds.contain(x) ? barrier + density.applyAsDouble(x) : Double.NEGATIVE_INFINITY;
  }

  private double[] moved(double[] direction, double length) {
    double[] x = point.clone();
    ArrayMath.addScaled(length, direction, x);
    return x;
  }

  /** Climbs; nothing comes of it if it reaches a place that is already known. */
  Optional<Summit> run(Predicate<double[]> known) {
    int d = point.length;
    double[] slopes = new double[d];
    double[] taken = new double[d];
    double[] before = new double[d];
    for (int iteration = 0; iteration < 60 + 8 * d && Double.isFinite(value); iteration++) {
      double[] scales = new double[d];
      for (int k = 0; k < d; k++) {
        differentiate(k, slopes, scales);
      }
      for (int k = 0; k < d; k++) {
        stretch(k, scales[k]);
        slopes[k] *= scales[k];
        before[k] *= scales[k];
        taken[k] /= scales[k];
      }
      update(taken, before, slopes);
      double gain = ArrayMath.dot(slopes, slopes);
      boolean scaled = Vectors.max(scales) < 3;
      double length = gain > ARRIVED ? lineSearch(combine(slopes), gain) : 0;
      if (known.test(point)) {
        return Optional.empty();
      } else if (length == 0 && (scaled || iteration > 4)) {
        break;
      }
      before = slopes.clone();
      taken = Vectors.map(slopes, slope -> length * slope);
    }
    return Double.isFinite(value)
        ? shape().map(shape -> new Summit(point, shape))
        : Optional.empty();
  }

  /** The slope along a direction, and the factor that would make it a standard deviation long. */
  private void differentiate(int k, double[] slopes, double[] scales) {
    slopes[k] = 0;
    scales[k] = 0.1;
    for (double step = STEP; step > 1e-4 * STEP; step /= 8) {
      double up = at(moved(directions[k], step));
      double down = at(moved(directions[k], -step));
      if (Double.isFinite(up + down)) {
        double curvature = Math.abs(2 * value - up - down) / (step * step);
        slopes[k] = (up - down) / (2 * step);
        scales[k] = Math.min(Math.min(10, room(k)), 1 / Math.sqrt(curvature));
        return;
      }
    }
  }

  /** By how much a direction can grow before it is wider than the prior. */
  private double room(int k) {
    return 1
        / Vectors.max(Vectors.of(point.length, a -> Math.abs(directions[k][a]) / priorSigma[a]));
  }

  private void stretch(int k, double factor) {
    directions[k] = Vectors.map(directions[k], component -> factor * component);
  }

  private double[] combine(double[] coefficients) {
    return ArrayMath.combine(coefficients, Arrays.asList(directions));
  }

  /** The BFGS update in product form, for the last step; the slopes follow the directions. */
  private void update(double[] taken, double[] before, double[] slopes) {
    double[] change = Vectors.of(slopes.length, k -> before[k] - slopes[k]);
    double curvature = ArrayMath.dot(taken, change);
    double squared = ArrayMath.dot(taken, taken);
    if (curvature > 1e-3 * Math.sqrt(squared * ArrayMath.dot(change, change))) {
      double[] step = combine(taken);
      double along = ArrayMath.dot(taken, slopes);
      for (int k = 0; k < slopes.length; k++) {
        double share = taken[k] / Math.sqrt(curvature * squared) - change[k] / curvature;
        ArrayMath.addScaled(share, step, directions[k]);
        slopes[k] += share * along;
      }
    }
  }

  /** Moves along a step as far as gains, and returns the share of it that was taken. */
  private double lineSearch(double[] step, double gain) {
    for (double length = 1; length > 1e-9; length *= 0.3) {
      double reached = at(moved(step, length));
      if (reached > value + 1e-4 * length * gain) {
        // Nearly the whole of the linear gain means that the top is still far.
        double longer = length == 1 && reached - value > 0.7 * gain ? at(moved(step, 3)) : reached;
        double taken = longer > reached ? 3 : length;
        value = Math.max(reached, longer);
        point = moved(step, taken);
        return taken;
      }
    }
    return 0;
  }

  /**
   * The Gaussian from differences a standard deviation long. Along a curved ridge that is shorter
   * than the Hessian says, so that draws from it stay on the ridge.
   */
  private Optional<Ellipsoid> shape() {
    int d = point.length;
    IntStream.range(0, d).forEach(this::fit);
    double[][] hessian = new double[d][d];
    for (int j = 0; j < d; j++) {
      for (int k = 0; k <= j; k++) {
        hessian[j][k] = fall(j, k);
      }
    }
    Eigensystem axes =
        Eigensystem.of(
            Matrices.of(
                d,
                (j, k) ->
                    j == k
                        ? hessian[j][j] / 4
                        : (hessian[Math.max(j, k)][Math.min(j, k)]
                                - hessian[j][j] / 4
                                - hessian[k][k] / 4)
                            / 2));
    double[][] turned = Arrays.stream(axes.vectors()).map(this::combine).toArray(double[][]::new);
    System.arraycopy(turned, 0, directions, 0, d);
    IntStream.range(0, d).forEach(this::fit);
    return Ellipsoid.of(
        point,
        Matrices.of(
            d, (a, b) -> Vectors.sum(Vectors.of(d, k -> directions[k][a] * directions[k][b]))));
  }

  /** The second derivative, negated, along the sum of two directions. */
  private double fall(int j, int k) {
    double[] both = Vectors.of(point.length, a -> directions[j][a] + directions[k][a]);
    double fall = (2 * value - at(moved(both, 0.1)) - at(moved(both, -0.1))) / 0.01;
    return Double.isFinite(fall) ? fall : j == k ? 4 : 2;
  }

  /** Scales a direction so that the density falls by about a half along it. */
  private void fit(int k) {
    for (int attempt = 0; attempt < 12; attempt++) {
      double up = value - at(moved(directions[k], 1));
      double down = value - at(moved(directions[k], -1));
      // A constraint may wall off one side.
      double fall = Double.isFinite(up + down) ? up + down : 2 * Math.min(up, down);
      double factor =
          Math.min(room(k), Math.max(0.2, Math.min(3, Math.pow(Math.max(1e-9, fall), -0.4))));
      stretch(k, factor);
      if (Math.abs(factor - 1) < 0.05) {
        return;
      }
    }
  }
}
