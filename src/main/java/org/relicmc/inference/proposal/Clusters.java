package org.relicmc.inference.proposal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * The groups of a mixture's fitted components that no samples link to one another.
 *
 * @param ofComponent the label of each fitted component's group
 * @param ofPoint the label of the group to which each point belongs
 */
public record Clusters(int[] ofComponent, int[] ofPoint) {
  /**
   * Two components are one mode when they overlap by this much of the smaller, as Gaussians 5σ
   * apart do.
   */
  private static final double LINKED = 0.01;

  public static Clusters of(Mixture mixture, double[][] points) {
    Mixture.Generator density = mixture.generator(new Seed(0).stream());
    double[][] responsibilities =
        Arrays.stream(points).map(density::responsibilities).toArray(double[][]::new);
    int[] labels = groups(responsibilities);
    return new Clusters(
        labels,
        Arrays.stream(responsibilities)
            .mapToInt(responsibility -> labels[Vectors.indexOfMax(responsibility)])
            .toArray());
  }

  /** The labels of the groups that have points. */
  public int[] labels() {
    return Arrays.stream(ofPoint).distinct().sorted().toArray();
  }

  public int[] rows(int label) {
    return IntStream.range(0, ofPoint.length).filter(row -> ofPoint[row] == label).toArray();
  }

  /** A label for each component, the same for those that are linked. */
  private static int[] groups(double[][] responsibilities) {
    int count = responsibilities[0].length;
    double[] sizes = new double[count];
    double[][] overlap = new double[count][count];
    for (double[] responsibility : responsibilities) {
      for (int j = 0; j < count; j++) {
        sizes[j] += responsibility[j];
        for (int k = 0; k < count && responsibility[j] > 1e-4; k++) {
          overlap[j][k] += responsibility[j] * responsibility[k];
        }
      }
    }
    int[] labels = IntStream.range(0, count).toArray();
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < count; k++) {
        // A component with a few stray samples, some in each of two modes, must not join them.
        if (overlap[j][k] > Math.max(1, LINKED * Math.min(sizes[j], sizes[k]))) {
          int from = labels[k];
          int to = labels[j];
          Arrays.setAll(labels, c -> labels[c] == from ? to : labels[c]);
        }
      }
    }
    return labels;
  }
}
