package org.relicmc.signal.user;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.CurveFamily;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.CubicSpline;
import org.relicmc.numerics.Intervals;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.ScaledShape;

/**
 * ln Ω of a family of tables at fixed frequencies, for one thread. It sums over the corners of the
 * cell that holds the parameters: ln Ω there and, for a spline, its slopes, with Hermite's weights.
 * A set of axes is the bits of an int. Bit p of a corner is set at the upper end of axis p.
 */
final class FamilyShape implements ScaledShape.Shape {
  /** The most values of ln Ω and of its slopes that are kept from one cell to the next. */
  private static final int MOST_KEPT = 1 << 21;

  /** The points of {@link Rule#POLYNOMIAL} along an axis, and the most over all the axes. */
  private static final int STENCIL = 6;

  private static final int MOST_TERMS = 10_000;

  /** How ln Ω is interpolated along each parameter. */
  enum Rule {
    LINEAR,
    CUBIC,
    /** The polynomial through the nearest points, which checks a spline. */
    POLYNOMIAL
  }

  private final CurveFamily family;
  private final List<Parameter> parameters;
  private final double toOmega;
  private final Rule rule;
  private final IntPredicate centred;
  private final double[] hz;
  private final int dimension;
  private final double[] fractions;
  private final double[] widths;
  private final int[] cell;

  /** The step in the index of a curve along each axis. */
  private final int[] strides;

  /** For each set of axes that is in use, the mixed derivative along them at each grid point. */
  private final double[][][] known;

  private final int[] corners;
  private long kept;

  /**
   * The shape of a family whose values times {@code toOmega} are Ω.
   *
   * @param parameters the amplitude, and then one for each axis
   * @param centred the axes on which a value is moved to the middle of its cell
   */
  FamilyShape(
      CurveFamily family,
      List<Parameter> parameters,
      double toOmega,
      Rule rule,
      IntPredicate centred,
      double[] hz) {
    this.family = family;
    this.parameters = parameters;
    this.toOmega = toOmega;
    this.rule = rule;
    this.centred = centred;
    this.hz = hz;
    this.dimension = family.axes().size();
    this.fractions = new double[dimension];
    this.widths = new double[dimension];
    this.cell = new int[dimension];
    this.strides = new int[dimension];
    for (int p = dimension - 1, stride = 1; p >= 0; stride *= family.axes().get(p--).length) {
      strides[p] = stride;
    }
    this.corners = new int[1 << dimension];
    this.known = new double[rule == Rule.LINEAR ? 1 : corners.length][family.curves().size()][];
  }

  @Override
  public void log(double[] values, double[] out) {
    if (!locate(values)) {
      Arrays.fill(out, Double.NaN);
      return;
    }
    sum(-1, out);
    if (rule == Rule.POLYNOMIAL) {
      double[] polynomial = new double[out.length];
      addPolynomial(0, 0, 1, polynomial);
      Arrays.setAll(out, i -> Double.isFinite(polynomial[i]) ? polynomial[i] : out[i]);
    }
  }

  @Override
  public void logDerivative(double[] values, int index, double[] out) {
    if (index > 0 && locate(values)) {
      sum(index - 1, out);
    } else {
      Arrays.fill(out, 0);
    }
  }

  /** Returns whether the values are on the grid. */
  private boolean locate(double[] values) {
    int before = corners[0];
    for (int p = 0; p < dimension; p++) {
      double[] axis = family.axes().get(p);
      if (!parameters.get(p + 1).allows(values[p + 1])) {
        return false;
      }
      cell[p] = Intervals.holding(axis, values[p + 1]);
      widths[p] = axis[cell[p] + 1] - axis[cell[p]];
      fractions[p] =
          centred.test(p)
              ? 0.5
              : Math.max(0, Math.min(1, (values[p + 1] - axis[cell[p]]) / widths[p]));
    }
    Arrays.fill(corners, 0);
    for (int corner = 0; corner < corners.length; corner++) {
      for (int p = 0; p < dimension; p++) {
        corners[corner] += strides[p] * (cell[p] + (corner >> p & 1));
      }
    }
    // A spline needs every curve for one cell, so it keeps them: that costs no more than the table.
    long least = rule == Rule.LINEAR ? 2L * corners.length : (long) known.length * known[0].length;
    if (corners[0] != before && kept > Math.max(MOST_KEPT, least * hz.length)) {
      Arrays.fill(known[0], null);
      kept = 0;
    }
    return true;
  }

