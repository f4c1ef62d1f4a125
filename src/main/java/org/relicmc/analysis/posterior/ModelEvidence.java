package org.relicmc.analysis.posterior;

import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Model;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.likelihood.LikelihoodTerm;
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

  static ModelEvidence of(ObservedExperiment observed, Chains chains) {
    Evidence own = evidence(observed, chains);
    double normalisation =
        observed.terms().stream().mapToDouble(LikelihoodTerm::normalisation).sum();
    return new ModelEvidence(own.plus(normalisation), own.over(withoutSignal(observed)));
  }

  private static Evidence evidence(ObservedExperiment observed, Chains chains) {
    return Evidence.of(
        observed.pilot().target(), chains, observed.experiment().seed().child("evidence"));
  }

  /** With no signal, free noise levels are still integrated over. */
  private static Evidence withoutSignal(ObservedExperiment observed) {
    Experiment experiment = observed.experiment();
    Model silent = experiment.model().withoutSignal();
    Evidence unknown = new Evidence(Double.NaN, Double.NaN);
    if (!experiment.dataSets().stream().allMatch(set -> set.estimator().allowsNoSignal())) {
      return unknown;
    } else if (silent.space().dimension() == 0) {
      return new Evidence(
          LikelihoodTerm.product(
                  experiment
                      .with(silent, experiment.sampler(), experiment.seed())
                      .terms(observed.observations()))
              .at(silent.space().fixed()),
          0);
    }
    SamplerSettings settings = SamplerSettings.defaults(silent.space().dimension(), NOISE_ONLY_ESS);
    ObservedExperiment noise =
        new ObservedExperiment(
            experiment.with(silent, settings, experiment.seed().child("noise only")),
            observed.observations());
    Chains chains = PosteriorRun.inCampaign(noise, new DerivedQuantities(silent.space())).chains();
    return chains.converged() ? evidence(noise, chains) : unknown;
  }
}
