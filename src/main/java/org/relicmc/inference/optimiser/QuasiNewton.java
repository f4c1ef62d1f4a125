package org.relicmc.inference.optimiser;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * A quadratic model from values alone: BFGS on a set of conjugate directions, each rescaled by its
 * own second difference (Coope 1987, J. Austral. Math. Soc. B 31, 122). It takes differences on
 * both sides of a point, so the maximum must lie inside the box.
 */
public final class QuasiNewton implements QuadraticModel {

  /** The step of the differences, in σ. */
  private static final double STEP = 0.02;

  private final Objective objective;

  /** Each is one σ long, and the sum of their outer products is the inverse Hessian. */
  private final double[][] directions;

  /** The objective's slope along each direction. */
  private final double[] slopes;

  private double[] centre = new double[0];

  public QuasiNewton(Objective objective) {
    double[] scale = objective.scale();
    this.objective = objective;
    this.directions = Matrices.of(scale.length, (a, b) -> a == b ? 0.01 * scale[a] : 0);
    this.slopes = new double[scale.length];
  }

  @Override
  public double centreOn(Step here) {
    centre = here.end();
    double[] taken = Vectors.map(slopes, slope -> slope * here.fraction());
    double[] before = slopes.clone();
    for (int round = 0; round < 6 && Double.isFinite(here.value()); round++) {
      List<double[]> stencil = new ArrayList<>();
      for (double[] direction : directions) {
        stencil.add(objective.moved(centre, direction, STEP));
        stencil.add(objective.moved(centre, direction, -STEP));
      }
      objective.expect(stencil);
      double[] factors = Vectors.of(slopes.length, k -> rescale(k, here.value()));
      if (round == 0) {
        update(
            Vectors.of(slopes.length, k -> taken[k] / factors[k]),
            Vectors.of(slopes.length, k -> before[k] * factors[k] - slopes[k]));
      }
      // Along a direction that is still far too short, any slope looks like none.
      if (Vectors.max(factors) < 3 || ArrayMath.dot(slopes, slopes) >= Optimiser.ROUGH) {
        break;
      }
    }
    return ArrayMath.dot(slopes, slopes);
  }

  /** Stretches a direction towards one σ, measures its slope, and returns the factor. */
  private double rescale(int k, double value) {
    double[] direction = directions[k];
    double factor = 0.1;
    slopes[k] = 0;
    for (double step = STEP; step > 1e-4 * STEP; step /= 8) {
      double up = objective.at(objective.moved(centre, direction, step));
      double down = objective.at(objective.moved(centre, direction, -step));
      if (Double.isFinite(up + down)) {
        double curvature = Math.abs(2 * value - up - down) / (step * step);
        factor = Math.min(Math.min(10, 1 / inScales(direction)), 1 / Math.sqrt(curvature));
        slopes[k] = factor * (up - down) / (2 * step);
        break;
      }
    }
    directions[k] = Vectors.times(factor, direction);
    return factor;
  }

  /** The longest component of a vector, in units of the objective's scales. */
  private double inScales(double[] vector) {
    return Vectors.max(Vectors.of(vector.length, a -> Math.abs(vector[a]) / objective.scale()[a]));
  }

  /** The BFGS update in product form, from a step and the fall in the slopes over it. */
  private void update(double[] taken, double[] fall) {
    double curvature = ArrayMath.dot(taken, fall);
    double squared = ArrayMath.dot(taken, taken);
    if (curvature > 1e-3 * Math.sqrt(squared * ArrayMath.dot(fall, fall))) {
      double[] step = ArrayMath.combine(taken, Arrays.asList(directions));
      double along = ArrayMath.dot(taken, slopes);
      for (int k = 0; k < slopes.length; k++) {
        double weight = taken[k] / Math.sqrt(curvature * squared) - fall[k] / curvature;
        ArrayMath.addScaled(weight, step, directions[k]);
        slopes[k] += weight * along;
      }
    }
  }

  @Override
  public Newton newton() {
    double[] step = ArrayMath.combine(slopes, Arrays.asList(directions));
    Bounds box = objective.box();
    double[] toFace =
        Vectors.of(
            step.length,
            a -> Math.abs(((step[a] > 0 ? box.upper() : box.lower())[a] - centre[a]) / step[a]));
    // From far away the step has the right direction at best, and would overshoot any basin.
    double fraction = Math.min(1, Math.min(0.3 * Vectors.min(toFace), 4 / inScales(step)));
    return new Newton(objective, step, ArrayMath.dot(slopes, slopes), fraction);
  }

  /** The inverse of the model's curvature: the covariance of the Gaussian that it describes. */
  public double[][] covariance() {
    return Matrices.sumOfOuterProducts(directions);
  }
}
