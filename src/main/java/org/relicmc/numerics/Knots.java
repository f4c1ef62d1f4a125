package org.relicmc.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.relicmc.support.Numbers;

/**
 * A curve in ln f that takes one value at each knot, and is level beyond the first and the last. It
 * is linear in those values: the sum of each times its {@link #basis} function.
 *
 * @param hz at least two knots, strictly ascending
 * @param cubic whether a natural cubic spline joins them, and not straight lines
 */
public record Knots(List<Double> hz, boolean cubic) {
  public static Knots of(double[] hz, boolean cubic) {
    return new Knots(Arrays.stream(hz).boxed().toList(), cubic);
  }

  public int size() {
    return hz.size();
  }

  /** The knots in Hz. The curve's slope or one of its higher derivatives jumps at each. */
  public double[] breaksHz() {
    return Vectors.of(size(), hz::get);
  }

  /** The least step between two knots, in ln f. */
  public double finestLogStep() {
    return Vectors.min(Vectors.of(size() - 1, k -> Math.log(hz.get(k + 1) / hz.get(k))));
  }

  /**
   * For each knot, the curve that is 1 there and 0 at the others, at some frequencies in Hz. {@link
   * ArrayMath#combine} makes any curve of them.
   */
  public List<double[]> basis(double[] atHz) {
    double[] x = Vectors.map(breaksHz(), Math::log);
    double[] at = Vectors.map(atHz, f -> Math.max(x[0], Math.min(x[x.length - 1], Math.log(f))));
    int[] intervals = Arrays.stream(at).mapToInt(u -> Intervals.holding(x, u)).toArray();
    List<double[]> basis = new ArrayList<>();
    for (int k = 0; k < x.length; k++) {
      double[] y = new double[x.length];
      y[k] = 1;
      PolynomialFunction[] pieces =
          (cubic && size() > 2
                  ? new SplineInterpolator().interpolate(x, y)
                  : new LinearInterpolator().interpolate(x, y))
              .getPolynomials();
      double[] curve = new double[at.length];
      for (int i = 0; i < at.length; i++) {
        curve[i] = pieces[intervals[i]].value(at[i] - x[intervals[i]]);
      }
      basis.add(curve);
    }
    return basis;
  }

  /** Says which knot lies outside the band of the data, if one does by more than a rounding. */
  public Optional<String> outside(Band band) {
    return hz.stream()
        .filter(f -> !band.covers(new Band(f, f)))
        .findFirst()
        .map(
            f ->
                "the knot at %s Hz lies outside the band of the data, %s; move it or leave it out, since the curve is level beyond its last knots (a bare number is Hz)"
                    .formatted(Numbers.brief(f), band));
  }
}
