package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.InterpolationCheck;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.GoodnessOfFit;
import org.relicmc.analysis.forecast.PriorConflict;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.spectrum.SpectrumEstimate;
import org.relicmc.data.Measurement;
import org.relicmc.data.Observation;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.signal.emulation.Emulation;
import org.relicmc.support.Numbers;

/** What a reader must know before using the numbers of an analysis. */
public final class Warnings {

  private Warnings() {}

  public static List<String> of(Posterior posterior) {
    List<String> warnings = SamplingText.warnings(posterior);
    Experiment experiment = posterior.experiment();
    Optional<FisherResult> fisher = posterior.compared().map(Posterior.Compared::fisher);
    fisher.map(Warnings::of).ifPresent(warnings::addAll);
    warnings.addAll(
        GoodnessText.warnings(
            experiment, posterior.goodness(), fisher.flatMap(FisherResult::conflict)));
    warnings.addAll(ResolutionText.laterWarnings(experiment, posterior.unresolved()));
    warnings.addAll(ofData(posterior.observed(), posterior.bestFit()));
    for (var found : posterior.validity().violations()) {
      warnings.add(
          Numbers.fixed(100 * found.fraction(), 0) + "% of the posterior has " + found.what());
    }
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      for (Observation.Caveat caveat : posterior.validity().caveats().get(d)) {
        warnings.add(which(experiment, d) + caveat.text());
      }
    }
    return warnings;
  }

  private static List<String> ofData(ObservedExperiment observed, double[] bestFit) {
    Experiment experiment = observed.experiment();
    List<String> warnings = new ArrayList<>();
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      for (String text : observed.observations().get(d).warningsAt(experiment.model(), bestFit)) {
        warnings.add(which(experiment, d) + text);
      }
    }
    warnings.addAll(InterpolationCheck.atBestFit(experiment, bestFit));
    warnings.addAll(ofMissingResults(experiment));
    return warnings;
  }

  /** Why results are missing for data that give only a likelihood, and have no surrogate. */
  public static List<String> ofMissingResults(Experiment experiment) {
    List<String> warnings = new ArrayList<>();
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      Measurement design = experiment.dataSets().get(d).measurement();
      if (design.observesSky() && design.snr().isEmpty() && design.surrogate().isEmpty()) {
        String missing =
            design.allows(experiment.signal().none()) ? "no SNR" : "no SNR and no Bayes factor";
        warnings.add(
            "%sthere is %s, since these data give only a likelihood"
                .formatted(which(experiment, d), missing));
      }
    }
    return warnings;
  }

  /** What opens a warning about a data set: its number, if there are several. */
  static String which(Experiment experiment, int dataSet) {
    return experiment.dataSets().size() > 1 ? "data set " + (dataSet + 1) + ": " : "";
  }

  /** The warnings of a fit with no sampling. */
  public static List<String> of(
      ObservedExperiment observed, FisherResult fisher, GoodnessOfFit goodness) {
    Experiment experiment = observed.experiment();
    List<String> warnings = of(fisher);
    warnings.addAll(GoodnessText.warnings(experiment, goodness, fisher.conflict()));
    warnings.addAll(ofData(observed, fisher.bestFit()));
    observed
        .emulated()
        .filter(one -> !one.emulation().trained())
        .ifPresent(one -> warnings.add(Emulation.UNTRAINED));
    // A violation at an injection is a warning of the run file.
    experiment.violations(experiment.model()).stream()
        .filter(
            violation -> !experiment.quotesInjection() && violation.holds().test(fisher.bestFit()))
        .forEach(violation -> warnings.add("the best fit has " + violation.what()));
    return warnings;
  }

  public static List<String> of(SpectrumEstimate estimate) {
    return estimate.unsettled() == 0
        ? List.of()
        : List.of(
            "Newton-Raphson had not settled in %s segments after %s iterations"
                .formatted(estimate.unsettled(), estimate.iterations().size()));
  }

  /** How far the data lie from the prior of some parameters, up to the unit, which is σ. */
  static String contradiction(String names, PriorConflict conflict) {
    String sigmas = Numbers.significant(conflict.sigmas(), 2);
    return "the data contradict the prior of " + names + ", by " + sigmas;
  }

  private static List<String> of(FisherResult fisher) {
    List<String> warnings = new ArrayList<>();
    int d = fisher.hypothesis().space().dimension();
    if (!fisher.converged()) {
      String why =
          fisher.fit().outcome() == NewtonRaphson.Outcome.RAN_AWAY ? "ran away" : "did not settle";
      warnings.add(
          "Newton-Raphson %s after %s iterations, so there is no estimate; the Fisher matrix is that at the highest point found within the prior"
              .formatted(why, fisher.iterations()));
    } else if (!fisher.peaked()) {
      warnings.add(
          "the maximum of the likelihood lies on a bound of "
              + String.join(", ", fisher.fit().bounds())
              + ", so the Fisher errors give no interval about it");
    }
    for (PriorConflict conflict : fisher.conflict().stream().toList()) {
      warnings.add(contradiction(String.join(", ", conflict.names()), conflict) + " sigma");
    }
    if (fisher.rank() < d) {
      warnings.add(
          "the Fisher matrix is singular (rank %s of %s), so it gives no error for a parameter that the data leave free"
              .formatted(fisher.rank(), d));
    }
    if (!fisher.outsidePrior().isEmpty()) {
      warnings.add(
          "the maximum of the likelihood lies outside the prior of "
              + String.join(", ", fisher.outsidePrior()));
    }
    return warnings;
  }
}
