package org.relicmc.inference.proposal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Binary;

/**
 * A rising map of one coordinate: first the logit between its bounds, which removes hard edges, and
 * then asinh, which draws in heavy tails.
 *
 * @param lower infinite if that bound is left alone; so is {@code upper}
 * @param softness where asinh sets in, in units of {@code scale}; infinite for never
 */
record Warp(double lower, double upper, double centre, double scale, double softness) {
  /** The warp that centres some values on their median, and scales them by their quartiles. */
  static Warp of(double[] values, double lower, double upper, double softness) {
    Ranking opened =
        Ranking.of(
            Vectors.map(
                Vectors.select(values, Vectors.evenRows(values.length, 1024)),
                new Warp(lower, upper, 0, 1, softness)::open));
    return new Warp(
        lower,
        upper,
        opened.quantile(0.5),
        (opened.quantile(0.75) - opened.quantile(0.25)) / 1.349,
        softness);
  }

  private double open(double x) {
    if (Double.isInfinite(lower) && Double.isInfinite(upper)) {
      return x;
    }
    return Math.log(
        (Double.isFinite(lower) ? x - lower : 1) / (Double.isFinite(upper) ? upper - x : 1));
  }

  double apply(double x) {
    return soften(standardised(x));
  }

  /** The first part of the map, which both its value and its slope need. */
  double standardised(double x) {
    return (open(x) - centre) / scale;
  }

  /** The rest of the map. */
  double soften(double y) {
    if (Double.isInfinite(softness)) {
      return y;
    }
    double t = Math.abs(y) / softness;
    return Math.copySign(softness * Math.log(t + Math.sqrt(1 + t * t)), y);
  }

  /** The derivative of the warped coordinate by x. */
  double slope(double x) {
    return slope(x, standardised(x));
  }

  /** The derivative at x, given its {@link #standardised} value. */
  double slope(double x, double y) {
    double opening =
        Double.isInfinite(lower) && Double.isInfinite(upper)
            ? 1
            : 1 / (x - lower) + 1 / (upper - x);
    double t = Double.isInfinite(softness) ? 0 : y / softness;
    return opening / scale / Math.sqrt(1 + t * t);
  }

  /**
   * The x that has this warped value; NaN where rounding would put it on a bound, which would give
   * the bound a mass of its own.
   */
  double invert(double warped) {
    double y =
        centre
            + scale
                * (Double.isInfinite(softness) ? warped : softness * Math.sinh(warped / softness));
    double x =
        Double.isInfinite(upper)
            ? (Double.isInfinite(lower) ? y : lower + Math.exp(y))
            : Double.isInfinite(lower)
                ? upper - Math.exp(-y)
                : lower + (upper - lower) / (1 + Math.exp(-y));
    return x > lower && x < upper ? x : Double.NaN;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(out, new double[] {lower, upper, centre, scale, softness});
  }

  static Warp read(DataInput in) throws IOException {
    double[] v = Binary.readDoubles(in);
    return new Warp(v[0], v[1], v[2], v[3], v[4]);
  }
}
