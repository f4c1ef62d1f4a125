package org.relicmc.paper;

import java.util.List;
import java.util.Map;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.prior.Values;
import org.relicmc.support.Numbers;
import org.relicmc.support.Workers;

/** The paper's numbers, recomputed by the code that the other commands use. */
public record Validation(List<Outcome> outcomes) {
  /**
   * A number that the paper prints.
   *
   * @param run the name of the run file that describes its setting
   * @param quantity snr, alpha_t_limit, resolution:NAME, conditional_resolution:NAME,
   *     correlation:NAME:NAME or recovery:NAME
   * @param test ratio, factor, difference or sigmas: how the tolerance is meant
   */
  public record Claim(
      String table,
      String run,
      String quantity,
      Map<String, Double> injection,
      double paper,
      String test,
      double tolerance) {}

  /** Our value for a claim, whose status is ok, outside or skipped. */
  public record Outcome(Claim claim, double ours, String status, String note) {}

  /** Recomputes the claims; one whose run is missing is skipped. */
  public static Validation of(List<Claim> claims, Map<String, Experiment> runs, Workers workers) {
    return new Validation(workers.map(claims.size(), c -> recompute(claims.get(c), runs)));
  }

  public long count(String status) {
    return outcomes.stream().filter(outcome -> outcome.status().equals(status)).count();
  }

  private static Outcome recompute(Claim claim, Map<String, Experiment> runs) {
    Experiment run = runs.get(claim.run());
    if (run == null) {
      return new Outcome(claim, Double.NaN, "skipped", "needs --noise-curves");
    }
    claim.injection().keySet().forEach(run.model()::indexOf);
    Experiment experiment = run.injecting(run.truth().with(new Values(claim.injection())));
    List<String> words = List.of(claim.quantity().split(":"));
    List<String> names = experiment.space().names();
    int[] indices = words.stream().skip(1).mapToInt(names::indexOf).toArray();
    double threshold = Detectability.defaultThreshold();
    return switch (words.get(0)) {
      case "snr" -> judge(claim, experiment.snr(experiment.truth()).whole());
      case "alpha_t_limit" ->
          judge(claim, Detectability.limit(experiment, "alpha_t", threshold).value());
      case "correlation" ->
          judge(claim, atInjection(experiment).correlation()[indices[0]][indices[1]]);
      case "resolution", "conditional_resolution" -> {
        FisherResult fisher = atInjection(experiment);
        int a = indices[0];
        double sigma =
            (words.get(0).equals("resolution") ? fisher.sigma() : fisher.conditionalSigma())[a];
        // The paper gives the resolution of an amplitude as a fraction of it.
        double scale = experiment.space().free().get(a).jacobian(fisher.point()[a]);
        yield judge(claim, FisherResult.RESOLUTION_SIGMAS * sigma / scale);
      }
      case "recovery" -> recover(claim, experiment);
      default -> throw new IllegalArgumentException("unknown quantity " + claim.quantity());
    };
  }

  /** A forecast: the matrix at the injection, which does not depend on the data. */
  private static FisherResult atInjection(Experiment experiment) {
    double[] point = experiment.trueCoordinates().orElseThrow();
    var terms = experiment.terms(experiment.observe());
    FisherMatrix matrix = new NewtonRaphson(experiment.space(), terms).matrixAt(point);
    var path = List.of(new NewtonRaphson.Iteration(point, Double.NaN, Double.NaN, 0));
    return new FisherResult(
        experiment.hypothesis(),
        new NewtonRaphson.Fit(NewtonRaphson.Outcome.CONVERGED, path, point, matrix, List.of()));
  }

  /** The paper's estimate is one random draw, so ours is held to the truth and not to it. */
  private static Outcome recover(Claim claim, Experiment experiment) {
    FisherResult fisher = FisherResult.of(new ObservedExperiment(experiment));
    double truth =
        experiment.truth().values().find(experiment.space().names().get(0)).orElseThrow();
    double sigma = fisher.sigma()[0];
    double pull = (fisher.estimate()[0] - truth) / sigma;
    String fit = fisher.iterations() + " iterations; sigma " + Numbers.significant(sigma, 2);
    String ours = "; ours is " + Numbers.fixed(pull, 1) + " sigma from the truth";
    String theirs = ", the paper's " + Numbers.fixed((claim.paper() - truth) / sigma, 1);
    String status = Math.abs(pull) <= claim.tolerance() ? "ok" : "outside";
    return new Outcome(claim, fisher.estimate()[0], status, fit + ours + theirs);
  }

  private static Outcome judge(Claim claim, double ours) {
    double ratio = ours / claim.paper();
    double miss =
        switch (claim.test()) {
          case "ratio" -> Math.abs(ratio - 1);
          case "factor" -> Math.max(ratio, 1 / ratio);
          case "difference" -> Math.abs(ours - claim.paper());
          default -> throw new IllegalArgumentException("unknown test " + claim.test());
        };
    return new Outcome(claim, ours, miss <= claim.tolerance() ? "ok" : "outside", "");
  }
}
