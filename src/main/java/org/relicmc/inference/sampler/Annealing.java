package org.relicmc.inference.sampler;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.moves.WeightedMove;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.inference.proposal.ProposalFit;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Seed;

/**
 * Carries a population from the prior to the posterior by raising the likelihood to a growing
 * power, the inverse temperature (sequential Monte Carlo; Del Moral, Doucet and Jasra 2006, JRSS B
 * 68, 411). It needs no starting point, and shrinks onto a ridge however thin.
 */
public final class Annealing {
  /** The first population is this many times larger, to find a small region of the prior. */
  private static final int FIRST_DRAWS = 4;

  /**
   * Importance sampling draws from a shape this much wider, and counts if this fraction of its
   * draws is effective.
   */
  private static final double SHAPE_WIDENING = 1.1;

  private static final double LEAST_EFFECTIVE = 0.35;

  private static final int MOST_SWEEPS = 40;
  private static final double MOVES_PER_PARTICLE = 1.5;
  private static final List<WeightedMove> MOVES =
      List.of(
          WeightedMove.named("independence", 0.5),
          WeightedMove.named("differential-evolution", 0.35),
          WeightedMove.named("stretch", 0.15));

  /** Under a copula, a block of coordinates can leave a plateau for a peak. */
  private static final List<WeightedMove> BLOCK_MOVES =
      List.of(
          WeightedMove.named("independence", 0.2),
          WeightedMove.named("local", 0.65),
          WeightedMove.named("differential-evolution", 0.15));

  private Annealing() {}

  /** An annealed population: rough posterior draws, as coordinates, with ln L at each. */
  public record Population(
      double[][] points, double[] logLikelihood, CallCounts counts, boolean arrived) {}

  /**
   * Anneals one population to the posterior, or until it is told between two stages to stop short.
   */
  public static Population run(Target target, int size, Seed seed, BooleanSupplier stop) {
    Ensemble ensemble = new Ensemble(target, seed);
    do {
      advance(ensemble, size);
    } while (ensemble.inverseTemperature() < 1 && !stop.getAsBoolean());
    return new Population(
        ensemble.positions(),
        ensemble.logLikelihood(),
        ensemble.counts(),
        ensemble.inverseTemperature() == 1);
  }

  /**
   * A population that starts from a shape like the posterior's, and needs no annealing; empty if
   * the shape proves unlike it.
   */
  public static Optional<Population> from(Ellipsoid shape, Target target, int size, Seed seed) {
    Ensemble ensemble = new Ensemble(target, seed);
    importanceSample(ensemble, shape, size);
    return Optional.of(
            new Population(ensemble.positions(), ensemble.logLikelihood(), ensemble.counts(), true))
        .filter(found -> found.points.length > 0);
  }

  /**
   * One stage: raise the inverse temperature as far as the weights allow, resample, and spread out
   * again.
   */
  static void advance(Ensemble ensemble, int size) {
    if (ensemble.positions().length == 0) {
      ensemble.drawFromPrior(FIRST_DRAWS * size, size);
    }
    double[] logRatio = belowHighest(ensemble.logLikelihood());
    double rise = largestRise(logRatio, 1 - ensemble.inverseTemperature(), size / 2.0);
    double inverseTemperature =
        rise == 1 - ensemble.inverseTemperature() ? 1 : ensemble.inverseTemperature() + rise;
    renew(
        ensemble,
        inverseTemperature,
        weights(logRatio, rise),
        size,
        MOVES_PER_PARTICLE * (inverseTemperature == 1 ? 2 : 1));
  }

  /**
   * Reaches the posterior in one stage, by importance sampling from a shape that should resemble
   * it. If the weights show that it does not, the ensemble is left empty, to be annealed from the
   * prior.
   */
  static void importanceSample(Ensemble ensemble, Ellipsoid shape, int size) {
    // In many dimensions a wider Gaussian has next to no overlap with the posterior.
    boolean many = shape.dimension() > ProposalFit.FEW_DIMENSIONS;
    Mixture widened = Mixture.of(shape.scaled(many ? 1 : SHAPE_WIDENING));
    Mixture.Generator proposal = widened.generator(ensemble.random());
    ensemble.drawFrom(proposal, size);
    double[] logRatio =
        belowHighest(
            Vectors.of(
                ensemble.positions().length,
                w -> ensemble.logPosterior(w) - proposal.logDensity(ensemble.positions()[w])));
    // There the errors of many coordinates add up. So the weights go half the way, and blocks the
    // rest.
    double[] weights = weights(logRatio, many ? 0.5 : 1);

    if (!(Vectors.effectiveSize(weights) >= LEAST_EFFECTIVE * size)) {
      ensemble.keep(new int[0]);
    } else if (many) {
      ensemble.temper(1, resample(weights, size, ensemble.random()));
      ensemble.use(BLOCK_MOVES, widened);
      sweep(ensemble, 4 * MOVES_PER_PARTICLE);
    } else {
      renew(ensemble, 1, weights, size, MOVES_PER_PARTICLE);
    }
  }

