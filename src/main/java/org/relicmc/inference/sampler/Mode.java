package org.relicmc.inference.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.diagnostics.EffectiveSize;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.proposal.Clusters;
import org.relicmc.numerics.Vectors;

/**
 * A part of the posterior that a valley with next to no samples separates from the rest.
 *
 * @param place the coordinates of its most probable sample
 * @param mass its fraction of the samples
 * @param massError the Monte Carlo error of the mass
 */
public record Mode(double[] place, double mass, double massError) {
  private static final int FIRST_ROWS = 2048;
  private static final int ROWS = 16_384;

  /** A smaller group is taken for a stray part of a tail. */
  private static final double LEAST_MASS = 0.01;

  /** The modes, the most massive first: groups of the proposal's components that share samples. */
  public static List<Mode> of(Chains chains) {
    List<Mode> glance = among(chains, chains.thinnedTo(FIRST_ROWS));
    return glance.size() == 1 ? glance : among(chains, chains.thinnedTo(ROWS));
  }

  private static List<Mode> among(Chains chains, Chains.Rows rows) {
    Draws logPosterior = rows.logPosterior();
    double[] densities = logPosterior.values();
    double[][] points = rows.points();
    int[] labels =
        joined(
            Clusters.of(chains.proposals().get(0), points),
            Clusters.of(chains.proposals().get(1), points));
    List<Mode> modes = new ArrayList<>();
    for (int group : Arrays.stream(labels).distinct().toArray()) {
      double[] inside = Vectors.of(labels.length, row -> labels[row] == group ? 1 : 0);
      int best =
          Vectors.indexOfMax(
              Vectors.of(labels.length, row -> labels[row] == group ? densities[row] : Double.NaN));
      modes.add(
          new Mode(
              points[best],
              Vectors.mean(inside),
              EffectiveSize.errorOfMean(logPosterior.with(inside))));
    }
    modes.removeIf(mode -> mode.mass < LEAST_MASS);
    modes.sort(Comparator.comparingDouble(mode -> -mode.mass));
    return modes.size() == 1 ? List.of(new Mode(modes.get(0).place, 1, 0)) : modes;
  }

  /**
   * Labels for the points, with two clusters of one proposal joined if a cluster of the other holds
   * much of both.
   */
  private static int[] joined(Clusters first, Clusters second) {
    int[] labels = first.ofPoint().clone();
    for (int other : second.labels()) {
      int[] rows = second.rows(other);
      int[] held =
          Arrays.stream(first.labels())
              .filter(
                  label ->
                      Arrays.stream(rows).filter(row -> first.ofPoint()[row] == label).count()
                          > first.rows(label).length / 4)
              .map(label -> labels[first.rows(label)[0]])
              .toArray();
      for (int label : held) {
        Arrays.setAll(labels, row -> labels[row] == label ? held[0] : labels[row]);
      }
    }
    return labels;
  }

  /** The values of the free parameters at the mode's most probable sample. */
  public double[] values(ParameterSpace space) {
    return Vectors.of(place.length, a -> space.free().get(a).value(place[a]));
  }
}
