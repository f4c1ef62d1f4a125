package org.relicmc.inference.proposal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.PointKey;
import org.relicmc.numerics.Vectors;

/**
 * Distinct points, each with the number of times that it occurred. Neighbours in the order come
 * from the same walker, so a block of them can be held out to judge a fit.
 */
record Cloud(double[][] points, double[] weights) {

  static Cloud of(double[][] samples) {
    Map<PointKey, Integer> places = new HashMap<>(2 * samples.length);
    List<double[]> points = new ArrayList<>();
    double[] counts = new double[samples.length];
    for (double[] sample : samples) {
      int place = places.computeIfAbsent(new PointKey(sample), unused -> points.size());
      if (counts[place]++ == 0) {
        points.add(sample);
      }
    }
    return new Cloud(points.toArray(new double[0][]), Arrays.copyOf(counts, points.size()));
  }

  /**
   * The same points, each counted once. A shape is fitted better so than to the few places where
   * walkers stuck.
   */
  Cloud once() {
    return new Cloud(points, Vectors.filled(size(), 1));
  }

  int size() {
    return points.length;
  }

  int dimension() {
    return points[0].length;
  }

  /** The number of equally weighted points that would say as much. */
  double effectiveSize() {
    return Math.pow(Vectors.sum(weights), 2) / ArrayMath.dot(weights, weights);
  }

  /** The quarter that is held out, or the rest. */
  Cloud part(boolean heldOut) {
    return select(
        IntStream.range(0, size()).filter(i -> (16L * i / size() % 4 == 3) == heldOut).toArray());
  }

  Cloud select(int[] rows) {
    double[][] chosen = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      chosen[i] = points[rows[i]];
    }
    return new Cloud(chosen, Vectors.select(weights, rows));
  }

  double[] column(int index) {
    return Vectors.of(size(), i -> points[i][index]);
  }

  Moments moments() {
    return Moments.of(points, weights);
  }

  /** The weighted mean of a function of the points. */
  double mean(ToDoubleFunction<double[]> function) {
    return ArrayMath.dot(weights, Vectors.of(size(), i -> function.applyAsDouble(points[i])))
        / Vectors.sum(weights);
  }

  /** Writes some points, from a row on, into the start of columns. */
  void copyColumns(int from, int count, double[][] columns) {
    for (int i = 0; i < count; i++) {
      for (int a = 0; a < columns.length; a++) {
        columns[a][i] = points[from + i][a];
      }
    }
  }

  /** The images of the points. */
  Cloud under(Transport transport) {
    Transport.Mapper mapper = transport.mapper();
    double[][] images = new double[size()][dimension()];
    IntStream.range(0, images.length).forEach(i -> mapper.forward(points()[i], images[i]));
    return new Cloud(images, weights());
  }
}
