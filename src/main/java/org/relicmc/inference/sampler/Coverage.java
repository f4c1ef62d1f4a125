package org.relicmc.inference.sampler;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.relicmc.inference.diagnostics.ParetoTail;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * How well the proposals cover the posterior, judged by the importance weights of new draws. No
 * diagnostic of the chains can see a region that they never reached, but the tail of the weights
 * points to it.
 *
 * @param paretoK the shape of that tail, for the worse proposal
 * @param largestWeight the fraction of that proposal's weights that one draw has
 * @param logEvidence ln of the mean weight
 */
public record Coverage(double paretoK, double largestWeight, double logEvidence) {
  public static final double PARETO_LIMIT = 0.7;

  /**
   * The shape of a tail means little while no draw carries more than this fraction of the weights.
   */
  private static final double WEIGHT_LIMIT = 0.04;

  private static final int FIRST_DRAWS = 256;
  private static final int DRAWS = 4096;

  static Coverage of(Target target, List<Mixture> proposals, Seed seed, Workers workers) {
    List<Coverage> each =
        workers.map(
            Ensembles.TEAMS,
            team -> {
              Mixture.Generator proposal = proposals.get(team).generator(seed.child(team).stream());
              Coverage first = of(logWeights(target, proposal, FIRST_DRAWS));
              // Nearly equal weights need no closer look.
              return first.largestWeight < 5.0 / FIRST_DRAWS
                  ? first
                  : of(logWeights(target, proposal, DRAWS));
            });
    Coverage worse =
        Collections.max(
            each, Comparator.comparing(Coverage::poor).thenComparingDouble(Coverage::paretoK));
    return new Coverage(
        worse.paretoK,
        worse.largestWeight,
        Vectors.logMeanExp(each.stream().mapToDouble(Coverage::logEvidence).toArray()));
  }

  private static Coverage of(double[] logWeights) {
    double logMean = Vectors.logMeanExp(logWeights);
    return new Coverage(
        ParetoTail.shape(logWeights),
        Math.exp(Vectors.max(logWeights) - logMean) / logWeights.length,
        logMean);
  }

  /** ln of the posterior over the proposal at new draws; minus infinity outside the prior. */
  public static double[] logWeights(Target target, Mixture.Generator proposal, int count) {
    double[][] points = new double[count][target.space().dimension()];
    Arrays.stream(points).forEach(proposal::draw);
    CountedPosterior.Densities at = new CountedPosterior(target).densities(points);
    return Vectors.of(
        count,
        i -> {
          double logPosterior = at.logPrior()[i] + at.logLikelihood()[i];
          return logPosterior > Double.NEGATIVE_INFINITY
              ? logPosterior - proposal.logDensity(points[i])
              : logPosterior;
        });
  }

  /**
   * Whether the proposal misses a part of the posterior. So it does when next to no draw has any
   * weight.
   */
  public boolean poor() {
    return !(paretoK <= PARETO_LIMIT) && !(largestWeight <= WEIGHT_LIMIT);
  }
}
