package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.relicmc.data.Observation;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.ParameterSpace;

/**
 * An experiment with its data, and a first look at their posterior. The range of each periodic
 * prior is moved by that look, so that its seam cuts no peak.
 *
 * @param emulated what the pilot looked at in place of a slow signal
 */
public record ObservedExperiment(
    Experiment experiment,
    List<Observation> observations,
    List<LikelihoodTerm> terms,
    Pilot pilot,
    Optional<Emulated> emulated) {

  public ObservedExperiment(Experiment experiment) {
    this(experiment, experiment.observe());
  }

  public ObservedExperiment(Experiment experiment, List<Observation> observations) {
    this(experiment, observations, Pilots.unwatched());
  }

  /** Looks at some data, unless the pilots recall what that finds. */
  public ObservedExperiment(Experiment experiment, List<Observation> observations, Pilots pilots) {
    this(lookedAt(experiment, observations, experiment.terms(observations), true, pilots::of));
  }

  private ObservedExperiment(ObservedExperiment other) {
    this(other.experiment, other.observations, other.terms, other.pilot, other.emulated);
  }

  /**
   * The experiment for a fit with no sampling, which needs no search where the maximum is known.
   */
  public static ObservedExperiment forFit(Experiment experiment, List<Observation> observations) {
    List<LikelihoodTerm> terms = experiment.terms(observations);
    return KnownMaximum.of(experiment, terms)
        .map(
            maximum ->
                lookedAt(
                    experiment,
                    observations,
                    terms,
                    false,
                    (seen, its) -> Pilot.at(seen, its, maximum)))
        .orElseGet(() -> lookedAt(experiment, observations, terms, true, Pilots.unwatched()::of));
  }

  /**
   * This experiment under another seed, with that seed's draw of the noise. Its pilot builds on
   * this one's.
   */
  public ObservedExperiment repeated(Experiment reseeded, List<Observation> drawn) {
    Optional<Pilot> earlier = Optional.of(pilot).filter(unused -> emulated.isEmpty());
    return lookedAt(
        reseeded,
        drawn,
        reseeded.terms(drawn),
        true,
        (seen, its) -> Pilot.look(seen, its, earlier, () -> {}));
  }

  private static ObservedExperiment lookedAt(
      Experiment experiment,
      List<Observation> observations,
      List<LikelihoodTerm> terms,
      boolean emulate,
      BiFunction<Experiment, List<LikelihoodTerm>, Pilot> pilots) {
    Function<Experiment, ObservedExperiment> look =
        seen -> {
          Optional<Emulated> emulated =
              emulate ? Emulated.of(seen, observations, pilots) : Optional.empty();
          Pilot pilot =
              pilots.apply(
                  emulated.map(Emulated::experiment).orElse(seen),
                  emulated.map(Emulated::terms).orElse(terms));
          return new ObservedExperiment(seen, observations, terms, pilot, emulated);
        };
    ObservedExperiment first = look.apply(experiment);
    return Seams.moved(experiment, terms, first.pilot).map(look).orElse(first);
  }

  public ParameterSpace space() {
    return experiment.space();
  }

  /**
   * Where a fit starts: at the injection, at the pilot's best point, and at other coordinates. With
   * a trained emulator it starts at the highest maximum that those lead to on the emulator.
   */
  public List<double[]> starts(List<double[]> others) {
    List<double[]> starts = new ArrayList<>(experiment.trueCoordinates().stream().toList());
    starts.add(pilot.best());
    starts.addAll(others);
    starts.removeIf(start -> Arrays.stream(start).anyMatch(Double::isNaN));
    return emulated
        .filter(one -> one.emulation().trained())
        .map(one -> List.of(new NewtonRaphson(space(), one.terms()).highestInPrior(starts).point()))
        .orElse(starts);
  }

  /** The values of the likeliest point found inside the prior. */
  public double[] likeliest() {
    return experiment.space().values(pilot.best());
  }
}
