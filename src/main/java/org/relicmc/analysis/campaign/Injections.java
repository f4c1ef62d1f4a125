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
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.model.Truth;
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
  public Truth truth(int index) {
    return truth(seed(index));
  }

  private Truth truth(Seed seed) {
    ParameterSpace space = experiment.space();
    return !fromPrior
        ? experiment.truth()
        : experiment
            .truth()
            .with(
                Values.of(
                        experiment.model().names(),
                        space.values(new JointPrior(space).draw(seed.child("truth").stream())))
                    .only(space.names()));
  }

  @Override
  public Chains fill(int index, Row row) {
    ParameterSpace space = experiment.space();
    Seed seed = seed(index);
    Truth truth = truth(seed);
    truth
        .values()
        .only(space.names())
        .byName()
        .forEach((name, value) -> row.put(name + "_true", value));
    ObservedExperiment observed = new ObservedExperiment(experiment.simulating(truth, seed));
    FisherResult fisher = FisherResult.of(observed);
    row.put("snr", experiment.snr(truth).whole());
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
      double centre = forecast.centre()[a];
      double sigma = forecast.sigma(a);
      truth
          .values()
          .find(variable.name())
          .ifPresent(
              value -> row.put(variable.name() + PULL, (centre - variable.toAxis(value)) / sigma));
    }
    PosteriorRun.Result result = PosteriorRun.inCampaign(observed, new DerivedQuantities(space));
    Chains chains = result.chains();
    row.put("likelihood_error", result.error());
    for (int a = 0; a < space.dimension(); a++) {
      String name = space.names().get(a);
      double[] values = chains.quantities().get(a);

      row.put(name + "_mean", Vectors.mean(values))
          .put(name + "_sd", Math.sqrt(Vectors.variance(values)));
      truth
          .values()
          .find(name)
          .ifPresent(value -> row.put(name + RANK, fractionBelow(values, value)));
    }
    return chains;
  }

  private static double fractionBelow(double[] values, double limit) {
    int below = 0;
    for (double value : values) {
      below += value < limit ? 1 : 0;
    }
    return (double) below / values.length;
  }
}
