package org.relicmc.inference.proposal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.Vectors;

/** Turns samples into the mixture that moves propose from. */
public final class ProposalFit {
  /** Points this many standard deviations from a bound, or nearer, are mirrored in it. */
  private static final double MIRROR_DEPTH = 0.6;

  private ProposalFit() {}

  /**
   * A proposal for these points, with a little weight spread over the whole prior; empty if they
   * lie in a subspace.
   */
  public static Optional<Mixture> of(
      double[][] points, ParameterSpace space, int effort, UniformRandomProvider random) {
    Optional<Mixture> fitted = MixtureFit.of(mirrored(points, space.bounds()), effort, random);
    double[][] fromPrior = new double[64 * space.dimension()][];
    Arrays.setAll(fromPrior, i -> space.drawUnconstrained(random));
    return fitted.map(
        own -> Ellipsoid.around(fromPrior).map(prior -> own.plus(prior, 0.02)).orElse(own));
  }

  /**
   * The points, and the mirror images of those near a bound. A fit to the points alone would fade
   * towards the bound, and walkers there would stick. The mirror is perpendicular in whitened
   * coordinates, so a ridge carries on along itself.
   */
  private static double[][] mirrored(double[][] points, Bounds bounds) {
    double[][] covariance = Moments.of(points, Vectors.filled(points.length, 1)).covariance();
    List<double[]> all = new ArrayList<>(Arrays.asList(points));
    for (int a = 0; a < covariance.length; a++) {
      double[] along = covariance[a];
      for (double bound : new double[] {bounds.lower()[a], bounds.upper()[a]}) {
        for (double[] point : points) {
          double shift = 2 * (bound - point[a]) / along[a];
          if (Math.abs(bound - point[a]) < MIRROR_DEPTH * Math.sqrt(along[a])) {
            all.add(Vectors.of(point.length, i -> point[i] + shift * along[i]));
          }
        }
      }
    }
    return all.toArray(new double[0][]);
  }
}
