package org.relicmc.inference.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The score and the observed information, −∂²ln L, of a likelihood that gives only its values. At
 * the maximum of noise-free data the observed information is the Fisher matrix.
 *
 * <p>The differences are taken twice: along the coordinates, and then along the principal axes that
 * this finds, each a small fraction of its own σ long. On a thin ridge the first pass alone would
 * lose the soft directions in the error of the stiff ones.
 */
final class FiniteDifferences implements Curvature {
  /** The step, in σ. Its square is both the relative error and the change in ln L. */
  private static final double STEP = 0.01;

  /** The longest step, as a fraction of the prior's standard deviation. */
  private static final double LONGEST = 0.01;

  /** A second difference below this fraction of |ln L| is rounding, and counts as 0. */
  private static final double ROUNDING = 1e-14;

  private final LogLikelihood likelihood;

  FiniteDifferences(LogLikelihood likelihood) {
    this.likelihood = likelihood;
  }

  @Override
  public double at(double[] values) {
    return likelihood.at(values);
  }

  @Override
  public void addDerivatives(
      List<FreeParameter> free, double[] values, double[] score, double[][] fisher) {
    int d = free.size();
    double[] longest =
        Vectors.of(d, a -> LONGEST * free.get(a).priorSigma(free.get(a).logarithmic()));
    LogLikelihood displaced =
        LogLikelihood.over(
            offsets ->
                likelihood.expect(
                    offsets.stream().map(offset -> moved(free, values, offset, longest)).toList()),
            offset -> at(moved(free, values, offset, longest)));
    Stencil first = new Stencil(displaced, Matrices.of(d, (a, b) -> a == b ? 1 : 0));
    double[][] rough = first.information();
    Stencil second = d == 1 ? first : new Stencil(displaced, Eigensystem.of(rough).vectors());
    double[] gradient = second.gradient();
    double[][] information = second.information();
    for (int a = 0; a < d; a++) {
      score[a] += gradient[a] / longest[a];
      for (int b = 0; b < d; b++) {
        // Turning the axes leaks rounding into a coordinate on which ln L does not depend.
        fisher[a][b] +=
            rough[a][a] > 0 && rough[b][b] > 0 ? information[a][b] / (longest[a] * longest[b]) : 0;
      }
    }
  }

  /** The values with each free parameter's coordinate moved by an offset, which is in some unit. */
  private static double[] moved(
      List<FreeParameter> free, double[] values, double[] offset, double[] unit) {
    double[] moved = values.clone();
    for (int a = 0; a < offset.length; a++) {
      FreeParameter p = free.get(a);
      moved[p.index()] = p.value(p.coordinate(values[p.index()]) + offset[a] * unit[a]);
    }
    return moved;
  }

  /** Central differences about 0 along orthonormal axes, with steps of at most 1. */
  private static final class Stencil {
    private final LogLikelihood function;
    private final double[][] axes;
    private final double[] steps;

    /** Where the differences are centred: 0, or a step away where ln L ends on the other side. */
    private final double[] centre;

    Stencil(LogLikelihood function, double[][] axes) {
      this.function = function;
      this.axes = axes;
      this.steps = Vectors.filled(axes.length, 1);
      this.centre = new double[axes.length];
      for (int k = 0; k < axes.length; k++) {
        fitStep(k);
      }
    }

    /** The function at so many steps along two axes. */
    private double at(int j, double alongJ, int k, double alongK) {
      return function.at(point(j, alongJ, k, alongK));
    }

    /**
     * Announces the points at some fractions of a step along each axis, and along each two if
     * crossed.
     */
    private void expect(boolean crossed, double... fractions) {
      List<double[]> points = new ArrayList<>();
      for (int j = 0; j < steps.length; j++) {
        for (double h : fractions) {
          points.add(point(j, h, j, 0));
          for (int k = 0; crossed && k < j; k++) {
            points.addAll(List.of(point(j, h, k, h), point(j, h, k, -h)));
          }
        }
      }
      function.expect(points);
    }

