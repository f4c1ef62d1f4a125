package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Model;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.forecast.DefinedForecast;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.forecast.ResidualCheck;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.support.Workers;

/**
 * Everything that {@code run} reports.
 *
 * @param compared absent when a data set has no Fisher matrix
 * @param bestFit the values of all parameters at the maximum, or with no Fisher matrix at the most
 *     probable sample
 * @param modes the most massive first
 * @param snr of the whole signal; NaN with no Fisher matrix
 * @param missedPeak by how much ln posterior at the maximum exceeds every sample, if that is far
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
    List<ResidualCheck.Misfit> misfits,
    Validity validity) {
  /** The Fisher estimate, and how it compares with the samples. */
  public record Compared(FisherResult fisher, Comparison comparison) {}

  /** Summarises finished chains, and compares them with the Fisher estimate if there is one. */
  public static Posterior of(
      ObservedExperiment observed, PosteriorRun.Result result, Workers workers) {
    Experiment experiment = observed.experiment();
    Chains chains = result.chains();
    SampleSet samples = SampleSet.of(experiment.model(), result);
    Optional<FisherResult> fisher =
        experiment.withoutFisher().isPresent()
            ? Optional.empty()
            : Optional.of(FisherResult.of(observed, chains));
    MeasuredCombinations measured =
        fisher
            .map(own -> MeasuredCombinations.of(experiment, result, samples, own))
            .orElse(MeasuredCombinations.NONE);
    DataLimits limits =
        DataLimits.of(
            experiment.model(), result, samples, fisher.map(FisherResult::forecast), measured);
    Summary summary =
        Summary.of(limits.samples(), chains.diagnoses(), chains.shortfalls(), workers);
    double[] likeliest =
        experiment.space().values(chains.point(Vectors.indexOfMax(chains.logPosterior())));
    double[] bestFit = fisher.map(FisherResult::bestFit).orElse(likeliest);
    double[] reference = experiment.injected() ? experiment.injection() : bestFit;
    return new Posterior(
        observed,
        result,
        summary,
        fisher.map(own -> new Compared(own, Comparison.of(samples, own, measured, workers))),
        bestFit,
        measured,
        limits,
        ModelEvidence.of(observed, chains),
        Mode.of(chains),
        experiment.snr(reference),
        Background.of(observed, reference),
        fisher.map(own -> missedPeak(observed, chains, own)).orElse(OptionalDouble.empty()),
        ResidualCheck.at(observed, likeliest),
        Validity.of(experiment, chains));
  }

  /** For a run that has a Fisher matrix. */
  public FisherResult fisher() {
    return compared.orElseThrow().fisher();
  }

  /** For a run that has a Fisher matrix. */
  public Comparison comparison() {
    return compared.orElseThrow().comparison();
  }

  /**
   * Newton–Raphson also starts from the injection, so it can find a peak that the walkers did not.
   */
  private static OptionalDouble missedPeak(
      ObservedExperiment observed, Chains chains, FisherResult fisher) {
    JointPrior prior = new JointPrior(observed.experiment().space());
    double logPosterior =
        prior.logDensity(fisher.fit().last().coordinates())
            + LikelihoodTerm.product(observed.terms()).at(prior.values());
    double excess = logPosterior - Vectors.max(chains.logPosterior());
    return excess > 10 + 2.0 * chains.coordinates().size()
        ? OptionalDouble.of(excess)
        : OptionalDouble.empty();
  }

  /** The Fisher forecast on the axes of the priors, unless it holds only in the own units. */
  public Forecast forecast() {
    return comparison().holdsInOwnUnitsOnly() ? fisher().forecast().linear() : fisher().forecast();
  }

  public Experiment experiment() {
    return observed.experiment();
  }

  /** −ln of the posterior density of the parameters in their own units, up to a constant. */
  public double[] minusLogPosterior() {
    Chains chains = result.chains();
    double[] cost = Vectors.map(chains.logPosterior(), value -> -value);
    for (int a = 0; a < chains.coordinates().size(); a++) {
      if (experiment().space().free().get(a).logarithmic()) {
        double[] jacobian = chains.coordinates().get(a);
        Arrays.setAll(cost, row -> cost[row] + jacobian[row]);
      }
    }
    return cost;
  }

  /** The injected value of each free parameter, or NaN. */
  public double[] truth() {
    return experiment().space().free().stream()
        .mapToDouble(p -> experiment().injection()[p.index()])
        .toArray();
  }

  /** The corner of up to so many of the quantities that the run file defines; it may be empty. */
  public Corner definedCorner(int most, Workers workers) {
    Model model = experiment().model();
    List<Derived> derived =
        model.defined().stream().filter(model::varies).map(Defined::derived).limit(most).toList();
    return Corner.of(
        summary,
        derived.stream().map(one -> summary.samples().column(one.name()).orElseThrow()).toList(),
        compared.map(c -> DefinedForecast.of(c.fisher())).orElse(null),
        derived.stream()
            .mapToDouble(one -> one.function().get().applyAsDouble(experiment().injection()))
            .toArray(),
        workers);
  }
}
