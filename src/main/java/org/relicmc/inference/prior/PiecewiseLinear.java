package org.relicmc.inference.prior;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relicmc.numerics.Intervals;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * A density that is given at some points, is linear between them, and is zero beyond: bilby's
 * Interped.
 */
public final class PiecewiseLinear extends BoundedPrior {
  private final double[] points;
  private final double[] density;

  /** The mass below each point. */
  private final double[] below;

  private PiecewiseLinear(double[] points, double[] heights) {
    super(points[0], points[points.length - 1]);
    double[] mass = new double[points.length];
    Arrays.setAll(
        mass,
        i ->
            i == 0
                ? 0
                : mass[i - 1] + (points[i] - points[i - 1]) * (heights[i] + heights[i - 1]) / 2);
    double total = mass[mass.length - 1];
    if (!(total > 0 && Double.isFinite(total))) {
      throw new IllegalArgumentException("the density must have a finite area above 0");
    }
    this.points = points;
    this.density = Vectors.map(heights, height -> height / total);
    this.below = Vectors.map(mass, sum -> sum / total);
  }

  /**
   * The density that is proportional to some heights at ascending points. Its bounds leave out any
   * run of zeros at either end.
   *
   * @throws IllegalArgumentException with the cause, if they make no density
   */
  public static PiecewiseLinear of(double[] points, double[] heights) {
    if (points.length != heights.length || points.length < 2) {
      throw new IllegalArgumentException(
          "it needs two or more values, and a density for each; it has %s and %s"
              .formatted(points.length, heights.length));
    }
    for (int i = 0; i < points.length; i++) {
      if (!Double.isFinite(points[i]) || (i > 0 && points[i] <= points[i - 1])) {
        throw new IllegalArgumentException(
            "the values must be finite and ascend, unlike value %s, which is %s"
                .formatted(i + 1, Numbers.exact(points[i])));
      } else if (!(heights[i] >= 0 && Double.isFinite(heights[i]))) {
        throw new IllegalArgumentException(
            "a density is finite and not negative, unlike %s at %s; it must not be a logarithm"
                .formatted(Numbers.exact(heights[i]), Numbers.exact(points[i])));
      }
    }
    int[] positive = IntStream.range(0, points.length).filter(i -> heights[i] > 0).toArray();
    int from = positive.length == 0 ? 0 : Math.max(0, positive[0] - 1);
    int to =
        positive.length == 0
            ? points.length
            : Math.min(points.length, positive[positive.length - 1] + 2);
    return new PiecewiseLinear(
        Arrays.copyOfRange(points, from, to), Arrays.copyOfRange(heights, from, to));
  }

  /** This density cut off at two bounds, and renormalised. */
  public PiecewiseLinear within(double lower, double upper) {
    double from = Math.max(minimum, lower);
    double to = Math.min(maximum, upper);
    if (!(from < to)) {
      throw new IllegalArgumentException(
          "the density has no mass between its minimum and its maximum");
    }
    double[] kept =
        DoubleStream.concat(
                DoubleStream.of(from, to), Arrays.stream(points).filter(x -> x > from && x < to))
            .sorted()
            .toArray();
    return of(kept, Vectors.map(kept, this::at));
  }

  private double at(double value) {
    int i = Intervals.holding(points, value);
    double along = (value - points[i]) / (points[i + 1] - points[i]);
    return (1 - along) * density[i] + along * density[i + 1];
  }

  @Override
  public double logDensity(double value) {
    return value >= minimum && value <= maximum ? Math.log(at(value)) : Double.NEGATIVE_INFINITY;
  }

  /**
   * ln of the density with each corner rounded by a parabola, so that a fit can settle on a peak.
   *
   * @param reach how far from a corner the parabola extends, unless halfway to a neighbour is less
   */
  public double roundedLogDensity(double value, double reach) {
    if (!(value >= minimum && value <= maximum)) {
      return Double.NEGATIVE_INFINITY;
    }
    int i = Intervals.holding(points, value);
    int corner = value - points[i] < points[i + 1] - value ? i : i + 1;
    if (corner == 0 || corner == points.length - 1) {
      return logDensity(value);
    }
    double before = points[corner] - points[corner - 1];
    double after = points[corner + 1] - points[corner];
    double width = Math.min(reach, Math.min(before, after) / 2);
    double bend =
        (density[corner + 1] - density[corner]) / after
            - (density[corner] - density[corner - 1]) / before;
    double within = Math.max(0, width - Math.abs(value - points[corner]));
    return Math.log(at(value) + bend * within * within / (4 * width));
  }

  @Override
  public double quantile(double fraction) {
    int i = Intervals.holding(below, fraction);
    double width = points[i + 1] - points[i];
    double rest = (fraction - below[i]) / width;
    // The root of a quadratic, in the form that keeps its digits where the density is level.
    double root =
        Math.sqrt(Math.max(0, density[i] * density[i] + 2 * (density[i + 1] - density[i]) * rest));
    double along = rest > 0 ? 2 * rest / (density[i] + root) : 0;
    return fraction >= 1 ? maximum : Math.min(points[i + 1], points[i] + width * along);
  }

  @Override
  public Prior positivePart() {
    return minimum >= 0 ? this : within(0, maximum);
  }
}
