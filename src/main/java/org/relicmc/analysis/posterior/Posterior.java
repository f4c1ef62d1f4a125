package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.forecast.Bias;
import org.relicmc.analysis.forecast.DefinedForecast;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.forecast.GoodnessOfFit;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.analysis.resolution.ResolutionCheck;
import org.relicmc.analysis.resolution.Unresolved;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.model.Truth;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Derived;
import org.relicmc.support.Workers;

/**
 * Everything that {@code run} reports.
 *
 * @param compared absent when a data set has no Fisher matrix
 * @param bestFit all values at the maximum, or with no Fisher matrix at the most probable sample
 * @param modes the most massive first
 * @param snr of the whole signal; NaN if a data set has no model of its noise
 * @param missedPeak by how much ln posterior at the maximum exceeds every sample, if that is far
 * @param unresolved what the data sample too coarsely, at the injection, the best fit or a mode
 */
public record Posterior(
    ObservedExperiment observed,
    PosteriorRun.Result result,
    Summary summary,
    Optional<Compared> compared,
    double[] bestFit,
    MeasuredCombinations measured,
    DataLimits limits,
    ModelEvidence evidence,
    List<Mode> modes,
    double snr,
    Background background,
    OptionalDouble missedPeak,
    GoodnessOfFit goodness,
    Validity validity,
    List<Unresolved> unresolved) {
  /**
   * The Fisher estimate of the likelihood alone and how it compares with the samples, and both with
   * the Gaussian priors.
   */
  public record Compared(FisherResult fisher, Comparison comparison, PublishedForecast published) {}

  /** What follows from the fit and the samples together. */
  private record Fitted(
      Summary summary,
      Optional<Compared> compared,
      MeasuredCombinations measured,
      DataLimits limits,
      GoodnessOfFit goodness) {
    static Fitted of(
        ObservedExperiment observed,
        PosteriorRun.Result result,
        double[] likeliest,
        Workers workers) {
      Experiment experiment = observed.experiment();
      Chains chains = result.chains();
      SampleSet samples = SampleSet.of(experiment.hypothesis(), result);
      FisherResult fisher =
          experiment.surrogate().isEmpty() ? FisherResult.of(observed, chains) : null;
      MeasuredCombinations measured = MeasuredCombinations.NONE;
      if (fisher != null) {
        measured = MeasuredCombinations.of(experiment, result, samples, fisher);
      }
      DataLimits limits =
          Phases.unwrapped(
              DataLimits.of(experiment.hypothesis(), result, samples, fisher, measured),
              experiment.space());
      Summary summary =
          Summary.of(limits.samples(), chains.diagnoses(), chains.shortfalls(), workers);
      if (fisher == null) {
        GoodnessOfFit goodness = GoodnessOfFit.at(observed, experiment.space().values(likeliest));
        return new Fitted(summary, Optional.empty(), measured, limits, goodness);
      }
      FisherResult withPriors = fisher.countingGaussianPriors(observed, likeliest);
      GoodnessOfFit goodness = GoodnessOfFit.of(observed, withPriors);
      Comparison comparison = Comparison.of(samples, fisher, measured, workers).given(goodness);
      PublishedForecast published =
          PublishedForecast.of(summary, withPriors, comparison, goodness, workers);
      return new Fitted(
          summary,
          Optional.of(new Compared(fisher, comparison, published)),
          measured,
          limits,
          goodness);
    }
  }

  /** What needs no fit, and so need not wait for one. */
  private record Unfitted(ModelEvidence evidence, List<Mode> modes, Validity validity) {}

  /**
   * Summarises finished chains, and compares them with the Fisher estimate if there is one.
   *
   * @param atInjection what is already known to be unresolved
   */
  public static Posterior of(
      ObservedExperiment observed,
      PosteriorRun.Result result,
      List<Unresolved> atInjection,
      Workers workers) {
    Experiment experiment = observed.experiment();
    Chains chains = result.chains();
    double[] likeliest = chains.point(Vectors.indexOfMax(chains.logPosterior()));
    Workers.Both<Fitted, Unfitted> parts =
        workers.both(
            () -> Fitted.of(observed, result, likeliest, workers),
            () ->
                new Unfitted(
                    ModelEvidence.of(observed, chains, workers),
                    Mode.of(
                        observed.pilot().target(), chains, new Amplitudes(experiment, chains)::off),
                    Validity.of(observed, chains)));
    Fitted fitted = parts.first();
    Unfitted rest = parts.second();
    Optional<FisherResult> fisher = fitted.compared.map(Compared::fisher);
    double[] bestFit =
        fisher.map(FisherResult::bestFit).orElse(experiment.space().values(likeliest));
    Truth reference = experiment.reference(bestFit);
    Map<String, Truth> points =
        new LinkedHashMap<>(Map.of("at the best fit", Truth.of(experiment.model(), bestFit)));
    for (int m = 0; m < rest.modes.size() && rest.modes.size() > 1; m++) {
      points.put(
          "at mode " + (m + 1),
          Truth.of(experiment.model(), experiment.space().values(rest.modes.get(m).position())));
    }
    return new Posterior(
        observed,
        result,
        fitted.summary,
        fitted.compared,
        bestFit,
        fitted.measured,
        fitted.limits,
        rest.evidence,
        rest.modes,
        experiment.snr(reference).whole(),
        Background.of(observed, reference),
        fisher.map(fit -> missedPeak(observed, chains, fit)).orElse(OptionalDouble.empty()),
        fitted.goodness,
        rest.validity,
        ResolutionCheck.adding(atInjection, experiment, points));
  }

  /** For a run that has a Fisher matrix. */
  public FisherResult fisher() {
    return compared.orElseThrow().fisher();
  }

  /** For a run that has a Fisher matrix. */
  public Comparison comparison() {
    return compared.orElseThrow().comparison();
  }

  /** For a run that has a Fisher matrix. */
  public PublishedForecast published() {
    return compared.orElseThrow().published();
  }

  /** Newton–Raphson also starts from the injection, so it can find a peak that walkers missed. */
  private static OptionalDouble missedPeak(
      ObservedExperiment observed, Chains chains, FisherResult fisher) {
    ParameterSpace space = observed.space();
    JointPrior prior = new JointPrior(space);
    LogLikelihood likelihood = LikelihoodTerm.product(observed.terms());
    // The maximum may lie beyond the prior, or be the one that the user's start leads to.
    double[][] points = {fisher.fit().last().coordinates(), space.coordinates(fisher.bestFit())};
    double[] heights =
        Vectors.of(2, k -> prior.logDensity(points[k]) + likelihood.at(prior.values()));
    double excess = Vectors.max(heights) - Vectors.max(chains.logPosterior());
    return excess > 10 + 2.0 * chains.coordinates().size()
        ? OptionalDouble.of(excess)
        : OptionalDouble.empty();
  }

  /** The Fisher forecast on the axes of the priors, unless it holds only on linear axes. */
  public Forecast forecast() {
    return comparison().holdsInOwnUnitsOnly() ? fisher().forecast().linear() : fisher().forecast();
  }

  /** How far the maximum lies from the truth; empty for a run with no Fisher matrix. */
  public Optional<Bias> bias() {
    return compared.map(both -> Bias.of(experiment(), both.published().fisher()));
  }

  public Experiment experiment() {
    return observed.experiment();
  }

  /** −ln of the posterior density in the parameters' units, plus a constant, at rows [from, to). */
  public double[] minusLogPosterior(int from, int to) {
    Chains chains = result.chains();
    double[] cost = new double[to - from];
    ArrayMath.addScaled(-1, Arrays.copyOfRange(chains.logPosterior(), from, to), cost);
    for (int a = 0; a < chains.coordinates().size(); a++) {
      if (experiment().space().free().get(a).logarithmic()) {
        ArrayMath.addScaled(1, Arrays.copyOfRange(chains.coordinates().get(a), from, to), cost);
      }
    }
    return cost;
  }

  /**
   * ln of the density of the data as the sampler computed it, with no prior, at rows [from, to).
   */
  public double[] logLikelihood(int from, int to) {
    Chains chains = result.chains();
    JointPrior prior = new JointPrior(experiment().space());

    return Vectors.of(
        to - from,
        i ->
            chains.logPosterior()[from + i]
                - prior.unconstrainedLogDensity(chains.point(from + i))
                + evidence.normalisation());
  }

  /** The parameters that the plots show. */
  public List<Column> shown() {
    return Corner.usualColumns(summary.samples());
  }

  public Corner corner(Workers workers) {
    Forecast forecast = compared.isEmpty() ? null : fisher().forecast();
    return Corner.of(summary, shown(), forecast, experiment().trueValues(), workers);
  }

  /** The corner of the combinations that the data measure; it may be empty. */
  public Corner measuredCorner(Workers workers) {
    return Corner.of(summary, measured.columns(), measured.forecast(), measured.truth(), workers);
  }

  /** The corner of the first quantities that the run file defines; it may be empty. */
  public Corner definedCorner(Workers workers) {
    List<Derived> derived =
        experiment().hypothesis().varying().stream().limit(Corner.MOST_COLUMNS).toList();
    List<String> names = derived.stream().map(Derived::name).toList();
    List<Column> columns = names.stream().map(summary.samples()::required).toList();
    Forecast forecast = compared.isEmpty() ? null : DefinedForecast.of(fisher());
    Values known = experiment().trueValues();
    List<String> inputs = experiment().model().names();
    Values truth = Values.of(names, k -> known.evaluate(inputs, derived.get(k).function().get()));
    return Corner.of(summary, columns, forecast, truth, workers);
  }
}
