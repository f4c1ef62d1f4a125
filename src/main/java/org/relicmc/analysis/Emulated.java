package org.relicmc.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.relicmc.data.Observation;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.signal.Signal;
import org.relicmc.signal.emulation.Emulation;
import org.relicmc.support.Seed;

/**
 * What a search and a sampler are given in place of an experiment whose signal has a slow
 * component. Fits, SNRs and simulations keep the component itself.
 *
 * @param experiment whose fitted signal is the emulated one
 * @param terms the likelihood of the data under that signal
 */
public record Emulated(Emulation emulation, Experiment experiment, List<LikelihoodTerm> terms) {

  /** Trains emulators for the posterior of some data; empty if no component is slow. */
  static Optional<Emulated> of(
      Experiment experiment,
      List<Observation> observations,
      BiFunction<Experiment, List<LikelihoodTerm>, Pilot> pilots) {
    Seed seed = experiment.seed().child("emulation");
    Emulation.Problem problem =
        new Emulation.Problem(
            experiment.model().parameters(),
            experiment.space(),
            signal -> LikelihoodTerm.product(under(experiment, signal, seed).terms(observations)),
            seed);
    return Emulation.train(
            experiment.signal(),
            problem,
            (signal, round) -> explore(under(experiment, signal, round), observations, pilots))
        .map(
            emulation -> {
              Experiment emulated = under(experiment, emulation.signal(), experiment.seed());
              return new Emulated(emulation, emulated, emulated.terms(observations));
            });
  }

  private static Experiment under(Experiment experiment, Signal signal, Seed seed) {
    Hypothesis old = experiment.hypothesis();
    return experiment.with(
        new Hypothesis(old.model().under(signal), old.space(), old.fixed(), old.pinned()),
        experiment.sampler(),
        seed);
  }

  private static Emulation.Exploration explore(
      Experiment experiment,
      List<Observation> observations,
      BiFunction<Experiment, List<LikelihoodTerm>, Pilot> pilots) {
    Pilot pilot = pilots.apply(experiment, experiment.terms(observations));
    ParameterSpace space = experiment.space();
    return new Emulation.Exploration(
        Arrays.stream(pilot.population()).map(space::values).toList(),
        pilot.found().peaks().stream().map(peak -> space.values(peak.point())).toList());
  }
}
