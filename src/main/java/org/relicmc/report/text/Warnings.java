package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.PriorConflict;
import org.relicmc.analysis.forecast.ResidualCheck;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.analysis.spectrum.SpectrumEstimate;
import org.relicmc.data.Measurement;
import org.relicmc.data.Observation;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/** What a reader must know before using the numbers of an analysis. */
public final class Warnings {

  private Warnings() {}

  public static List<String> of(Posterior posterior) {
    List<String> warnings = SamplingText.warnings(posterior);
    Experiment experiment = posterior.experiment();
    Optional<FisherResult> fisher = posterior.compared().map(Posterior.Compared::fisher);
    fisher.ifPresent(own -> warnings.addAll(of(own)));
    posterior
        .misfits()
        .forEach(
            misfit -> warnings.add(of(experiment, misfit, fisher.flatMap(FisherResult::conflict))));
    warnings.addAll(ofData(posterior.observed(), posterior.bestFit()));
    posterior
        .validity()
        .violations()
        .forEach(
            found ->
                warnings.add(
                    "%s%% of the posterior has %s"
                        .formatted(Numbers.fixed(100 * found.fraction(), 0), found.what())));
    warnings.addAll(
        byDataSet(
            experiment,
            d ->
                posterior.validity().caveats().get(d).stream()
                    .map(Observation.Caveat::text)
                    .toList()));
    return warnings;
  }

  private static List<String> ofData(ObservedExperiment observed, double[] bestFit) {
    Experiment experiment = observed.experiment();
    return Stream.concat(
            byDataSet(
                experiment,
                d -> observed.observations().get(d).warningsAt(experiment.model(), bestFit))
                .stream(),
            ofMissingResults(experiment).stream())
        .toList();
  }

  /**
   * Why results are missing for data that offer little but a likelihood, and have no words of their
   * own for it.
   */
  public static List<String> ofMissingResults(Experiment experiment) {
    return byDataSet(
        experiment,
        d -> {
          Measurement design = experiment.dataSets().get(d).measurement();
          return design.snr().isPresent() || design.surrogate().isPresent()
              ? List.of()
              : List.of(
                  "there is no SNR%s, since these data give only a likelihood"
                      .formatted(
                          design.allows(experiment.signal().none()) ? "" : " and no Bayes factor"));
        });
  }

  /** The warnings of each data set in turn, with its number if there are several. */
  private static List<String> byDataSet(Experiment experiment, IntFunction<List<String>> warnings) {
    return IntStream.range(0, experiment.dataSets().size())
        .boxed()
        .flatMap(d -> warnings.apply(d).stream().map(text -> which(experiment, d) + text))
        .toList();
  }

  private static String which(Experiment experiment, int dataSet) {
    return experiment.dataSets().size() > 1 ? "data set " + (dataSet + 1) + ": " : "";
  }

  /** The warnings of a fit with no sampling. */
  public static List<String> of(ObservedExperiment observed, FisherResult fisher) {
    Experiment experiment = observed.experiment();
    List<String> warnings = of(fisher);
    ResidualCheck.of(observed, fisher)
        .forEach(misfit -> warnings.add(of(experiment, misfit, fisher.conflict())));
    warnings.addAll(ofData(observed, fisher.bestFit()));
    // A breach at an injection is a warning of the run file.
    experiment.breaches(experiment.model()).stream()
        .filter(breach -> !experiment.injected() && breach.holds().test(fisher.bestFit()))
        .forEach(breach -> warnings.add("the best fit has " + breach.what()));
    return warnings;
  }

  public static List<String> of(SpectrumEstimate estimate) {
    return estimate.unsettled() == 0
        ? List.of()
        : List.of(
            "Newton-Raphson had not settled in %s segments after %s iterations"
                .formatted(estimate.unsettled(), estimate.iterations().size()));
  }

