package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.MultivariateGaussian;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.PriorBlock;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.inference.prior.Values;
import org.relicmc.input.ParameterValues;
import org.relicmc.input.Wildcards;
import org.relicmc.io.text.Latex;
import org.relicmc.model.Model;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.support.Suggestions;

/** Reads the prior of a model's parameters. */
final class PriorReader {
  /** A Gaussian prior on a positive parameter is cut at 0; losing more than this is warned of. */
  private static final double NOTABLE_CUT = 1e-3;

  private final ModelKeys keys;
  private final List<Parameter> parameters;
  private final Section prior;
  private final List<PriorClass> classes;

  private final Map<String, Prior> free = new LinkedHashMap<>();
  private final Map<String, Double> pinned = new HashMap<>();

  /**
   * The joint distributions by the names of their lines, and that name for each parameter of one.
   */
  private final Map<String, MultivariateGaussian> joint = new LinkedHashMap<>();

  private final Map<String, String> members = new HashMap<>();

  PriorReader(ModelKeys keys, Section prior, List<PriorClass> classes) {
    this.keys = keys;
    this.parameters = keys.parameters;
    this.prior = prior;
    this.classes = classes;
  }

  /** Reads the prior. A parameter with none is fixed at its injection, or else at its default. */
  Hypothesis hypothesis(InjectionReader injection, RadiationKeys radiation) {
    Map<String, PriorEntry> entries = new LinkedHashMap<>();
    for (String key : prior.keys()) {
      PriorEntry entry = entry(key);
      if (entry instanceof PriorEntry.Joint given) {
        prior.require(
            !keys.knows(key), key, "a joint distribution needs a name that no parameter has");
        joint.put(key, given.block());
        prior.keep(key, given.toString());
      } else {
        entries.put(key, entry);
      }
    }
    for (int i = 0; i < parameters.size(); i++) {
      String key = Wildcards.keyOf(prior, parameters.get(i).name()).orElse(null);
      if (key != null) {
        add(i, key, Objects.requireNonNull(entries.get(key)));
      }
    }
    joint.forEach(this::requireMembers);
    for (String key : List.copyOf(entries.keySet())) {
      if (parameters.stream().anyMatch(p -> Wildcards.matches(key, p.name()))) {
        prior.keep(key, String.valueOf(entries.remove(key)));
      } else if (Wildcards.isPattern(key)) {
        throw prior.error(key, Wildcards.unmatched(key, parameters));
      }
    }
    Values fixed = injection.values(parameters, Values.NONE).with(new Values(pinned));
    // An axis is logarithmic under a log-uniform prior, or else for a positive value.
    Predicate<String> logarithmic =
        name ->
            free.containsKey(name) ? free.get(name).logarithmic() : fixed.find(name).orElse(0) > 0;
    List<PriorBlock> blocks = new ArrayList<>();
    free.forEach((name, density) -> blocks.add(new PriorBlock.Single(name, density)));
    blocks.removeIf(block -> members.containsKey(block.names().get(0)));
    blocks.addAll(joint.values());
    List<Defined> total =
        radiation.quantities(
            keys.signal, ParameterSpace.of(parameters, blocks, fixed, List.of()).ranges());
    Model model = keys.model(keys.definitions.quantities(parameters, logarithmic, total));
    List<Constraint> constraints = new ArrayList<>();
    entries.forEach((name, entry) -> constraints.add(constraint(name, entry, model)));
    constraints.sort(Comparator.comparing(Constraint::name));
    constraints.forEach(c -> prior.keep(c.name(), String.valueOf(entries.get(c.name()))));
    return Hypothesis.of(
        model, List.copyOf(blocks), constraints, fixed, Set.copyOf(pinned.keySet()));
  }

  private void add(int index, String key, PriorEntry entry) {
    Parameter parameter = parameters.get(index);
    if (entry instanceof PriorEntry.Free given) {
      addFree(index, key, given);
    } else if (entry instanceof PriorEntry.Member given) {
      addMember(index, key, given);
    } else if (entry instanceof PriorEntry.Fixed given) {
      pinned.put(parameter.name(), ParameterValues.checked(prior, key, parameter, given.value()));
    } else {
      throw prior.error(
          key, "Constraint is for derived quantities; give a parameter a prior such as Uniform");
    }
    // The settings list the priors in the order of the parameters.
    prior.keep(key, entry.toString());
  }

