package org.relicmc.inference.proposal;

import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.search.LocalShape;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;

/**
 * Extends a proposal into the thin arms that its samples have barely entered. The worst-covered
 * point gets a Gaussian with the posterior's own shape there, and points further along the crest
 * show the way on (incremental mixture importance sampling; Raftery and Bao 2010, Biometrics 66,
 * 1162).
 */
public final class IncrementalMixture {
  /** In more dimensions a patch costs much and covers little. */
  private static final int MOST_DIMENSIONS = 16;

  /** A point is poorly covered when ln of its importance weight is this far above the median. */
  private static final double SHORTFALL = 1.5;

  /** A walker stays about as many steps as its weight, so a point costs its mass times that. */
  private static final double BEARABLE_DELAY = 1e-3;

  private static final int NEIGHBOURS = 32;
  private static final double WIDENING = 1.15;

  private final LogDensity posterior;
  private final Ellipsoid overall;
  private final UniformRandomProvider random;
  private final PriorityQueue<Candidate> worst =
      new PriorityQueue<>(Comparator.comparingDouble(candidate -> -candidate.excess));

  /** ln of the median importance weight, which is about ln of the evidence. */
  private final double typical;

  private Mixture proposal;
  private Mixture.Generator density;

  /** A point, with ln of its weight over the median when that was last worked out. */
  private record Candidate(double[] point, double logPosterior, double excess) {}

  private IncrementalMixture(
      Mixture proposal,
      double[][] points,
      double[] logPosterior,
      LogDensity posterior,
      Ellipsoid overall,
      UniformRandomProvider random) {
    this.posterior = posterior;
    this.overall = overall;
    this.random = random;
    this.proposal = proposal;
    this.density = proposal.generator(random);
    double[] logWeights =
        Vectors.of(points.length, i -> logPosterior[i] - density.logDensity(points[i]));
    this.typical = Vectors.median(logWeights);
    for (int i = 0; i < points.length; i++) {
      if (i == 0 || logPosterior[i] != logPosterior[i - 1]) {
        offer(new Candidate(points[i], logPosterior[i], logWeights[i] - typical));
      }
    }
    // A fit covers the samples that it was made from, even where they are the mouth of an arm.
    for (int a = 0; a < overall.dimension(); a++) {
      int axis = a;
      for (int sign : new int[] {-1, 1}) {
        lookAround(
            LocalShape.near(
                points[Vectors.indexOfMax(Vectors.of(points.length, i -> sign * points[i][axis]))],
                posterior,
                overall));
      }
    }
  }

  /**
   * A proposal with at most so many patches.
   *
   * @param points samples of the posterior
   * @param posterior ln of its density anywhere
   */
  public static Mixture add(
      Mixture proposal,
      double[][] points,
      double[] logPosterior,
      LogDensity posterior,
      int most,
      UniformRandomProvider random) {
    Optional<Ellipsoid> overall =
        points[0].length > MOST_DIMENSIONS ? Optional.empty() : Ellipsoid.around(points);
    return overall.isEmpty()
        ? proposal
        : new IncrementalMixture(proposal, points, logPosterior, posterior, overall.get(), random)
            .grow(most);
  }

  private Mixture grow(int most) {
    int added = 0;
    int refused = 0;
    while (!worst.isEmpty() && added < most && refused < most / 4 + added) {
      Candidate stale = worst.remove();
      Candidate candidate = candidate(stale.point, stale.logPosterior);
      if (candidate.excess < stale.excess - 0.3) {
        offer(candidate);
      } else if (patch(LocalShape.near(candidate.point, posterior, overall))) {
        added++;
      } else {
        refused++;
      }
    }

    return proposal;
  }

  private Candidate candidate(double[] point, double logPosterior) {
    return new Candidate(point, logPosterior, logPosterior - density.logDensity(point) - typical);
  }

  private void offer(Candidate candidate) {
    if (candidate.excess > SHORTFALL) {
      worst.add(candidate);
    }
  }

  /** Adds a patch if it is worth its time, and says whether it was. */
  private boolean patch(LocalShape local) {
    Optional<Ellipsoid> shape = local.shape();
    if (shape.isEmpty()) {
      return false;
    }
    double excess = candidate(local.centre(), local.logDensity()).excess;
    double mass =
        Math.exp(
            local.logDensity()
                + shape.get().logVolume()
                + overall.dimension() * Normal.LOG_ROOT_TWO_PI
                - typical);

    if (!(excess > SHORTFALL / 2 && mass * Math.exp(excess) > BEARABLE_DELAY)) {
      return false;
    }
    proposal =
        proposal.withDefensive(shape.get().scaled(WIDENING), Math.min(0.01, 2 * mass + 5e-4));
    density = proposal.generator(random);
    lookAround(local);
    return true;
  }

  private void lookAround(LocalShape local) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    for (LocalShape next : local.neighbours(local.onRidge() ? NEIGHBOURS : 0, normal)) {
      // Where the crest falls away, the arm has ended.
      if (next.logDensity() > local.logDensity() - 4) {
        offer(candidate(next.centre(), next.logDensity()));
      }
    }
  }
}
