package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relicmc.inference.likelihood.Factor;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Tally;
import org.relicmc.support.Numbers;
import org.relicmc.support.Vectors;
import org.relicmc.support.Workers;

/** Everything that {@code run} reports. */
public record Posterior(
    Problem problem,
    PosteriorRun.Result result,
    Summary summary,
    FisherResult fisher,
    MeasuredCombinations measured,
    Comparison comparison,
    List<String> explanation,
    ModelEvidence evidence,
    double snr,
    List<String> warnings) {
  /** Summarises finished chains, and compares them with the Fisher estimate. */
  public static Posterior of(Problem problem, PosteriorRun.Result result, Workers workers) {
    Experiment experiment = problem.experiment();
    Chains chains = result.chains();
    SampleSet samples = SampleSet.of(experiment.model(), result);
    Summary summary = Summary.of(samples, chains.diagnoses(), chains.shortfalls(), workers);
    FisherResult fisher = FisherResult.of(problem);
    MeasuredCombinations measured = MeasuredCombinations.of(experiment, result, samples, fisher);
    Comparison comparison = Comparison.of(samples, fisher, measured, workers);
    List<String> warnings = new ArrayList<>(samplingWarnings(experiment, result));
    missedMode(problem, chains, fisher).ifPresent(warnings::add);
    warnings.addAll(fisher.warnings());
    warnings.addAll(
        ResidualCheck.warnings(
            problem,
            experiment.space().values(chains.point(Vectors.indexOfMax(chains.logPosterior())))));
    return new Posterior(
        problem,
        result,
        summary,
        fisher,
        measured,
        comparison,
        Explanation.of(comparison, summary, fisher, result.derivations().bandHz()),
        ModelEvidence.of(problem, chains),
        problem.snr(),
        warnings);
  }

  private static List<String> samplingWarnings(Experiment experiment, PosteriorRun.Result result) {
    List<String> warnings = new ArrayList<>();
    if (!result.chains().converged()) {
      warnings.add(
          "the chains had not converged at max_steps = "
              + experiment.sampler().maxSteps()
              + ": "
              + String.join("; ", result.chains().shortfalls()));
    }
    Tally tally = result.tally();
    if (tally.failures() > 0) {
      List<String> names = experiment.model().names();
      warnings.add(
          "the likelihood was NaN in "
              + tally.failures()
              + " of "
              + tally.calls()
              + " calls, which count as zero probability; first at "
              + IntStream.range(0, names.size())
                  .mapToObj(i -> names.get(i) + " = " + Numbers.exact(tally.firstFailure()[i]))
                  .collect(Collectors.joining(", ")));
    }
    return warnings;
  }

  /**
   * Newton–Raphson also starts from the injection, so it can find a peak that the walkers did not.
   */
  private static Optional<String> missedMode(Problem problem, Chains chains, FisherResult fisher) {
    JointPrior prior = new JointPrior(problem.experiment().space());
    double height =
        prior.logDensity(fisher.fit().last().coordinates())
            + Factor.directProduct(problem.factors()).at(prior.values());
    double excess = height - Vectors.max(chains.logPosterior());
    return excess > 10 + 2.0 * chains.coordinates().size()
        ? Optional.of(
            "Newton-Raphson found a point whose ln posterior is "
                + Numbers.brief(excess)
                + " above every sample: the chains may have missed a mode; raise"
                + " sampler.population")
        : Optional.empty();
  }

  public Experiment experiment() {
    return problem.experiment();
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
}