  private void addMember(int index, String key, PriorEntry.Member entry) {
    Parameter parameter = parameters.get(index);
    String name = parameter.name();
    MultivariateGaussian block = joint.get(entry.distribution());
    if (block == null) {
      throw prior.error(
          key,
          "no line defines the distribution '"
              + entry.distribution()
              + "'"
              + Suggestions.offer(entry.distribution(), joint.keySet()));
    }
    int position = block.names().indexOf(name);
    prior.require(
        position >= 0,
        key,
        "%s is not among the 'names' of %s".formatted(name, entry.distribution()));
    prior.require(
        entry.name().isEmpty() || entry.name().equals(name),
        key,
        "its 'name' is that of another parameter, " + entry.name());
    members.put(name, entry.distribution());
    if (parameter.domain() != Parameter.Domain.REAL) {
      try {
        MultivariateGaussian cut = block.positive(position);
        if (cut.mass() < (1 - NOTABLE_CUT) * block.mass()) {
          warnOfCut(name);
        }
        joint.put(entry.distribution(), cut);
        block = cut;
      } catch (IllegalArgumentException e) {
        throw prior.error(key, name + " cannot be negative: " + e.getMessage());
      }
    }
    addFree(index, key, new PriorEntry.Free(block.marginal(position), "", entry.label()));
  }

  private void requireMembers(String key, MultivariateGaussian block) {
    for (String name : block.names()) {
      prior.require(
          key.equals(members.get(name)),
          key,
          parameters.stream().anyMatch(p -> p.name().equals(name))
              ? "%s is among its 'names', and so needs the prior MultivariateGaussian(dist=%s)"
                  .formatted(name, key)
              : Parameter.unknown(name, parameters));
    }
  }

  private void warnOfCut(String name) {
    prior.warn(name + " cannot be negative, so its prior is cut at 0 and renormalised");
  }

  private PriorEntry entry(String key) {
    try {
      return PriorEntry.parse(prior.scalar(key).text(), Wildcards.unitOf(key, parameters), classes);
    } catch (IllegalArgumentException e) {
      throw prior.error(key, String.valueOf(e.getMessage()));
    }
  }

  private void addFree(int index, String key, PriorEntry.Free entry) {
    Parameter parameter = parameters.get(index);
    Prior density = entry.prior();
    if (parameter.domain() != Parameter.Domain.REAL) {
      if (density.quantile(NOTABLE_CUT) < 0) {
        warnOfCut(parameter.name());
      }
      try {
        density = density.positivePart();
      } catch (IllegalArgumentException e) {
        throw prior.error(
            key,
            ParameterValues.subject(key, parameter) + " cannot be negative: " + e.getMessage());
      }
    }
    Parameter.Span span = parameter.span();
    boolean within = span.contains(density.minimum()) && span.contains(density.maximum());
    prior.require(within, key, "the prior must lie " + parameter.rule());
    if (!entry.label().isEmpty()) {
      prior.require(
          !Wildcards.isPattern(key),
          key,
          "a pattern takes no latex_label, which all its parameters would share");
      parameters.set(index, parameter.withLabel(Latex.ofMixed(entry.label())));
    }
    free.put(parameter.name(), density);
  }

  private Constraint constraint(String name, PriorEntry entry, Model model) {
    List<Derived> derived = model.derived().stream().map(Defined::derived).toList();
    List<String> names = derived.stream().map(Derived::name).toList();
    if (!(entry instanceof PriorEntry.Bounded bounds)) {
      String cause = "it is derived, so it can only have a Constraint";
      throw prior.error(name, names.contains(name) ? cause : Parameter.unknown(name, parameters));
    } else if (!names.contains(name)) {
      String hint = Model.hint(name, names);
      throw prior.error(
          name, "this run has no derived quantity '" + name + "' to constrain" + hint);
    }
    Derived target = derived.get(names.indexOf(name));
    return new Constraint(name, bounds.minimum(), bounds.maximum(), target.function());
  }
}
