package org.relicmc.inference.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.relicmc.inference.density.Variable;
import org.relicmc.numerics.Vectors;

/**
 * A profile likelihood at some values of its parameter.
 *
 * @param parameter with the bounds and the axis of its prior
 * @param values ascending
 * @param maxima the highest at each value
 * @param best the highest of all within the prior
 */
public record ProfileCurve(
    Variable parameter, double[] values, List<Maximum> maxima, Maximum best) {
  /** The Δχ² that Wilks's theorem gives to 68% (one σ) and to 95%, for one parameter. */
  public static final double THRESHOLD_68 = 1;

  public static final double THRESHOLD_95 = 3.841458820694124;

  /** Twice the fall of ln L from the best fit, at each value; +∞ where no point is allowed. */
  public double[] deltaChi2() {
    return maxima.stream().mapToDouble(maximum -> 2 * (best.height() - maximum.height())).toArray();
  }

  /**
   * Δχ² at values within the curve's range. Between its own values √Δχ² is straight, as a
   * parabola's is.
   */
  public double[] deltaChi2At(double[] wanted) {
    double[] roots =
        Vectors.map(deltaChi2(), rise -> Math.copySign(Math.sqrt(Math.abs(rise)), rise));
    return Vectors.map(
        wanted,
        value -> {
          int found = Arrays.binarySearch(values, value);
          int i = Math.min(values.length - 1, Math.max(1, -found - 1));
          double fraction = (value - values[i - 1]) / (values[i] - values[i - 1]);
          double root =
              found >= 0 ? roots[found] : (1 - fraction) * roots[i - 1] + fraction * roots[i];
          return root * Math.abs(root);
        });
  }

  /** This curve at only the values that pass a test. */
  public ProfileCurve where(DoublePredicate test) {
    int[] rows = IntStream.range(0, values.length).filter(i -> test.test(values[i])).toArray();
    return new ProfileCurve(
        parameter,
        Vectors.select(values, rows),
        Arrays.stream(rows).mapToObj(maxima::get).toList(),
        best);
  }

  /** The maxima within the prior at which Δχ² is at most a threshold. */
  public List<Maximum> within(double threshold) {
    return inPrior().maxima.stream()
        .filter(maximum -> 2 * (best.height() - maximum.height()) <= threshold)
        .toList();
  }

  /** This curve at only the values within the prior. */
  public ProfileCurve inPrior() {
    return where(value -> value >= parameter.minimum() && value <= parameter.maximum());
  }

  /**
   * The ranges of values within the prior over which Δχ² is at most a threshold, each as its two
   * ends, ascending. One that never reaches the threshold ends at the first or the last value.
   */
  public List<double[]> intervals(double threshold) {
    ProfileCurve inside = inPrior();
    double[] x = inside.values;
    double[] y = inside.deltaChi2();
    List<double[]> intervals = new ArrayList<>();
    double low = Double.NaN;
    for (int i = 0; i < x.length; i++) {
      if (y[i] <= threshold && (i == 0 || y[i - 1] > threshold)) {
        low = i == 0 ? x[i] : crossing(parameter, x[i], y[i], x[i - 1], y[i - 1], threshold);
      }
      if (y[i] <= threshold && (i + 1 == x.length || y[i + 1] > threshold)) {
        intervals.add(
            new double[] {
              low,
              i + 1 == x.length
                  ? x[i]
                  : crossing(parameter, x[i], y[i], x[i + 1], y[i + 1], threshold)
            });
      }
    }
    return intervals;
  }

  /**
   * Where Δχ² crosses a threshold between a value inside and one outside, if √Δχ² is straight
   * there.
   */
  static double crossing(
      Variable axis, double inside, double below, double outside, double above, double threshold) {
    double root = Math.sqrt(Math.max(0, below));
    return between(
        axis, inside, outside, (Math.sqrt(threshold) - root) / (Math.sqrt(above) - root));
  }

  /** The value a fraction of the way along an axis from one value to another. */
  static double between(Variable axis, double from, double to, double fraction) {
    return fraction == 0
        ? from
        : fraction == 1
            ? to
            : axis.fromAxis(axis.toAxis(from) + fraction * (axis.toAxis(to) - axis.toAxis(from)));
  }
}
