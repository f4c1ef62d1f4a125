package org.relicmc.inference.evidence;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.diagnostics.EffectiveSize;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Target;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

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
   * Bridge sampling (Meng and Wong 1996, Statistica Sinica 6, 831) between the chains and the
   * proposal, which was fitted before any stored step. The error is that of Frühwirth-Schnatter
   * 2004, Econometrics Journal 7, 143.
   */
  public static Evidence of(Target target, Chains chains, Seed seed) {
    UniformRandomProvider random = seed.stream();
    Mixture.Generator proposal = chains.proposal().generator(random);
    Draws fromChains = ratiosInChains(chains, proposal);
    int n = fromChains.values().length;
    JointPrior prior = new JointPrior(target.space());
    LogLikelihood likelihood = target.likelihood().get();
    double[] point = new double[target.space().dimension()];
    double[] fromProposal = new double[n];
    for (int i = 0; i < n; i++) {
      proposal.draw(point);
      double logPosterior = prior.logDensity(point);
      logPosterior += logPosterior > Double.NEGATIVE_INFINITY ? likelihood.at(prior.values()) : 0;
      fromProposal[i] =
          logPosterior < Double.POSITIVE_INFINITY
              ? logPosterior - proposal.logDensity(point)
              : Double.NEGATIVE_INFINITY;
    }
    return bridge(fromChains, fromProposal).over(allowedShare(target.space(), prior, random));
  }

  /** ln of posterior over proposal, at evenly spaced steps. */
  private static Draws ratiosInChains(Chains chains, Mixture.Generator proposal) {
    Draws logPosterior = chains.draws(chains.logPosterior()).thinnedTo(POINTS);
    List<double[]> columns =
        chains.coordinates().stream()
            .map(column -> chains.draws(column).thinnedTo(POINTS).values())
            .toList();
    double[] point = new double[columns.size()];
    double[] ratios = logPosterior.values().clone();
    for (int row = 0; row < ratios.length; row++) {
      for (int a = 0; a < point.length; a++) {
        point[a] = columns.get(a)[row];
      }
      ratios[row] -= proposal.logDensity(point);
    }
    return logPosterior.with(ratios);
  }

  private static Evidence bridge(Draws fromChains, double[] fromProposal) {
    double centre = Vectors.median(fromChains.values());
    double[] posterior = Vectors.map(fromChains.values(), l -> Math.exp(Math.min(300, l - centre)));
    double[] proposal = Vectors.map(fromProposal, l -> Math.exp(Math.min(300, l - centre)));
    double estimate = 1;
    double[] upper = proposal;
    double[] lower = posterior;
    for (int i = 0; i < 100; i++) {
      double z = estimate;
      upper = Vectors.map(proposal, ratio -> ratio / (ratio + z));
      lower = Vectors.map(posterior, ratio -> 1 / (ratio + z));
      estimate = Vectors.mean(upper) / Vectors.mean(lower);
      if (Math.abs(estimate / z - 1) < 1e-7) {
        break;
      }
    }
    double upperError = Math.sqrt(Vectors.variance(upper) / upper.length) / Vectors.mean(upper);
    double lowerError = EffectiveSize.errorOfMean(fromChains.with(lower)) / Vectors.mean(lower);
    return new Evidence(centre + Math.log(estimate), Math.hypot(upperError, lowerError));
  }

  /** The share of the prior that the constraints leave, by which it must be renormalised. */
  private static Evidence allowedShare(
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
