package org.relicmc.inference.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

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
    DoubleFunction<double[]> onRim =
        angle ->
            new double[] {
              centre[0] + radius * sigma[0] * Math.cos(angle),
              centre[1]
                  + radius * sigma[1] * (correlation * Math.cos(angle) + minor * Math.sin(angle))
            };
    List<double[]> points = new ArrayList<>();
    int arcs = 180;
    for (int k = 0; k < arcs; k++) {
      subdivide(onRim, 2 * Math.PI * k / arcs, 2 * Math.PI * (k + 1) / arcs, frame, 30, points);
    }
    points.add(points.get(0).clone());
    return new Region(List.<double[][]>of(points.toArray(new double[0][])));
  }

  private static void subdivide(
      DoubleFunction<double[]> onRim,
      double from,
      double to,
      Box frame,
      int depth,
      List<double[]> points) {
    double[] a = onRim.apply(from);
    double[] b = onRim.apply(to);
    boolean inFrame =
        Math.max(a[0], b[0]) > frame.left()
            && Math.min(a[0], b[0]) < frame.right()
            && Math.max(a[1], b[1]) > frame.bottom()
            && Math.min(a[1], b[1]) < frame.top();
    double length =
        Math.max(
            Math.abs(a[0] - b[0]) / (frame.right() - frame.left()),
            Math.abs(a[1] - b[1]) / (frame.top() - frame.bottom()));
    if (inFrame && length > 0.02 && depth > 0) {
      subdivide(onRim, from, (from + to) / 2, frame, depth - 1, points);
      subdivide(onRim, (from + to) / 2, to, frame, depth - 1, points);
    } else {
      points.add(a);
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
        double[] crossing = {limit, limit};
        crossing[1 - axis] =
            from[1 - axis]
                + (limit - from[axis]) / (to[axis] - from[axis]) * (to[1 - axis] - from[1 - axis]);
        kept.add(crossing);
      }
      if (inside) {
        kept.add(to);
      }
    }
    return kept;
  }

  /** This region of axis coordinates in the variables' own units. */
  public Region inUnitsOf(Variable x, Variable y) {
    return new Region(
        paths.stream()
            .map(
                path ->
                    Arrays.stream(path)
                        .map(p -> new double[] {x.fromAxis(p[0]), y.fromAxis(p[1])})
                        .toArray(double[][]::new))
            .toList());
  }
}
