package org.relicmc.inference.sampler;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.inference.proposal.Clusters;
import org.relicmc.inference.proposal.Mixture;

/** Divides samples into the groups that next to no samples link. */
final class Partition {
  private Partition() {}

  /**
   * The rows of each group, the largest first. The proposals' components separate groups of any
   * shape, and valleys those that one component spans.
   */
  static List<int[]> of(List<Mixture> proposals, double[][] points) {
    Clusters first = Clusters.of(proposals.get(0), points);
    Clusters clusters =
        first.labels().length == 1 ? first : joined(first, Clusters.of(proposals.get(1), points));
    return Arrays.stream(clusters.labels())
        .mapToObj(label -> Valleys.split(points, clusters.rows(label)))
        .flatMap(List::stream)
        .sorted(Comparator.comparingInt(rows -> -rows.length))
        .toList();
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
