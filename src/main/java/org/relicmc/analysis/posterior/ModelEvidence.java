package org.relicmc.analysis.posterior;

import java.util.List;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.Observation;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.signal.Signal;
import org.relicmc.support.Workers;

/**
 * The evidence of a run's model, and its Bayes factors against simpler models of the same data.
 *
 * @param evidence of the data in the units of their files
 * @param bayesFactor against no signal; NaN when the likelihood has no meaning with none
 * @param overForegrounds against the foregrounds and the noise alone; NaN also if a convention sets
 *     their likelihood
 * @param normalisation what turns the sampler's ln L into ln of the density of the data in their
 *     own units
 */
public record ModelEvidence(
    Evidence evidence, Evidence bayesFactor, Evidence overForegrounds, double normalisation) {
  private static final long SIMPLER_ESS = 2000;

  static ModelEvidence of(ObservedExperiment observed, Chains chains, Workers workers) {
    Evidence full = evidence(observed, chains, workers);
    double normalisation =
        observed.terms().stream().mapToDouble(LikelihoodTerm::normalisation).sum();
    Signal signal = observed.experiment().signal();
    Evidence overNoise = full.over(keeping(observed, signal.none(), "noise only", workers));
    Evidence overForegrounds =
        signal.mixed()
            ? full.over(keeping(observed, signal.foregrounds(), "foregrounds only", workers))
            : overNoise;
    return new ModelEvidence(full.plus(normalisation), overNoise, overForegrounds, normalisation);
  }

  private static Evidence evidence(ObservedExperiment observed, Chains chains, Workers workers) {
    return Evidence.of(
        observed.pilot().target(), chains, observed.experiment().seed().child("evidence"), workers);
  }

  /** The evidence of only some components. Free noise levels are still integrated over. */
  private static Evidence keeping(
      ObservedExperiment observed, Signal kept, String purpose, Workers workers) {
    Experiment experiment = observed.experiment();
    Hypothesis simpler = experiment.hypothesis().keeping(kept);
    Evidence unknown = new Evidence(Double.NaN, Double.NaN);
    if (!experiment.allows(kept)) {
      return unknown;
    } else if (simpler.space().dimension() == 0) {
      Experiment fixed = experiment.with(simpler, experiment.sampler(), experiment.seed());
      double[] values = simpler.space().fixed();
      if (isConvention(observed, simpler, values)) {
        return unknown;
      }
      List<LikelihoodTerm> terms = fixed.terms(observed.observations());
      return new Evidence(LikelihoodTerm.product(terms).at(values), 0);
    }
    SamplerSettings settings = SamplerSettings.defaults(simpler.space().dimension(), SIMPLER_ESS);
    Experiment reduced = experiment.with(simpler, settings, experiment.seed().child(purpose));
    ObservedExperiment run = new ObservedExperiment(reduced, observed.observations());
    Chains chains =
        PosteriorRun.brief(run, new DerivedQuantities(simpler.space()), workers).chains();
    return chains.converged() && !isConvention(observed, simpler, run.likeliest())
        ? evidence(run, chains, workers)
        : unknown;
  }

  /** Whether a convention, and not the data, sets the likelihood of a hypothesis at some values. */
  private static boolean isConvention(
      ObservedExperiment observed, Hypothesis hypothesis, double[] values) {
    return observed.observations().stream()
        .flatMap(data -> data.caveats(hypothesis.model(), List.of(values)).stream())
        .anyMatch(Observation.Caveat::byConvention);
  }
}
