package org.relicmc.inference.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.relicmc.numerics.Vectors;

/** Closed paths of {x, y} points. A point is inside by the even-odd rule. */
public record Region(List<double[][]> paths) {
  /**
   * The ellipse that holds a mass of a two-dimensional Gaussian. Its points crowd together along
   * the part that lies in the frame, which matters once it is taken off logarithmic axes.
   */
  public static Region ellipse(
      double[] centre, double[] sigma, double correlation, double mass, Box frame) {
    double radius = Math.sqrt(-2 * Math.log(1 - mass));
    double minor = Math.sqrt(Math.max(0, 1 - correlation * correlation));
    DoubleUnaryOperator x = angle -> centre[0] + radius * sigma[0] * Math.cos(angle);
    DoubleUnaryOperator y =
        t -> centre[1] + radius * sigma[1] * (correlation * Math.cos(t) + minor * Math.sin(t));
    Rim rim = new Rim(x, y, frame, new ArrayList<>());
    int arcs = 180;
    for (int k = 0; k < arcs; k++) {
      rim.add(2 * Math.PI * k / arcs, 2 * Math.PI * (k + 1) / arcs, 30);
    }
    rim.points.add(rim.points.get(0).clone());
    return new Region(List.<double[][]>of(rim.points.toArray(new double[0][])));
  }

  /** A curve of an angle, and the points on it so far. */
  private record Rim(
      DoubleUnaryOperator x, DoubleUnaryOperator y, Box frame, List<double[]> points) {
    /** Adds an arc, which is halved up to {@code depth} times while it is long and in the frame. */
    void add(double from, double to, int depth) {
      double[] xs = {x.applyAsDouble(from), x.applyAsDouble(to)};
      double[] ys = {y.applyAsDouble(from), y.applyAsDouble(to)};
      boolean inWidth = Vectors.max(xs) > frame.left() && Vectors.min(xs) < frame.right();
      boolean inHeight = Vectors.max(ys) > frame.bottom() && Vectors.min(ys) < frame.top();
      double width = Math.abs(xs[0] - xs[1]) / (frame.right() - frame.left());
      double height = Math.abs(ys[0] - ys[1]) / (frame.top() - frame.bottom());
      if (inWidth && inHeight && Math.max(width, height) > 0.02 && depth > 0) {
        add(from, (from + to) / 2, depth - 1);
        add((from + to) / 2, to, depth - 1);
      } else {
        points.add(new double[] {xs[0], ys[0]});
      }
    }
  }

  /** The part inside a box (Sutherland and Hodgman 1974, Commun. ACM 17, 32). */
  public Region clippedTo(Box box) {
    List<double[][]> clipped = new ArrayList<>();
    for (double[][] path : paths) {
      List<double[]> ring = Arrays.asList(path).subList(1, path.length);
      ring = cut(cut(ring, 0, box.left(), 1), 0, box.right(), -1);
      ring = cut(cut(ring, 1, box.bottom(), 1), 1, box.top(), -1);
      if (ring.size() >= 3) {
        ring.add(ring.get(0).clone());
        clipped.add(ring.toArray(new double[0][]));
      }
    }
    return new Region(clipped);
  }

  private static List<double[]> cut(List<double[]> ring, int axis, double limit, int side) {
    List<double[]> kept = new ArrayList<>();
    for (int i = 0; i < ring.size(); i++) {
      double[] from = ring.get(i == 0 ? ring.size() - 1 : i - 1);
      double[] to = ring.get(i);
      boolean inside = side * (to[axis] - limit) >= 0;
      if (inside != (side * (from[axis] - limit) >= 0)) {
        double fraction = (limit - from[axis]) / (to[axis] - from[axis]);
        double other = from[1 - axis] + fraction * (to[1 - axis] - from[1 - axis]);
        kept.add(axis == 0 ? new double[] {limit, other} : new double[] {other, limit});
      }
      if (inside) {
        kept.add(to);
      }
    }
    return kept;
  }

  /** This region of axis coordinates in the variables' units. */
  public Region inUnitsOf(Variable x, Variable y) {
    UnaryOperator<double[]> convert = p -> new double[] {x.fromAxis(p[0]), y.fromAxis(p[1])};
    return new Region(
        paths.stream().map(path -> Stream.of(path).map(convert).toArray(double[][]::new)).toList());
  }
}
