package org.relicmc.inference.evidence;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Target;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * ln of the integral of the likelihood over the normalised prior, with its Monte Carlo error.
 *
 * @param error one standard deviation of {@code logValue}
 */
public record Evidence(double logValue, double error) {
  private static final int POINTS = 8192;
  private static final int CONSTRAINT_DRAWS = 100_000;

  public Evidence plus(double constant) {
    return new Evidence(logValue + constant, error);
  }

  /** The Bayes factor of this model against another. */
  public Evidence over(Evidence other) {
    return new Evidence(logValue - other.logValue, Math.hypot(error, other.error));
  }

  /**
   * The mean of the ensembles' separate estimates. Its error is the larger of what they state and
   * of what their scatter shows, since an ensemble cannot know what its proposal has missed.
   */
  public static Evidence of(Target target, Chains chains, Seed seed, Workers workers) {
    List<Evidence> each =
        ImportanceWeights.of(target, chains, POINTS, seed, workers).stream()
            .map(ImportanceWeights::bridge)
            .toList();
    int n = each.size();
    double[] values = Vectors.of(n, e -> each.get(e).logValue());
    double stated = Vectors.mean(Vectors.of(n, e -> Math.pow(each.get(e).error(), 2))) / n;
    return new Evidence(
            Vectors.logMeanExp(values),
            Math.sqrt(Math.max(stated, Vectors.variance(values) / (n - 1))))
        .over(allowedFraction(target.space(), new JointPrior(target.space()), seed.stream()));
  }

  /** The fraction of the prior that the constraints leave, by which it must be renormalised. */
  private static Evidence allowedFraction(
      ParameterSpace space, JointPrior prior, UniformRandomProvider random) {
    if (space.constraints().isEmpty()) {
      return new Evidence(0, 0);
    }
    double allowed = 0;
    for (int i = 0; i < CONSTRAINT_DRAWS; i++) {
      allowed +=
          prior.logDensity(space.drawUnconstrained(random)) > Double.NEGATIVE_INFINITY ? 1 : 0;
    }
    return new Evidence(
        Math.log(allowed / CONSTRAINT_DRAWS), Math.sqrt(1 / allowed - 1.0 / CONSTRAINT_DRAWS));
  }
}
