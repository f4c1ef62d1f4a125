package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.NoiseKeys;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Wildcards;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalModels;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.user.Definitions;
import org.relicmc.support.Words;

/**
 * The keys that make one model: its components, its definitions, and the instrument of each data
 * set. A run has one for the fit, and may have another for the truth.
 */
final class ModelKeys {
  final List<Parameter> parameters = new ArrayList<>();
  final List<Instrument> instruments = new ArrayList<>();
  final List<DataKind.Unfinished> unfinished = new ArrayList<>();

  /** The data sets whose detector has position and acceleration noises. */
  final List<Section> withNoiseModel = new ArrayList<>();

  final Givens givens;
  final Definitions definitions;
  final Signal signal;
  private final Sections sections;
  private final List<SignalPart> parts = new ArrayList<>();

  /** The maps from which a model is read. */
  record Sections(List<Section> components, Section defined, List<Section> data) {
    /** Whether some data set observes the sky, and is not a measurement of named quantities. */
    boolean observeSky() {
      return data.stream().anyMatch(set -> !set.keys().contains(DataKind.OF));
    }

    /** The names of the quantities that its data sets measure. */
    List<String> measured() {
      return data.stream()
          .filter(set -> set.keys().contains(DataKind.OF))
          .flatMap(set -> set.copy(key -> true).words(DataKind.OF).stream())
          .toList();
    }
  }

  ModelKeys(
      Sections sections,
      Section prior,
      Section injected,
      Cosmology cosmology,
      Catalogue catalogue) {
    this.sections = sections;
    givens = new Givens(prior, injected, sections.defined, catalogue.priors());
    definitions = new Definitions(sections.defined, cosmology, givens);
    Set<String> taken = new HashSet<>();
    for (Section section : sections.components) {
      SignalPart part = SignalModels.read(section, cosmology, givens, catalogue.signals());
      section.finish();
      requireNew(section, part, taken);
      parts.add(part);
    }
    if (!sections.observeSky()) {
      doWithoutSignal(prior, injected);
    }
    signal = new Signal(definitions.bind(parts, parameters), cosmology);
    NoiseKeys noise = new NoiseKeys(parameters, definitions);
    for (Section keys : sections.data) {
      int first = instruments.size();
      unfinished.add(DataKeys.read(keys, catalogue.data(), noise, instruments));
      if (instruments.stream()
          .skip(first)
          .anyMatch(one -> !one.detector().noiseParameters().isEmpty())) {
        withNoiseModel.add(keys);
      }
    }
  }

  /**
   * Measurements alone need no signal. One that lacks some values is left out, unless the run uses
   * a quantity that it derives; the parameters that the run names stay. With no signal, a measured
   * name that has a prior or a value is a parameter.
   */
  private void doWithoutSignal(Section prior, Section injected) {
    List<String> measured = sections.measured();
    Predicate<String> given =
        name ->
            Stream.of(prior, injected).anyMatch(keys -> Wildcards.keyOf(keys, name).isPresent());
    Predicate<String> used = given.or(measured::contains).or(definitions::reads);
    List<Parameter> undefined =
        parts.stream()
            .flatMap(part -> part.parameters().stream())
            .filter(p -> !definitions.defines(p.name()))
            .toList();
    List<String> unset =
        undefined.stream()
            .filter(p -> p.fallback().isEmpty())
            .map(Parameter::name)
            .filter(given.negate())
            .toList();
    if (!unset.isEmpty()
        && parts.stream()
            .flatMap(part -> part.derived(OptionalDouble.of(1)).stream())
            .noneMatch(derived -> used.test(derived.name()))) {
      prior.note(
          "The measurements need no value for %s, so the run has no spectrum, and derives nothing from one."
              .formatted(Words.list(unset)));
      undefined.stream().filter(p -> used.test(p.name())).forEach(parameters::add);
      parts.clear();
    }
    if (parts.isEmpty()) {
      measured.stream()
          .filter(
              name ->
                  givens.names().stream().anyMatch(key -> Wildcards.matches(key, name))
                      && !definitions.defines(name))
          .forEach(name -> definitions.adopt(name, parameters));
    }
  }

  /** Whether a key of the prior or the injection speaks of a parameter or a definition. */
  boolean knows(String key) {
    return definitions.defines(key)
        || parameters.stream().anyMatch(p -> Wildcards.matches(key, p.name()));
  }

  /** The model, with the defined quantities that are reported of it. */
  Model model(List<Defined> defined) {
    return new Model(signal, List.copyOf(instruments), List.copyOf(parameters), defined);
  }

  /** Adds a component's parameters to the names that are taken; only a defined one may repeat. */
  private void requireNew(Section section, SignalPart part, Set<String> taken) {
    for (Parameter parameter : part.parameters()) {
      if (!taken.add(parameter.name()) && !definitions.defines(parameter.name())) {
        throw section.error(
            "model",
            "another component already has the parameter '%s'; give this one a 'suffix', or to share it, set it in 'define'"
                .formatted(parameter.name()));
      }
    }
  }

  /**
   * A definition sets parameters. One that is named as a key would leave that key as it is, in
   * silence.
   */
  void checkDefined() {
    Section defined = sections.defined;
    for (String name : defined.keys()) {
      if (parts.stream()
          .flatMap(part -> part.parameters().stream())
          .anyMatch(p -> p.name().equals(name))) {
        continue;
      }
      for (int p = 0; p < parts.size(); p++) {
        String suffix = "_" + parts.get(p).suffix();
        String key =
            name.endsWith(suffix) ? name.substring(0, name.length() - suffix.length()) : name;
        defined.require(
            !sections.components.get(p).takesNumber(key),
            name,
            notSet("the " + parts.get(p).name() + " signal"));
      }
      boolean ofDetector =
          sections.data.stream()
              .flatMap(set -> set.children().stream())
              .anyMatch(keys -> keys.takesNumber(name));
      defined.require(!ofDetector, name, notSet("the detector"));
      defined.require(!name.equals("hubble"), name, notSet("the run"));
      // Such a name may well be meant for something else, as a transition's duration is.
      if (sections.data.stream().anyMatch(set -> set.takesNumber(name))) {
        defined.warn(
            "'define' only reports %s, and does not set the data's key of that name"
                .formatted(name));
      }
    }
  }

  private static String notSet(String owner) {
    return "it is a key of %s and no parameter, so 'define' cannot set it; give it a number there, or choose another name"
        .formatted(owner);
  }
}
