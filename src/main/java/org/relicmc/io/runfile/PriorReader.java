package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.PriorBlock;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.inference.prior.Values;
import org.relicmc.input.ParameterValues;
import org.relicmc.io.text.Latex;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.signal.Signal;
import org.relicmc.signal.user.Definitions;
import org.relicmc.support.Numbers;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/** Joins a run's parameters with its prior and its injection. */
final class PriorReader {
  /**
   * A Gaussian prior on a positive parameter is cut at 0; losing more than this is worth a word.
   */
  private static final double NOTABLE_CUT = 1e-3;

  private final List<Parameter> parameters;
  private final Definitions definitions;
  private final Section prior;
  private final List<PriorClass> classes;
  private final Values injected;
  private final Map<String, Prior> free = new LinkedHashMap<>();
  private final Map<String, Double> pinned = new HashMap<>();

  PriorReader(
      List<Parameter> parameters,
      Definitions definitions,
      Section prior,
      Section injection,
      List<PriorClass> classes) {
    for (String name : injection.keys()) {
      if (definitions.defines(name)) {
        throw injection.error(
            name, "'define' sets it; inject the parameters from which it is defined");
      }
    }
    this.definitions = definitions;
    this.parameters = new ArrayList<>(parameters);
    this.prior = prior;
    this.classes = classes;
    this.injected = ParameterValues.read(injection, parameters);
  }

  /** Reads the prior. A parameter with none is fixed at its injection, or else at its default. */
  Hypothesis hypothesis(Signal signal, List<Instrument> instruments) {
    Map<String, PriorEntry> entries = new LinkedHashMap<>();
    prior.keys().forEach(key -> entries.put(key, entry(key)));
    for (int i = 0; i < parameters.size(); i++) {
      Parameter parameter = parameters.get(i);
      PriorEntry entry = entries.remove(parameter.name());
      if (entry instanceof PriorEntry.Free given) {
        addFree(i, given);
      } else if (entry instanceof PriorEntry.Fixed given) {
        pinned.put(parameter.name(), ParameterValues.checked(prior, parameter, given.value()));
      } else if (entry != null) {
        throw prior.error(
            parameter.name(),
            "Constraint is for derived quantities; give a parameter a prior such as Uniform");
      }
      if (entry != null) {
        prior.keep(parameter.name(), entry.toString());
      }
    }
    Values fixed = injection().with(new Values(pinned));
    // An axis is logarithmic under a prior that is even in the logarithm, or else for a positive
    // value.
    List<Defined> defined =
        definitions.quantities(
            parameters,
            name ->
                Optional.ofNullable(free.get(name))
                    .map(Prior::logarithmic)
                    .orElse(fixed.find(name).orElse(0) > 0));
    Model model = new Model(signal, List.copyOf(instruments), List.copyOf(parameters), defined);
    List<Constraint> constraints = new ArrayList<>();
    entries.forEach((name, entry) -> constraints.add(constraint(name, entry, model)));
    constraints.sort(Comparator.comparing(Constraint::name));
    constraints.forEach(c -> prior.keep(c.name(), String.valueOf(entries.get(c.name()))));
    Hypothesis hypothesis =
        Hypothesis.of(
            model,
            free.entrySet().stream()
                .<PriorBlock>map(entry -> new PriorBlock.Single(entry.getKey(), entry.getValue()))
                .toList(),
            constraints,
            fixed,
            Set.copyOf(pinned.keySet()));
    warnOfInjection(new Truth(model, injection()), hypothesis.space());
    return hypothesis;
  }

  /** The true values: as injected, or else as the prior fixes them, or else the defaults. */
  Values injection() {
    List<String> names = parameters.stream().map(Parameter::name).toList();
    return Values.of(names, i -> parameters.get(i).fallback())
        .with(new Values(pinned))
        .with(injected)
        .only(names);
  }

  private PriorEntry entry(String key) {
    try {
      // A mistyped name is refused later, with a suggestion, whatever unit it has.
      Unit unit =
          parameters.stream()
              .filter(p -> p.name().equals(key))
              .map(Parameter::unit)
              .findFirst()
              .orElse(Unit.HERTZ);
      return PriorEntry.parse(prior.scalar(key).text(), unit, classes);
    } catch (IllegalArgumentException e) {
      throw prior.error(key, String.valueOf(e.getMessage()));
    }
  }

  private void addFree(int index, PriorEntry.Free entry) {
    Parameter parameter = parameters.get(index);
    boolean positive = parameter.domain() != Parameter.Domain.REAL;
    Prior density = entry.prior();
    if (positive) {
      if (density.quantile(NOTABLE_CUT) < 0) {
        prior.warn(
            parameter.name() + " cannot be negative, so its prior is cut at 0 and renormalised");
      }
      try {
        density = density.positivePart();
      } catch (IllegalArgumentException e) {
        throw prior.error(parameter.name(), "it cannot be negative: " + e.getMessage());
      }
    }
    if (!parameter.span().contains(density.minimum())
        || !parameter.span().contains(density.maximum())) {
      throw prior.error(parameter.name(), "the prior must lie " + parameter.rule());
    }
    if (!entry.label().isEmpty()) {
      parameters.set(index, parameter.withLabel(Latex.ofMixed(entry.label())));
    }
    free.put(parameter.name(), density);
  }

  private Constraint constraint(String name, PriorEntry entry, Model model) {
    List<Derived> derived =
        Stream.concat(
                model.signal().parts().stream()
                    .flatMap(part -> part.derived(OptionalDouble.empty()).stream()),
                model.defined().stream().map(Defined::derived))
            .toList();
    Optional<Derived> target = derived.stream().filter(d -> d.name().equals(name)).findFirst();
    if (!(entry instanceof PriorEntry.Bounded bounds)) {
      throw prior.error(
          name,
          target.isPresent()
              ? "it is derived, so it can only have a Constraint"
              : Parameter.unknown(name, parameters));
    } else if (target.isEmpty()) {
      String hint =
          name.startsWith("delta_neff")
              ? "; it needs the relic's cutoff_frequency"
              : name.contains("_band")
                  ? "; it needs the relic's band_frequency"
                  : Suggestions.offer(name, derived.stream().map(Derived::name).toList());
      throw prior.error(
          name, "this run has no derived quantity '" + name + "' to constrain" + hint);
    }
    return new Constraint(name, bounds.minimum(), bounds.maximum(), target.get().function());
  }

  private void warnOfInjection(Truth truth, ParameterSpace space) {
    for (String name : space.excluding(truth.values().orStandIns(parameters))) {
      if (truth.values().has(name) || truth.complete()) {
        prior.warn("the injection lies outside the prior of " + name);
      }
    }
    injected
        .byName()
        .forEach(
            (name, value) -> {
              double fixed = pinned.getOrDefault(name, value);
              if (fixed != value) {
                prior.warn(
                    "the injection lies outside the prior of %s, which fixes it at %s"
                        .formatted(name, Numbers.exact(fixed)));
              }
            });
  }
}