  /** The warnings of chains that another program made. */
  public static List<String> of(Summary summary) {
    List<String> warnings = new ArrayList<>();
    List<String> shortfalls = summary.shortfalls();
    if (!shortfalls.isEmpty()) {
      warnings.add("the chains have not converged: " + SamplingText.listed(shortfalls));
    }
    if (summary.samples().chains() == 1) {
      warnings.add(
          "there is only one independent chain or ensemble, so R-hat compares its two halves and"
              + " cannot show a missed mode");
    }
    return warnings;
  }

  private static List<String> of(FisherResult fisher) {
    List<String> warnings = new ArrayList<>();
    int d = fisher.hypothesis().space().dimension();
    if (!fisher.converged()) {
      String why =
          fisher.fit().outcome() == NewtonRaphson.Outcome.RAN_AWAY ? "ran away" : "did not settle";
      warnings.add(
          "Newton-Raphson "
              + why
              + " after "
              + fisher.iterations()
              + " iterations, so there is no estimate; the Fisher matrix is that at the highest"
              + " point found within the prior");
    } else if (!fisher.peaked()) {
      warnings.add(
          "the maximum of the likelihood lies on a bound of "
              + String.join(", ", fisher.fit().bounds())
              + ", so the Fisher errors give no interval about it");
    }
    fisher
        .conflict()
        .ifPresent(
            conflict ->
                warnings.add(
                    "the data contradict the prior of %s, by %s sigma"
                        .formatted(
                            String.join(", ", conflict.names()),
                            Numbers.significant(conflict.sigmas(), 2))));
    if (fisher.rank() < d) {
      warnings.add(
          "the Fisher matrix is singular (rank "
              + fisher.rank()
              + " of "
              + d
              + "), so it gives no error for a parameter that the data leave free");
    }
    if (!fisher.outsidePrior().isEmpty()) {
      warnings.add(
          "the maximum of the likelihood lies outside the prior of "
              + String.join(", ", fisher.outsidePrior()));
    }
    return warnings;
  }

  private static String of(
      Experiment experiment, ResidualCheck.Misfit misfit, Optional<PriorConflict> conflict) {

    if (misfit.calibration()) {
      return "%sthe fit needs a calibration factor of %s, which is %s sigma from 1: these data contradict the signal, and the calibration error absorbs the difference"
          .formatted(
              which(experiment, misfit.dataSet()),
              Numbers.significant(misfit.ratio(), 2),
              Numbers.fixed(misfit.sigmas(), 1));
    }
    String where =
        misfit
            .band()
            .map(
                band ->
                    " between %s and %s Hz"
                        .formatted(
                            Numbers.significant(band.lowHz(), 2),
                            Numbers.significant(band.highHz(), 2)))
            .orElse("");
    String remedy =
        misfit.statedErrors()
            ? ofStatedErrors(misfit.ratio())
            : misfit.fixedNoise().isEmpty()
                ? "the noise or the signal is not what the model assumes"
                : "the fixed noise model is contradicted, and the fit can take the difference for a"
                    + " signal: give "
                    + String.join(" and ", misfit.fixedNoise())
                    + " a prior";
    return "%sthe data's scatter%s is %s times the fitted model's variance (%s sigma); %s%s"
        .formatted(
            which(experiment, misfit.dataSet()),
            where,
            Numbers.brief(misfit.ratio()),
            Numbers.fixed(misfit.sigmas(), 0),
            conflict
                .map(
                    found ->
                        "either the prior of "
                            + Words.list(found.names())
                            + " forces that on the fit, or ")
                .orElse(""),
            remedy);
  }

  private static String ofStatedErrors(double ratio) {
    if (ratio > 1) {
      return "the signal is not what the model assumes, or the file's sigma is %s times too small"
          .formatted(Numbers.significant(Math.sqrt(ratio), 2));
    }
    double factor = 1 / Math.sqrt(ratio);
    return "the file's sigma looks %s times too large, %s"
        .formatted(
            Numbers.significant(factor, 2),
            Math.abs(factor - 2) < 0.35
                ? "as a column of 2 sigma or of 95% errors would be"
                : "unless its data have no noise");
  }
}
