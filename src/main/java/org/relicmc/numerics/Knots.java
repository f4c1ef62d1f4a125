package org.relicmc.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.interpolation.UnivariateInterpolator;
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
    UnivariateInterpolator rule =
        cubic && size() > 2 ? new SplineInterpolator() : new LinearInterpolator();
    return IntStream.range(0, size())
        .mapToObj(k -> rule.interpolate(x, Vectors.of(x.length, j -> j == k ? 1 : 0)))
        .map(curve -> Vectors.map(at, curve::value))
        .toList();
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
