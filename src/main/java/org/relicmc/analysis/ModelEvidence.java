package org.relicmc.analysis;

import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.likelihood.Factor;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.SamplerSettings;

/**
 * The evidence of a run's model, and its Bayes factor against the same data with no signal.
 *
 * @param evidence of the data in the units of their files
 * @param bayesFactor NaN when the likelihood is undefined with no signal
 */
public record ModelEvidence(Evidence evidence, Evidence bayesFactor) {
  private static final long NOISE_ONLY_ESS = 2000;

  static ModelEvidence of(Problem problem, Chains chains) {
    Evidence own = evidence(problem, chains);
    double normalisation = problem.factors().stream().mapToDouble(Factor::normalisation).sum();
    return new ModelEvidence(own.plus(normalisation), own.over(withoutSignal(problem)));
  }

  private static Evidence evidence(Problem problem, Chains chains) {
    return Evidence.of(
        problem.exploration().target(), chains, problem.experiment().seed().child("evidence"));
  }

  /** With no signal, free noise levels are still integrated over. */
  private static Evidence withoutSignal(Problem problem) {
    Experiment experiment = problem.experiment();
    Model silent = experiment.model().withoutSignal();
    Evidence unknown = new Evidence(Double.NaN, Double.NaN);
    if (!experiment.dataSets().stream().allMatch(set -> set.estimator().allowsNoSignal())) {
      return unknown;
    } else if (silent.space().dimension() == 0) {
      return new Evidence(Factor.directProduct(problem.factors()).at(silent.space().fixed()), 0);
    }
    SamplerSettings settings = SamplerSettings.defaults(silent.space().dimension(), NOISE_ONLY_ESS);
    Problem noise =
        new Problem(
            experiment.with(silent, settings, experiment.seed().child("noise only")),
            problem.observations());
    Chains chains = PosteriorRun.inCampaign(noise, new Derivations(silent.space())).chains();
    return chains.converged() ? evidence(noise, chains) : unknown;
  }
}