    private double[] point(int j, double alongJ, int k, double alongK) {
      double[] point = Vectors.of(centre.length, a -> centre[a] + alongJ * steps[j] * axes[j][a]);
      Arrays.setAll(point, a -> point[a] + alongK * steps[k] * axes[k][a]);
      return point;
    }

    private void fitStep(int k) {
      double middle = at(k, 0, k, 0);
      for (int attempt = 0; attempt < 30; attempt++) {
        double up = at(k, 1, k, 0);
        double down = at(k, -1, k, 0);
        boolean inside = Double.isFinite(up + down);
        double side = Double.isFinite(up) ? 1 : -1;
        double near = side > 0 ? up : down;
        double bend =
            Math.abs(inside ? up + down - 2 * middle : middle + at(k, 2 * side, k, 0) - 2 * near);
        if (bend < 4 * Math.max(STEP * STEP, 1e6 * ROUNDING * Math.abs(middle))) {
          ArrayMath.addScaled(inside ? 0 : 2 * side * steps[k], axes[k], centre);
          return;
        }
        steps[k] *= Double.isFinite(bend) ? Math.max(1e-3, STEP / Math.sqrt(bend)) : 0.1;
      }
    }

    /** Half steps are mixed in, which cancels the error of third order. */
    double[] gradient() {
      double[] slopes = new double[steps.length];
      expect(false, 0.5, -0.5, 1, -1);
      for (int k = 0; k < steps.length; k++) {
        double half = at(k, 0.5, k, 0) - at(k, -0.5, k, 0);
        slopes[k] = (8 * half - at(k, 1, k, 0) + at(k, -1, k, 0)) / (6 * steps[k]);
      }
      double[] gradient = ArrayMath.combine(slopes, List.of(axes));
      if (ArrayMath.dot(centre, centre) > 0) {
        ArrayMath.addScaled(1, Matrices.times(information(), centre), gradient);
      }
      return gradient;
    }

    /** The second differences, negated, over some fraction of each step. */
    private double[][] falls(double h) {
      double middle = at(0, 0, 0, 0);
      expect(true, h, -h);
      double[][] falls = new double[steps.length][steps.length];
      for (int j = 0; j < steps.length; j++) {
        falls[j][j] = 2 * middle - at(j, h, j, 0) - at(j, -h, j, 0);
        for (int k = 0; k < j; k++) {
          falls[j][k] = (at(j, h, k, -h) + at(j, -h, k, h) - at(j, h, k, h) - at(j, -h, k, -h)) / 4;
          falls[k][j] = falls[j][k];
        }
      }
      return falls;
    }

    /** Minus the Hessian. Away from a peak its eigenvalues may be negative, and lose their sign. */
    double[][] information() {
      int d = steps.length;
      double[][] whole = falls(1);
      double[][] half = falls(0.5);
      // Mixing the two cancels the error of fourth order, which a bent ridge would show as
      // curvature.
      double noise = Math.max(ROUNDING * Math.abs(at(0, 0, 0, 0)), 1e-2 * Math.pow(STEP, 4));
      double[][] mixed = Matrices.of(d, (j, k) -> (16 * half[j][k] - whole[j][k]) / 3);
      double[][] falls = Matrices.of(d, (j, k) -> Math.abs(mixed[j][k]) <= noise ? 0 : mixed[j][k]);
      if (!Matrices.isFinite(falls)) {
        return new double[d][d];
      }
      Eigensystem principal = Eigensystem.of(falls);

      double[][] information = new double[d][d];
      for (int m = 0; m < d; m++) {
        double size = Math.abs(principal.values()[m]);
        double[] inSteps = principal.vectors()[m];
        double[] direction =
            ArrayMath.combine(Vectors.of(d, k -> inSteps[k] / steps[k]), List.of(axes));
        for (int a = 0; a < d && size > noise; a++) {
          ArrayMath.addScaled(size * direction[a], direction, information[a]);
        }
      }
      return information;
    }
  }
}
