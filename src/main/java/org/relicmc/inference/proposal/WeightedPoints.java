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
record WeightedPoints(double[][] points, double[] weights) {

  static WeightedPoints of(double[][] samples) {
    Map<PointKey, Integer> indices = new HashMap<>(2 * samples.length);
    List<double[]> points = new ArrayList<>();
    double[] counts = new double[samples.length];
    for (double[] sample : samples) {
      int index = indices.computeIfAbsent(new PointKey(sample), unused -> points.size());
      if (counts[index]++ == 0) {
        points.add(sample);
      }
    }
    return new WeightedPoints(
        points.toArray(new double[0][]), Arrays.copyOf(counts, points.size()));
  }

  /**
   * These points, each counted once. A shape is fitted better so than to the few points where
   * walkers stuck.
   */
  WeightedPoints unweighted() {
    return new WeightedPoints(points, Vectors.filled(size(), 1));
  }

  int size() {
    return points.length;
  }

  int dimension() {
    return points[0].length;
  }

  /** The number of equally weighted points that would say as much. */
  double effectiveSize() {
    return Vectors.effectiveSize(weights);
  }

  /** The quarter that is held out, or the rest. */
  WeightedPoints part(boolean heldOut) {
    return select(
        IntStream.range(0, size()).filter(i -> (16L * i / size() % 4 == 3) == heldOut).toArray());
  }

  WeightedPoints select(int[] rows) {
    double[][] chosen = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      chosen[i] = points[rows[i]];
    }
    return new WeightedPoints(chosen, Vectors.select(weights, rows));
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

  /** The images of the points. */
  WeightedPoints under(Transport transport) {
    Transport.Mapper mapper = transport.mapper();
    double[][] images = new double[size()][dimension()];
    IntStream.range(0, images.length).forEach(i -> mapper.forward(points()[i], images[i]));
    return new WeightedPoints(images, weights());
  }
}
