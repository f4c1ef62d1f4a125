package org.relicmc.inference.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Periodic;
import org.relicmc.inference.proposal.Clusters;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.Vectors;

/** Divides samples into the groups that next to no samples link. */
final class Partition {
  /** Samples within this fraction of a period of a seam show where a group crosses it. */
  private static final double SEAM_WIDTH = 0.05;

  private static final int FEWEST_AT_SEAM = 4;

  private Partition() {}

  /**
   * The rows of each group. The proposals' components separate groups of any shape, and valleys
   * those that one component spans.
   */
  static List<int[]> of(List<Mixture> proposals, double[][] points, ParameterSpace space) {
    Clusters first = Clusters.of(proposals.get(0), points);
    Clusters clusters =
        first.labels().length == 1 ? first : joined(first, Clusters.of(proposals.get(1), points));
    List<int[]> groups = new ArrayList<>();
    for (int label : clusters.labels()) {
      groups.addAll(Valleys.split(points, clusters.rows(label)));
    }
    for (int a = 0; a < space.dimension(); a++) {
      if (space.free().get(a).prior() instanceof Periodic circle) {
        groups = joinedAtSeam(groups, points, a, circle);
      }
    }
    return groups;
  }

  /** The groups, with each that ends on a periodic prior's seam joined to the one that goes on. */
  private static List<int[]> joinedAtSeam(
      List<int[]> groups, double[][] points, int axis, Periodic circle) {
    BiFunction<int[], Double, double[][]> near =
        (rows, seam) ->
            Arrays.stream(rows)
                .mapToObj(row -> points[row])
                .filter(point -> Math.abs(point[axis] - seam) < SEAM_WIDTH * circle.period())
                .toArray(double[][]::new);
    List<double[][]> starts =
        groups.stream().map(rows -> near.apply(rows, circle.minimum())).toList();
    int[] labels = IntStream.range(0, groups.size()).toArray();
    for (int g = 0; g < labels.length; g++) {
      double[][] end = near.apply(groups.get(g), circle.maximum());
      for (int other = 0; other < labels.length; other++) {
        if (overlap(end, starts.get(other), axis)) {
          int from = labels[other];
          int to = labels[g];
          Arrays.setAll(labels, k -> labels[k] == from ? to : labels[k]);
        }
      }
    }
    Map<Integer, int[]> joined = new LinkedHashMap<>();
    for (int g = 0; g < labels.length; g++) {
      joined.merge(
          labels[g],
          groups.get(g),
          (first, next) -> IntStream.concat(Arrays.stream(first), Arrays.stream(next)).toArray());
    }
    return new ArrayList<>(joined.values());
  }

  /** Whether two sets of points are within 3σ of each other in every coordinate but one. */
  private static boolean overlap(double[][] first, double[][] second, int ignored) {
    if (Math.min(first.length, second.length) < FEWEST_AT_SEAM) {
      return false;
    }
    Moments a = Moments.of(first, Vectors.filled(first.length, 1));
    Moments b = Moments.of(second, Vectors.filled(second.length, 1));
    return IntStream.range(0, first[0].length)
        .allMatch(
            k ->
                k == ignored
                    || Math.pow(a.mean()[k] - b.mean()[k], 2)
                        < 9 * (a.covariance()[k][k] + b.covariance()[k][k]));
  }

  /** The clusters of one proposal, with two joined if a cluster of the other holds much of both. */
  private static Clusters joined(Clusters first, Clusters second) {
    int[] sizes = new int[first.ofComponent().length];
    int[][] common = new int[second.ofComponent().length][sizes.length];
    for (int row = 0; row < first.ofPoint().length; row++) {
      sizes[first.ofPoint()[row]]++;
      common[second.ofPoint()[row]][first.ofPoint()[row]]++;
    }
    int[] labels = IntStream.range(0, sizes.length).toArray();
    for (int[] counts : common) {
      int[] held =
          IntStream.range(0, sizes.length)
              .filter(c -> counts[c] > sizes[c] / 4)
              .map(c -> labels[c])
              .toArray();
      for (int label : held) {
        Arrays.setAll(labels, c -> labels[c] == label ? held[0] : labels[c]);
      }
    }
    return new Clusters(
        Arrays.stream(first.ofComponent()).map(c -> labels[c]).toArray(),
        Arrays.stream(first.ofPoint()).map(c -> labels[c]).toArray());
  }
}
