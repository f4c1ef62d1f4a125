package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.relicmc.data.Observation;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.ParameterSpace;

/**
 * An experiment with its data, and a first look at their posterior. The range of each periodic
 * prior is moved by that look, so that its seam cuts no peak.
 */
public record ObservedExperiment(
    Experiment experiment,
    List<Observation> observations,
    List<LikelihoodTerm> terms,
    Pilot pilot) {

  public ObservedExperiment(Experiment experiment) {
    this(experiment, experiment.observe());
  }

  public ObservedExperiment(Experiment experiment, List<Observation> observations) {
    this(lookedAt(experiment, observations, experiment.terms(observations), Pilot::new));
  }

  private ObservedExperiment(ObservedExperiment other) {
    this(other.experiment, other.observations, other.terms, other.pilot);
  }

  /**
   * The experiment for a fit with no sampling, which needs no search where the maximum is known.
   */
  public static ObservedExperiment forFit(Experiment experiment, List<Observation> observations) {
    List<LikelihoodTerm> terms = experiment.terms(observations);
    Optional<double[]> known = KnownMaximum.of(experiment, terms);
    return lookedAt(
        experiment,
        observations,
        terms,
        known.isEmpty() ? Pilot::new : (moved, same) -> new Pilot(moved, same, known.get()));
  }

  private static ObservedExperiment lookedAt(
      Experiment experiment,
      List<Observation> observations,
      List<LikelihoodTerm> terms,
      BiFunction<Experiment, List<LikelihoodTerm>, Pilot> look) {
    Pilot first = look.apply(experiment, terms);
    return Seams.moved(experiment, terms, first)
        .map(moved -> new ObservedExperiment(moved, observations, terms, look.apply(moved, terms)))
        .orElseGet(() -> new ObservedExperiment(experiment, observations, terms, first));
  }

  public ParameterSpace space() {
    return experiment.space();
  }

  /** Where a fit starts: at the injection, at the pilot's best point, and at other coordinates. */
  public List<double[]> starts(List<double[]> others) {
    List<double[]> starts = new ArrayList<>(experiment.trueCoordinates().stream().toList());
    starts.add(pilot.best());
    starts.addAll(others);
    return starts.stream().filter(start -> Arrays.stream(start).noneMatch(Double::isNaN)).toList();
  }

  /** The values of the likeliest point found inside the prior. */
  public double[] likeliest() {
    return experiment.space().values(pilot.best());
  }
}
