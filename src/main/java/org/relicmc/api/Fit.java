package org.relicmc.api;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.BestEstimate;
import org.relicmc.analysis.resolution.ResolutionCheck;
import org.relicmc.analysis.resolution.Unresolved;
import org.relicmc.model.Truth;
import org.relicmc.report.text.ResolutionText;
import org.relicmc.report.text.Warnings;

/**
 * The maximum of the likelihood alone, and the Fisher matrix there. Arrays follow {@link
 * Session#names}, in the parameters' own units.
 */
public final class Fit {
  private final FisherResult fisher;
  private final BestEstimate found;
  private final ObservedExperiment observed;
  private final List<String> warnings;

  Fit(ObservedExperiment observed, List<Unresolved> atInjection) {
    this.observed = observed;
    this.found = BestEstimate.of(observed);
    this.fisher = found.fisher();
    Experiment experiment = observed.experiment();
    List<Unresolved> unresolved =
        atInjection.isEmpty() && isInjection(experiment, fisher.bestFit())
            ? atInjection
            : ResolutionCheck.adding(
                atInjection,
                experiment,
                Map.of("at the best fit", Truth.of(experiment.model(), fisher.bestFit())));
    this.warnings =
        Stream.concat(
                Warnings.of(observed, fisher, found.goodness()).stream(),
                ResolutionText.laterWarnings(experiment, unresolved).stream())
            .toList();
  }

  /**
   * Whether some values of the fitted model are the truth but for rounding, as a forecast's best
   * fit is.
   */
  private static boolean isInjection(Experiment experiment, double[] values) {
    if (!experiment.injected() || !experiment.truth().model().equals(experiment.model())) {
      return false;
    }
    double[] truth = experiment.truth().array();
    return IntStream.range(0, values.length)
        .allMatch(i -> Math.abs(values[i] - truth[i]) <= 1e-12 * Math.abs(truth[i]));
  }

  /**
   * Whether Newton–Raphson found a maximum that no bound of the prior holds. If not, the errors
   * give no interval.
   */
  public boolean peaked() {
    return fisher.peaked();
  }

  /** The maximum; NaN when there is none, and for a parameter that the data leave free. */
  public double[] estimate() {
    return fisher.estimate();
  }

  /** The likeliest point that the prior allows, which always exists. */
  public double[] bestFit() {
    return fisher.hypothesis().space().free().stream()
        .mapToDouble(p -> fisher.bestFit()[p.index()])
        .toArray();
  }

  /** The inverse of the Fisher matrix, with NaN for a parameter that the data leave free. */
  public double[][] covariance() {
    return fisher.covariance();
  }

  /**
   * Each parameter's σ with the others marginalised and no prior; NaN if the data leave it free.
   */
  public double[] sigma() {
    return fisher.sigma();
  }

  /**
   * The chance that a true model fits the data worse; NaN for noise-free data, and where no test
   * can be made.
   */
  public double pValue() {
    return found.goodness().pValue();
  }

  /** What a reader must know before using these numbers, beside {@link Session#warnings}. */
  public List<String> warnings() {
    return warnings;
  }

  @Internal
  public ObservedExperiment observed() {
    return observed;
  }

  @Internal
  public BestEstimate found() {
    return found;
  }
}
