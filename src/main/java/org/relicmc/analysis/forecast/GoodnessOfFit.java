package org.relicmc.analysis.forecast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.DataSource;
import org.relicmc.data.Observation;
import org.relicmc.data.Surrogate;
import org.relicmc.inference.fisher.GaussianPriors;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.goodness.BinnedSeries;
import org.relicmc.inference.goodness.MultiscaleTest;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.model.Truth;

/**
 * Whether the model can describe the data. It is judged at the best fit within the prior, with any
 * Gaussian priors as measurements.
 *
 * @param pValue of the data that have noise; NaN if none can be tested
 * @param expectedExcess twice the ln L that noise-free data lose against the truth's own model; NaN
 *     if there are none
 * @param expectedPValue the median p-value that those data would give with noise
 * @param untested why the p-value is missing or leaves out some data with noise, as a clause
 * @param residuals of each data set; none for one whose likelihood gives none
 * @param largest the greatest stray of all, whether or not it is chance
 * @param misfits at most one for each data set, and none if the model fits
 */
public record GoodnessOfFit(
    double pValue,
    double expectedExcess,
    double expectedPValue,
    Optional<String> untested,
    List<List<BinnedSeries>> residuals,
    Optional<Misfit> largest,
    List<Misfit> misfits,
    List<Miscalibration> miscalibrations) {
  /** The p-value below which the model does not fit: the chance that a true one is refused. */
  public static final double FALSE_ALARM = 1e-4;

  /** The expected excess beyond which a model that is known to be wrong does not fit: 2σ. */
  private static final double NOTABLE_EXCESS = 4;

  /** A calibration factor below this has switched the data off, however wide its prior. */
  private static final double HIDDEN = 0.1;

  /** A data set's calibration factor, which is too far from 1. */
  public record Miscalibration(int dataSet, LikelihoodTerm.Calibration fit) {}

  /**
   * The goodness of a fit that counts any Gaussian priors. One beyond the prior is brought back.
   */
  public static GoodnessOfFit of(ObservedExperiment observed, FisherResult fit) {
    ParameterSpace space = observed.space();
    if (!fit.hasGaussianPrior() || space.excluding(fit.bestFit()).isEmpty()) {
      return at(observed, fit.bestFit());
    }
    List<LikelihoodTerm> terms = new ArrayList<>(observed.terms());
    terms.add(new GaussianPriors(space));
    List<double[]> starts = observed.starts(List.of(fit.fit().point()));
    return at(
        observed,
        NewtonRaphson.values(
            space, new NewtonRaphson(space, terms).highestInPrior(starts).point()));
  }

  /** The goodness of a fit that is given as the values of all parameters. */
  public static GoodnessOfFit at(ObservedExperiment observed, double[] values) {
    Experiment experiment = observed.experiment();
    List<List<BinnedSeries>> residuals = new ArrayList<>();
    List<BinnedSeries> noisy = new ArrayList<>();
    List<BinnedSeries> noiseFree = new ArrayList<>();
    List<Miscalibration> miscalibrations = new ArrayList<>();
    DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      Observation data = observed.observations().get(d);
      List<LikelihoodTerm> terms = data.likelihood(experiment.model());
      residuals.add(
          terms.stream()
              .flatMap(term -> term.residualsAt(values).stream())
              .map(BinnedSeries::new)
              .toList());
      (noiseFree(experiment, d) ? noiseFree : noisy).addAll(residuals.get(d));
      if (noiseFree(experiment, d)) {
        Truth truth = experiment.truth();
        excess.accept(
            deviance(terms, values) - deviance(data.likelihood(truth.model()), truth.array()));
      }
      // At a fixed cost, a factor near 0 hides a signal of any size, and the residuals look fine.
      for (LikelihoodTerm term : terms) {
        LikelihoodTerm.Calibration fit = term.calibration(values).orElse(null);
        if (fit != null && (fit.sigmas() > Misfit.ALARM_SIGMAS || fit.factor() < HIDDEN)) {
          miscalibrations.add(new Miscalibration(d, fit));
        }
      }
    }
    List<FreeParameter> free = observed.space().free();
    double pValue = noisy.isEmpty() ? Double.NaN : new MultiscaleTest(noisy, free, values).pValue();
    double expected =
        noiseFree.isEmpty()
            ? Double.NaN
            : new MultiscaleTest(noiseFree, free, values).expectedPValue();
    double lost = excess.getCount() == 0 ? Double.NaN : Math.max(0, excess.getSum());
    boolean knownWrong =
        expected < FALSE_ALARM || (experiment.misspecified() && lost > NOTABLE_EXCESS);

    List<Misfit> strays = strays(experiment, residuals);
    List<Misfit> failing =
        strays.stream()
            .filter(
                stray -> noiseFree(experiment, stray.dataSet()) ? knownWrong : pValue < FALSE_ALARM)
            .toList();
    SortedMap<Integer, Misfit> misfits = overstatedErrors(experiment, residuals);
    failing.stream().limit(1).forEach(worst -> misfits.put(worst.dataSet(), worst));
    failing.stream()
        .filter(stray -> Math.abs(stray.sigmas()) > Misfit.ALARM_SIGMAS)
        .forEach(stray -> misfits.put(stray.dataSet(), stray));
    miscalibrations.forEach(found -> misfits.remove(found.dataSet()));
    return new GoodnessOfFit(
        pValue,
        lost,
        expected,
        untested(experiment, residuals, !noisy.isEmpty() && Double.isNaN(pValue)),
        residuals,
        strays.stream().findFirst(),
        List.copyOf(misfits.values()),
        miscalibrations);
  }

  /** Whether the data set at an index is made with no noise. */
  public static boolean noiseFree(Experiment experiment, int dataSet) {
    return experiment.dataSets().get(dataSet).source() == DataSource.Made.NOISE_FREE;
  }

  private static double deviance(List<LikelihoodTerm> terms, double[] values) {
    return terms.stream().mapToDouble(term -> term.deviance(values)).sum();
  }

  private static Optional<String> untested(
      Experiment experiment, List<List<BinnedSeries>> residuals, boolean saturated) {
    List<String> clauses = new ArrayList<>();
    for (int d = 0; d < residuals.size(); d++) {
      if (residuals.get(d).isEmpty() && !noiseFree(experiment, d)) {
        String which = residuals.size() > 1 ? "data set " + (d + 1) + " is" : "the data are";
        String what =
            experiment
                .dataSets()
                .get(d)
                .measurement()
                .surrogate()
                .map(Surrogate::name)
                .orElse("their likelihood");
        clauses.add(
            "%s not tested, since %s gives no residuals"
                .formatted(which, residuals.size() > 1 ? what.replace("their", "its") : what));
      }
    }
    if (saturated) {
      clauses.add("there is no p-value, since the fit leaves no degree of freedom");
    }
    return clauses.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", clauses));
  }

  /** The greatest stray of each data set that has residuals, the greatest first. */
  private static List<Misfit> strays(Experiment experiment, List<List<BinnedSeries>> residuals) {
    Comparator<Misfit> greatestFirst =
        Comparator.comparingDouble(stray -> -Math.abs(stray.sigmas()));
    return IntStream.range(0, residuals.size())
        .mapToObj(
            d ->
                residuals.get(d).stream()
                    .flatMap(one -> Misfit.of(d, one, noiseFree(experiment, d)).stream())
                    .min(greatestFirst))
        .flatMap(Optional::stream)
        .sorted(greatestFirst)
        .toList();
  }

  /** The files whose errors are too large, which no p-value of a misfit shows, by their index. */
  private static SortedMap<Integer, Misfit> overstatedErrors(
      Experiment experiment, List<List<BinnedSeries>> residuals) {
    SortedMap<Integer, Misfit> found = new TreeMap<>();
    for (int d : experiment.where(set -> set.stored().isPresent())) {
      residuals
          .get(d)
          .forEach(
              one ->
                  Misfit.ofOverstatedErrors(d, one, experiment.space().free())
                      .ifPresent(misfit -> found.put(d, misfit)));
    }
    return found;
  }

  /** Whether anything shows that the model does not describe the data. */
  public boolean fails() {
    return !misfits.isEmpty() || !miscalibrations.isEmpty();
  }

  /** Whether only the knowledge of the truth shows a misfit, which data with noise would hide. */
  public boolean hidden() {
    return fails()
        && miscalibrations.isEmpty()
        && !(Math.min(orOne(pValue), orOne(expectedPValue)) < FALSE_ALARM)
        && misfits.stream().noneMatch(Misfit::inScatter);
  }

  private static double orOne(double p) {
    return Double.isNaN(p) ? 1 : p;
  }
}
