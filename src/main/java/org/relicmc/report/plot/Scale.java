package org.relicmc.report.plot;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.relicmc.numerics.Vectors;

/**
 * The range of an axis, in axis coordinates.
 *
 * @param label LaTeX without dollar signs
 */
public record Scale(String label, boolean logarithmic, double low, double high) {
  /** A scale between two values, opened up if they coincide. */
  public static Scale between(String label, boolean logarithmic, double least, double most) {
    double low = logarithmic ? Math.log(least) : least;
    double high = logarithmic ? Math.log(most) : most;
    if (!Double.isFinite(low + high)) {
      return new Scale(label, logarithmic, 0, 1);
    }
    double spare =
        high - low > 1e-13 * Math.abs(low) ? 0 : low == 0 || logarithmic ? 1 : Math.abs(low) / 10;
    return new Scale(label, logarithmic, low - spare, high + spare);
  }

  /**
   * A scale around the finite values of some columns, and on a logarithmic axis the positive ones.
   */
  public static Scale around(String label, boolean logarithmic, List<double[]> columns) {
    DoubleStream all = columns.stream().flatMapToDouble(Arrays::stream);
    double[] usable = all.filter(v -> Double.isFinite(v) && (v > 0 || !logarithmic)).toArray();
    Scale tight = between(label, logarithmic, Vectors.min(usable), Vectors.max(usable));
    double margin = 0.05 * (tight.high - tight.low);
    return new Scale(label, logarithmic, tight.low - margin, tight.high + margin);
  }

  /** This logarithmic scale, cut to at most so many decades from its bottom or from its top. */
  Scale atMost(double decades, boolean fromBottom) {
    double span = Math.min(high - low, decades * Math.log(10));
    double from = fromBottom ? low : high - span;
    return new Scale(label, logarithmic, from, fromBottom ? low + span : high);
  }

  /**
   * The axis coordinate of a value; on a logarithmic axis, one that is not positive lies far below.
   */
  double coordinate(double value) {
    return logarithmic ? Math.log(Math.max(0, value)) : value;
  }

  double value(double coordinate) {
    return logarithmic ? Math.exp(coordinate) : coordinate;
  }

  /**
   * The fraction of the axis that lies below a coordinate, from 0 at the low end to 1 at the high
   * end.
   */
  double fraction(double coordinate) {
    return (coordinate - low) / (high - low);
  }
}
