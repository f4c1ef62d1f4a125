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
import java.util.function.Predicate;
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
  /** A Gaussian prior on a positive parameter is cut at 0; losing more than this is warned of. */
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
      String cause = "'define' sets it; inject the parameters from which it is defined";
      injection.require(!definitions.defines(name), name, cause);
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
      if (entry == null) {
        continue;
      } else if (entry instanceof PriorEntry.Free given) {
        addFree(i, given);
      } else if (entry instanceof PriorEntry.Fixed given) {
        pinned.put(parameter.name(), ParameterValues.checked(prior, parameter, given.value()));
      } else {
        throw prior.error(
            parameter.name(),
            "Constraint is for derived quantities; give a parameter a prior such as Uniform");
      }
      prior.keep(parameter.name(), entry.toString());
    }
    Values fixed = injection().with(new Values(pinned));
    // An axis is logarithmic under a log-uniform prior, or else for a positive value.
    Predicate<String> logarithmic =
        name ->
            free.containsKey(name) ? free.get(name).logarithmic() : fixed.find(name).orElse(0) > 0;
    List<Defined> defined = definitions.quantities(parameters, logarithmic);
    Model model = new Model(signal, List.copyOf(instruments), List.copyOf(parameters), defined);
    List<Constraint> constraints = new ArrayList<>();
    entries.forEach((name, entry) -> constraints.add(constraint(name, entry, model)));
    constraints.sort(Comparator.comparing(Constraint::name));
    constraints.forEach(c -> prior.keep(c.name(), String.valueOf(entries.get(c.name()))));
    List<PriorBlock> blocks = new ArrayList<>();
    free.forEach((name, density) -> blocks.add(new PriorBlock.Single(name, density)));
    Hypothesis hypothesis =
        Hypothesis.of(model, List.copyOf(blocks), constraints, fixed, Set.copyOf(pinned.keySet()));
    warnOfInjection(new Truth(model, injection()), hypothesis.space());
    return hypothesis;
  }

  /** The true values: as injected, or else as the prior fixes them, or else the defaults. */
  Values injection() {
    List<String> names = parameters.stream().map(Parameter::name).toList();
    Values defaults = Values.of(names, i -> parameters.get(i).fallback());
    return defaults.with(new Values(pinned)).with(injected).only(names);
  }

  private PriorEntry entry(String key) {
    try {
      // A mistyped name is refused later, with a suggestion, whatever unit it has.
      Optional<Parameter> named = parameters.stream().filter(p -> p.name().equals(key)).findFirst();
      Unit unit = named.map(Parameter::unit).orElse(Unit.HERTZ);
      return PriorEntry.parse(prior.scalar(key).text(), unit, classes);
    } catch (IllegalArgumentException e) {
      throw prior.error(key, String.valueOf(e.getMessage()));
    }
  }

  private void addFree(int index, PriorEntry.Free entry) {
    Parameter parameter = parameters.get(index);
    Prior density = entry.prior();
    if (parameter.domain() != Parameter.Domain.REAL) {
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
    Parameter.Span span = parameter.span();
    boolean within = span.contains(density.minimum()) && span.contains(density.maximum());
    prior.require(within, parameter.name(), "the prior must lie " + parameter.rule());
    if (!entry.label().isEmpty()) {
      parameters.set(index, parameter.withLabel(Latex.ofMixed(entry.label())));
    }
    free.put(parameter.name(), density);
  }

  private Constraint constraint(String name, PriorEntry entry, Model model) {
    List<Derived> derived = new ArrayList<>();
    model.signal().parts().forEach(part -> derived.addAll(part.derived(OptionalDouble.empty())));
    model.defined().forEach(defined -> derived.add(defined.derived()));
    List<String> names = derived.stream().map(Derived::name).toList();
    if (!(entry instanceof PriorEntry.Bounded bounds)) {
      String cause = "it is derived, so it can only have a Constraint";
      throw prior.error(name, names.contains(name) ? cause : Parameter.unknown(name, parameters));
    } else if (!names.contains(name)) {
      String hint =
          name.startsWith("delta_neff")
              ? "; it needs the relic's cutoff_frequency"
              : name.contains("_band")
                  ? "; it needs the relic's band_frequency"
                  : Suggestions.offer(name, names);
      throw prior.error(
          name, "this run has no derived quantity '" + name + "' to constrain" + hint);
    }
    Derived target = derived.get(names.indexOf(name));
    return new Constraint(name, bounds.minimum(), bounds.maximum(), target.function());
  }

  private void warnOfInjection(Truth truth, ParameterSpace space) {
    for (String name : space.excluding(truth.values().orStandIns(parameters))) {
      if (truth.values().has(name) || truth.complete()) {
        prior.warn("the injection lies outside the prior of " + name);
      }
    }
    for (Map.Entry<String, Double> value : injected.byName().entrySet()) {
      double fixed = pinned.getOrDefault(value.getKey(), value.getValue());
      if (fixed != value.getValue()) {
        String cause = "the injection lies outside the prior of %s, which fixes it at %s";
        prior.warn(cause.formatted(value.getKey(), Numbers.exact(fixed)));
      }
    }
  }
}