  private static double[] belowHighest(double[] logWeights) {
    double top = Vectors.max(logWeights);
    return Vectors.map(logWeights, value -> value - top);
  }

  /**
   * Resamples at a new inverse temperature, and sweeps until each particle has on average made so
   * many moves.
   */
  private static void renew(
      Ensemble ensemble, double inverseTemperature, double[] weights, int size, double moves) {
    Ellipsoid shape = spread(ensemble.positions(), weights);
    double[] logDensity =
        Vectors.of(
            weights.length,
            w -> ensemble.logPosterior(w) - (1 - inverseTemperature) * ensemble.logLikelihood()[w]);
    Optional<Mixture> copula =
        ProposalFit.copula(ensemble.positions(), weights, logDensity, shape, ensemble.bounds());
    ensemble.temper(inverseTemperature, resample(weights, size, ensemble.random()));
    ensemble.use(copula.isPresent() ? BLOCK_MOVES : MOVES, copula.orElse(Mixture.of(shape)));
    // It takes several blocks to move every coordinate.
    sweep(
        ensemble,
        moves * (copula.isPresent() ? (double) shape.dimension() / ProposalFit.FEW_DIMENSIONS : 1));
  }

  /** Sweeps until each particle has on average made so many moves. */
  private static void sweep(Ensemble ensemble, double moves) {
    ensemble.reset();
    while (ensemble.steps() < MOST_SWEEPS
        && Vectors.sum(ensemble.acceptedByWalker()) < moves * ensemble.positions().length) {
      ensemble.step();
    }
  }

  /** The largest rise in inverse temperature that leaves this many effective particles. */
  private static double largestRise(double[] logRatio, double most, double wanted) {
    double needed = Math.min(wanted, logRatio.length / 2.0);
    if (Vectors.effectiveSize(weights(logRatio, most)) >= needed) {
      return most;
    }
    double low = -690;
    double high = Math.log(most);
    for (int i = 0; i < 14; i++) {
      double middle = (low + high) / 2;
      if (Vectors.effectiveSize(weights(logRatio, Math.exp(middle))) >= needed) {
        low = middle;
      } else {
        high = middle;
      }
    }
    // The upper end always gains, even where rounding has made the particles' ln L all but equal.
    return Math.min(most, Math.exp(high));
  }

  private static double[] weights(double[] logRatio, double rise) {
    double[] weights = Vectors.map(logRatio, value -> value * rise);
    ArrayMath.exp(weights);
    return weights;
  }

  /**
   * The weighted population's covariance. It has full rank, so no ensemble starts in a subspace.
   */
  private static Ellipsoid spread(double[][] points, double[] weights) {
    Moments moments = Moments.of(points, weights);
    return Ellipsoid.of(moments.mean(), moments.covariance()).orElseThrow(Annealing::collapsed);
  }

  static RunFailure collapsed() {
    return new RunFailure(
        "the walkers fell into a subspace: the posterior is thinner than double precision can"
            + " resolve in these parameters; fix one of them, or move the pivot or reference"
            + " frequency into the band");
  }

  /** Systematic resampling. */
  private static int[] resample(double[] weights, int size, UniformRandomProvider random) {
    int[] chosen = new int[size];
    double spacing = Vectors.sum(weights) / size;
    double ahead = random.nextDouble() * spacing;
    int source = 0;
    for (int i = 0; i < size; i++, ahead += spacing) {
      while (source + 1 < weights.length && ahead > weights[source]) {
        ahead -= weights[source++];
      }
      chosen[i] = source;
    }
    return chosen;
  }
}
