package org.relicmc.analysis.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.DerivedQuantities;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Seed;

/** A calibration campaign on simulated data, whose truth is the injection or a prior draw. */
public final class Injections implements Campaign {
  static final String RANK = "_rank";
  static final String PULL = "_fisher_pull";

  private static final int FIRST_CANDIDATES = 1 << 11;
  private static final int MOST_CANDIDATES = 1 << 19;

  /** A choice among so many effective draws is off by about 0.2% in any probability. */
  private static final int LEAST_EFFECTIVE = 500;

  private final Experiment experiment;
  private final int size;
  private final boolean fromPrior;
  private @Nullable Trial trial;

  /**
   * What injections of one truth have in common.
   *
   * @param observed a draw of the noise that is no injection's; empty if its pilot failed
   */
  private record Trial(Optional<ObservedExperiment> observed, double snr) {}

  public Injections(Experiment experiment, int size, boolean fromPrior) {
    this.experiment = experiment;
    this.size = size;
    this.fromPrior = fromPrior;
  }

  @Override
  public Experiment experiment() {
    return experiment;
  }

  @Override
  public int size() {
    return size;
  }

  /** Whether each truth is a draw from the prior. */
  public boolean fromPrior() {
    return fromPrior;
  }

  @Override
  public List<String> resultColumns() {
    List<String> columns = new ArrayList<>(List.of("snr", "fisher", "likelihood_error"));
    for (String name : experiment.space().names()) {
      Stream.of("_true", "_mean", "_sd", RANK, "_fisher_estimate", "_fisher_sigma", PULL)
          .forEach(suffix -> columns.add(name + suffix));
    }
    return columns;
  }

  /** Simulates once, so that input which would fail every injection is refused before the first. */
  public void requireFeasible() {
    experiment.simulating(truth(experiment.seed()), experiment.seed()).observeInCampaign();
  }

  private synchronized Trial trial() {
    if (trial == null) {
      Experiment tried =
          experiment.simulating(experiment.truth(), experiment.seed().child("trial"));
      Optional<ObservedExperiment> observed;
      try {
        observed = Optional.of(new ObservedExperiment(tried, tried.observeInCampaign()));
      } catch (RunFailure | InputException e) {
        // Each injection then fails, or not, by itself.
        observed = Optional.empty();
      }
      trial = new Trial(observed, experiment.snr(experiment.truth()).whole());
    }
    return trial;
  }

  private ObservedExperiment observed(Experiment simulated) {
    List<Observation> data = simulated.observeInCampaign();
    Optional<ObservedExperiment> earlier = fromPrior ? Optional.empty() : trial().observed();
    return earlier.isPresent()
        ? earlier.get().repeated(simulated, data)
        : new ObservedExperiment(simulated, data);
  }

  private Seed seed(int index) {
    return experiment.seed().child("injection").child(index);
  }

  @Override
  public Truth truth(int index) {
    return truth(seed(index));
  }

  /** None if every run has the injection, which is checked by itself. */
  @Override
  public Map<String, Truth> someTruths() {
    return fromPrior ? Campaign.super.someTruths() : Map.of();
  }

  /**
   * All values at a draw from the prior. Data that are not simulated anew, such as a published
   * density, are the same in every run and so act as a part of the prior: one of many draws is then
   * chosen by their likelihood.
   */
  private double[] drawn(UniformRandomProvider random) {
    ParameterSpace space = experiment.space();
    JointPrior prior = new JointPrior(space);
    List<Observation> kept =
        experiment.dataSets().stream()
            .filter(set -> set.measurement().simulator().isEmpty())
            .flatMap(set -> set.stored().stream())
            .toList();
    if (kept.isEmpty()) {
      return space.values(prior.draw(random));
    }
    LogLikelihood likelihood = LikelihoodTerm.product(experiment.terms(kept));
    for (int count = FIRST_CANDIDATES; count <= MOST_CANDIDATES; count *= 4) {
      List<double[]> candidates =
          Stream.generate(() -> space.values(prior.draw(random))).limit(count).toList();
      double[] logWeights =
          Vectors.map(
              likelihood.atEach(candidates),
              value -> Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value);
      double top = Vectors.max(logWeights);
      double[] weights = Vectors.map(logWeights, value -> Math.exp(value - top));
      if (Vectors.effectiveSize(weights) >= LEAST_EFFECTIVE) {
        return candidates.get(GuideTableDiscreteSampler.of(random, weights).sample());
      }
    }
    throw new InputException(
        "--from prior draws each truth from the prior times the published densities, which allow"
            + " too little of it; narrow the prior to where they are");
  }

  private Truth truth(Seed seed) {
    if (!fromPrior) {
      return experiment.truth();
    }
    ParameterSpace space = experiment.space();
    double[] drawn = drawn(seed.child("truth").stream());
    Values free = Values.of(experiment.model().names(), drawn).only(space.names());
    return experiment.truth().with(free);
  }

  @Override
  public void fill(int index, Row row) {
    ParameterSpace space = experiment.space();
    Seed seed = seed(index);
    Truth truth = truth(seed);
    Map<String, Double> known = truth.withDefined().only(space.names()).byName();
    known.forEach((name, value) -> row.put(name + "_true", value));
    ObservedExperiment observed = observed(experiment.simulating(truth, seed));
    FisherResult fisher = FisherResult.ofMaximum(observed);
    row.put("snr", fromPrior ? experiment.snr(truth).whole() : trial().snr());
    row.put("fisher", status(fisher));
    Forecast forecast = fisher.forecast();
    for (int a = 0; a < space.dimension(); a++) {
      Variable variable = forecast.variables().get(a);
      String name = variable.name();
      row.put(name + "_fisher_estimate", fisher.estimate()[a]);
      row.put(name + "_fisher_sigma", fisher.converged() ? fisher.sigma()[a] : Double.NaN);
      double onAxis = variable.toAxis(known.getOrDefault(name, Double.NaN));
      row.put(name + PULL, (forecast.centre()[a] - onAxis) / forecast.sigma(a));
    }
    PosteriorRun.Result result = PosteriorRun.inCampaign(observed, new DerivedQuantities(space));
    Chains chains = result.chains();
    row.put("likelihood_error", result.error());
    for (int a = 0; a < space.dimension(); a++) {
      String name = space.names().get(a);
      double[] values = chains.quantities().get(a);

      row.put(name + "_mean", Vectors.mean(values))
          .put(name + "_sd", Math.sqrt(Vectors.variance(values)));
      Double value = known.get(name);
      if (value != null) {
        row.put(name + RANK, fractionBelow(values, value));
      }
    }
    row.judged(chains);
  }

  private static double fractionBelow(double[] samples, double value) {
    int below = 0;
    for (double sample : samples) {
      below += sample < value ? 1 : 0;
    }
    return (double) below / samples.length;
  }

  private static String status(FisherResult fisher) {
    if (!fisher.peaked()) {
      return (fisher.converged() ? Comparison.Reason.AT_BOUND : Comparison.Reason.NO_MAXIMUM).key();
    }
    return fisher.fit().matrix().singular() ? Comparison.Reason.SINGULAR.key() : OK;
  }
}