  /** The derivative of ln Ω once along each of a set of axes, at a grid point. */
  private double[] derivative(int axes, int point) {
    if (known[axes][point] == null && axes == 0) {
      kept += hz.length;
      known[0][point] = Vectors.map(hz, f -> Math.log(toOmega * family.curves().get(point).at(f)));
    } else if (known[axes][point] == null) {
      int p = Integer.numberOfTrailingZeros(axes);
      double[] axis = family.axes().get(p);
      int first = point - point / strides[p] % axis.length * strides[p];
      double[][] line = new double[axis.length][];
      Arrays.setAll(line, k -> derivative(axes ^ (1 << p), first + k * strides[p]));
      double[][] slopes = slopes(axis, line);
      IntStream.range(0, axis.length).forEach(k -> known[axes][first + k * strides[p]] = slopes[k]);
    }
    return known[axes][point];
  }

  /** At each frequency, the slopes of a spline through each run of finite values; else NaN. */
  private double[][] slopes(double[] axis, double[][] line) {
    double[][] slopes = new double[axis.length][];
    Arrays.setAll(slopes, k -> Vectors.filled(hz.length, Double.NaN));
    double[] values = new double[axis.length];
    for (int i = 0; i < hz.length; i++) {
      for (int from = 0, to = 0; to <= axis.length; to++) {
        if (to < axis.length && Double.isFinite(line[to][i])) {
          values[to] = line[to][i];
          continue;
        } else if (to - from > 1) {
          double[] run =
              CubicSpline.slopes(
                  Arrays.copyOfRange(axis, from, to), Arrays.copyOfRange(values, from, to));
          for (int k = from; k < to; k++) {
            slopes[k][i] = run[k - from];
          }
        }
        from = to + 1;
      }
    }
    return slopes;
  }

  /** A corner's linear weight, or with an axis that is not −1 its derivative along that. */
  private double weight(int corner, int along) {
    double weight = 1;
    for (int p = 0; p < dimension; p++) {
      boolean upper = (corner >> p & 1) == 1;
      weight *= p == along ? (upper ? 1 : -1) / widths[p] : upper ? fractions[p] : 1 - fractions[p];
    }
    return weight;
  }

  /**
   * Hermite's weight of a corner's derivative along a set of axes. With {@code along} not −1, it is
   * that weight's derivative along this axis.
   */
  private double hermite(int corner, int axes, int along) {
    double weight = 1;
    for (int p = 0; p < dimension; p++) {
      boolean upper = (corner >> p & 1) == 1;
      double t = upper ? 1 - fractions[p] : fractions[p];
      double step = upper ? -widths[p] : widths[p];
      if ((axes >> p & 1) == 1) {
        weight *= (1 - t) * (p == along ? 1 - 3 * t : step * t * (1 - t));
      } else {
        weight *= (1 - t) * (p == along ? -6 * t / step : (1 + 2 * t) * (1 - t));
      }
    }
    return weight;
  }

  private void sum(int along, double[] out) {
    Arrays.fill(out, 0);
    for (int axes = 0; axes < known.length; axes++) {
      for (int corner = 0; corner < corners.length; corner++) {
        double weight = rule == Rule.LINEAR ? weight(corner, along) : hermite(corner, axes, along);
        ArrayMath.addScaled(weight, derivative(axes, corners[corner]), out);
      }
    }
    for (int i = 0; i < out.length; i++) {
      if (!Double.isFinite(out[i])) {
        double omega = linear(-1, i);
        out[i] = along < 0 ? Math.log(omega) : omega > 0 ? linear(along, i) / omega : 0;
      }
    }
  }

  private double linear(int along, int i) {
    double sum = 0;
    for (int corner = 0; corner < corners.length; corner++) {
      sum += weight(corner, along) * Math.exp(derivative(0, corners[corner])[i]);
    }
    return sum;
  }

  /**
   * Adds Lagrange's terms along the axes from p on. A spline through three or four points is their
   * polynomial, so there one point fewer is taken.
   */
  private void addPolynomial(int p, int point, double weight, double[] sum) {
    if (p == dimension) {
      ArrayMath.addScaled(weight, derivative(0, point), sum);
      return;
    }
    double[] axis = family.axes().get(p);
    int most = Math.min(STENCIL, (int) Math.pow(MOST_TERMS, 1.0 / dimension));
    int count = Math.min(most, axis.length > 4 ? axis.length : Math.max(2, axis.length - 1));
    int first = Math.max(0, Math.min(axis.length - count, cell[p] + 1 - count / 2));
    double x = axis[cell[p]] + fractions[p] * widths[p];
    for (int k = first; k < first + count; k++) {
      double factor = weight;
      for (int j = first; j < first + count; j++) {
        factor *= j == k ? 1 : (x - axis[j]) / (axis[k] - axis[j]);
      }
      addPolynomial(p + 1, point + k * strides[p], factor, sum);
    }
  }
}
