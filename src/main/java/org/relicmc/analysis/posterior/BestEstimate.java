package org.relicmc.analysis.posterior;

import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.forecast.Bias;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.GoodnessOfFit;

/**
 * Everything that {@code fisher} reports: the maximum of the likelihood, and what follows from it
 * with no sampling.
 *
 * @param background as it is seen at the injection, or else at the best fit
 */
public record BestEstimate(
    Experiment experiment,
    FisherResult fisher,
    GoodnessOfFit goodness,
    Bias bias,
    Background background) {
  public static BestEstimate of(ObservedExperiment observed) {
    Experiment experiment = observed.experiment();
    FisherResult fisher = FisherResult.of(observed);
    FisherResult withPriors = fisher.countingGaussianPriors(observed, observed.pilot().best());
    return new BestEstimate(
        experiment,
        fisher,
        GoodnessOfFit.of(observed, withPriors),
        Bias.of(experiment, withPriors),
        Background.of(observed, experiment.reference(fisher.bestFit())));
  }
}
