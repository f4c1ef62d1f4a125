package org.relicmc.inference.proposal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * The groups of a mixture's fitted components that no samples link to one another.
 *
 * @param ofComponent the label of each fitted component's group
 * @param ofPoint that of the group to which each point belongs
 */
public record Islands(int[] ofComponent, int[] ofPoint) {
  /**
   * Two components are one mode when they share this much of the smaller, as Gaussians 5σ apart do.
   */
  private static final double LINKED = 0.01;

  public static Islands of(Mixture mixture, double[][] points) {
    Mixture.Generator density = mixture.generator(new Seed(0).stream());
    double[][] shares = Arrays.stream(points).map(density::shares).toArray(double[][]::new);
    int[] labels = groups(shares);
    return new Islands(
        labels,
        Arrays.stream(shares).mapToInt(share -> labels[Vectors.indexOfMax(share)]).toArray());
  }

  /** The labels of the groups that have points. */
  public int[] labels() {
    return Arrays.stream(ofPoint).distinct().sorted().toArray();
  }

  public int[] rows(int label) {
    return IntStream.range(0, ofPoint.length).filter(row -> ofPoint[row] == label).toArray();
  }

  /** A label for each component, the same for those that are linked. */
  private static int[] groups(double[][] shares) {
    int count = shares[0].length;
    double[] sizes = new double[count];
    double[][] shared = new double[count][count];
    for (double[] share : shares) {
      for (int j = 0; j < count; j++) {
        sizes[j] += share[j];
        for (int k = 0; k < count && share[j] > 1e-4; k++) {
          shared[j][k] += share[j] * share[k];
        }
      }
    }
    int[] labels = IntStream.range(0, count).toArray();
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < count; k++) {
        // A component with a few stray samples, some in each of two modes, must not join them.
        if (shared[j][k] > Math.max(1, LINKED * Math.min(sizes[j], sizes[k]))) {
          int from = labels[k];
          int to = labels[j];
          Arrays.setAll(labels, c -> labels[c] == from ? to : labels[c]);
        }
      }
    }
    return labels;
  }
}
