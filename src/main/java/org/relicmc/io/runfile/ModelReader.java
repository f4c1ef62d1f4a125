package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.relicmc.analysis.Model;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.input.ParameterValues;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.signal.Signal;
import org.relicmc.signal.user.Definitions;
import org.relicmc.support.Numbers;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/** Joins a run's parameters with its prior and its injection. */
final class ModelReader {
  /**
   * A Gaussian prior on a positive parameter is cut at 0; losing more than this is worth a word.
   */
  private static final double NOTABLE_CUT = 1e-3;

  private final Signal signal;
  private final List<Parameter> parameters;
  private final Definitions definitions;
  private final Section prior;
  private final List<FreeParameter> free = new ArrayList<>();
  private final Set<String> pinned = new HashSet<>();
  private final double[] injection;
  private final double[] fixed;

  ModelReader(
      Signal signal,
      List<Parameter> parameters,
      Definitions definitions,
      Section prior,
      Section injected) {
    for (String name : injected.keys()) {
      if (definitions.defines(name)) {
        throw injected.error(
            name, "'define' sets it; inject the parameters from which it is defined");
      }
    }
    this.definitions = definitions;
    this.signal = signal;
    this.parameters = new ArrayList<>(parameters);
    this.prior = prior;
    this.injection =
        ParameterValues.read(injected, parameters, Vectors.filled(parameters.size(), Double.NaN));
    this.fixed = new double[parameters.size()];
  }

  /** Reads the prior. A parameter with none is fixed at its injection, or else at its default. */
  Model model() {
    Map<String, PriorEntry> entries = new LinkedHashMap<>();
    prior.keys().forEach(key -> entries.put(key, entry(key)));
    for (int i = 0; i < parameters.size(); i++) {
      Parameter parameter = parameters.get(i);
      PriorEntry entry = entries.remove(parameter.name());
      double usual =
          entry instanceof PriorEntry.Fixed given
              ? ParameterValues.checked(prior, parameter, given.value())
              : parameter.fallback().orElse(Double.NaN);
      injection[i] = Double.isNaN(injection[i]) ? usual : injection[i];
      fixed[i] = entry instanceof PriorEntry.Fixed ? usual : injection[i];
      if (entry instanceof PriorEntry.Free given) {
        addFree(i, given);
      } else if (entry instanceof PriorEntry.Fixed) {
        pinned.add(parameter.name());
      } else if (entry != null) {
        throw prior.error(
            parameter.name(),
            "Constraint is for derived quantities; give a parameter a prior such as Uniform");
      }
      if (entry != null) {
        prior.keep(parameter.name(), entry.toString());
      }
    }
    List<Defined> defined = definitions.quantities(parameters, this::onLogAxis);
    List<Constraint> constraints = new ArrayList<>();
    entries.forEach((name, entry) -> constraints.add(constraint(name, entry, defined)));
    constraints.sort(Comparator.comparing(Constraint::name));
    constraints.forEach(c -> prior.keep(c.name(), String.valueOf(entries.get(c.name()))));
    Model model =
        new Model(
            signal,
            List.copyOf(parameters),
            new ParameterSpace(List.copyOf(free), fixed, constraints),
            pinned,
            defined);
    warnOfInjection(model);
    return model;
  }

  /** The true values: as injected, or else as the prior fixes them, or else the defaults. */
  double[] injection() {
    return injection;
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
      return PriorEntry.parse(prior.scalar(key).text(), unit);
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
    free.add(
        new FreeParameter(parameter.name(), index, density, positive || density.logarithmic()));
  }

  /** Whether a parameter has a prior that is even in its logarithm, or else a positive value. */
  private boolean onLogAxis(String name) {
    int index = parameters.stream().map(Parameter::name).toList().indexOf(name);
    return free.stream()
        .filter(p -> p.index() == index)
        .map(p -> p.prior().logarithmic())
        .findFirst()
        .orElse(fixed[index] > 0);
  }

  private Constraint constraint(String name, PriorEntry entry, List<Defined> defined) {
    List<Derived> derived =
        Stream.concat(
                signal.parts().stream()
                    .flatMap(part -> part.derived(OptionalDouble.empty()).stream()),
                defined.stream().map(Defined::derived))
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

  private void warnOfInjection(Model model) {
    List<String> names = model.names();
    boolean complete = !Double.isNaN(Vectors.sum(injection));
    for (String name : model.space().excluding(injection)) {
      if (names.contains(name) ? !Double.isNaN(injection[names.indexOf(name)]) : complete) {
        prior.warn("the injection lies outside the prior of " + name);
      }
    }
    for (int i = 0; i < names.size(); i++) {
      if (pinned.contains(names.get(i)) && injection[i] != fixed[i]) {
        prior.warn(
            "the injection lies outside the prior of %s, which fixes it at %s"
                .formatted(names.get(i), Numbers.exact(fixed[i])));
      }
    }
  }
}
