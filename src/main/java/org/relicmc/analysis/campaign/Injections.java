package org.relicmc.analysis.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.DerivedQuantities;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * A calibration campaign: each injection is simulated, fitted and sampled.
 *
 * @param fromPrior whether the truth is drawn from the prior, or is always the run's injection
 */
public record Injections(Experiment experiment, int size, boolean fromPrior) implements Campaign {
  static final String RANK = "_rank";
  static final String PULL = "_fisher_pull";

  @Override
  public List<String> ownColumns() {
    List<String> columns = new ArrayList<>(List.of("snr", "fisher", "likelihood_error"));
    for (String name : experiment.space().names()) {
      Stream.of("_true", "_mean", "_sd", RANK, "_fisher_estimate", "_fisher_sigma", PULL)
          .forEach(suffix -> columns.add(name + suffix));
    }
    return columns;
  }

  /** Simulates once, so that input which would fail every injection is refused before the first. */
  public void requireFeasible() {
    experiment.simulating(truth(experiment.seed()), experiment.seed()).observe();
  }

  private Seed seed(int index) {
    return experiment.seed().child("injection").child(index);
  }

  @Override
  public double[] truth(int index) {
    return truth(seed(index));
  }

  private double[] truth(Seed seed) {
    ParameterSpace space = experiment.space();
    double[] truth = experiment.injection().clone();
    if (fromPrior) {
      double[] drawn = space.values(new JointPrior(space).draw(seed.child("truth").stream()));
      space.free().forEach(parameter -> truth[parameter.index()] = drawn[parameter.index()]);
    }
    return truth;
  }

  @Override
  public Chains fill(int index, Row row) {
    ParameterSpace space = experiment.space();
    Seed seed = seed(index);
    double[] truth = truth(seed);
    space
        .free()
        .forEach(parameter -> row.put(parameter.name() + "_true", truth[parameter.index()]));
    ObservedExperiment observed = new ObservedExperiment(experiment.simulating(truth, seed));
    FisherResult fisher = FisherResult.of(observed);
    row.put("snr", observed.experiment().snr(fisher.reference(observed.experiment())));
    row.put(
        "fisher",
        !fisher.converged()
            ? Comparison.Reason.NO_MAXIMUM.key()
            : !fisher.peaked()
                ? Comparison.Reason.AT_BOUND.key()
                : fisher.fit().matrix().singular() ? Comparison.Reason.SINGULAR.key() : OK);
    Forecast forecast = fisher.forecast();
    for (int a = 0; a < space.dimension(); a++) {
      Variable variable = forecast.variables().get(a);
      row.put(variable.name() + "_fisher_estimate", fisher.estimate()[a]);
      row.put(
          variable.name() + "_fisher_sigma", fisher.converged() ? fisher.sigma()[a] : Double.NaN);
      row.put(
          variable.name() + PULL,
          (forecast.centre()[a] - variable.toAxis(truth[space.free().get(a).index()]))
              / forecast.sigma(a));
    }
    PosteriorRun.Result result = PosteriorRun.inCampaign(observed, new DerivedQuantities(space));
    Chains chains = result.chains();
    row.put("likelihood_error", result.error());
    for (int a = 0; a < space.dimension(); a++) {
      String name = space.names().get(a);
      double[] values = chains.quantities().get(a);
      double value = truth[space.free().get(a).index()];
      row.put(name + "_mean", Vectors.mean(values))
          .put(name + "_sd", Math.sqrt(Vectors.variance(values)));
      row.put(name + RANK, shareBelow(values, value));
    }
    return chains;
  }

  private static double shareBelow(double[] values, double limit) {
    int below = 0;
    for (double value : values) {
      below += value < limit ? 1 : 0;
    }
    return (double) below / values.length;
  }
}
