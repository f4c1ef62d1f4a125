package org.relicmc.analysis;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Bounds;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;

/**
 * A signal with its parameters and their prior.
 *
 * @param parameters the signal's, then those of the noise
 * @param pinned the parameters that the prior fixes; other fixed ones follow the injection
 */
public record Model(
    Signal signal,
    List<Parameter> parameters,
    ParameterSpace space,
    Set<String> pinned,
    List<Defined> defined) {
  public List<String> names() {
    return parameters.stream().map(Parameter::name).toList();
  }

  /** The place of a parameter that the user named. */
  public int indexOf(String name) {
    int index = names().indexOf(name);
    if (index < 0) {
      throw new InputException(Parameter.unknown(name, parameters));
    }
    return index;
  }

  /** The free parameters, each on the axis along which its prior is natural. */
  public List<Variable> variables() {
    return space.free().stream()
        .map(
            p ->
                new Variable(
                    p.name(),
                    parameters.get(p.index()).label(),
                    p.prior().logarithmic(),
                    p.prior().minimum(),
                    p.prior().maximum()))
        .toList();
  }

  /** The values of the parameters that are not free. */
  public Map<String, Double> fixed() {
    Map<String, Double> fixed = new LinkedHashMap<>();
    for (int i = 0; i < parameters.size(); i++) {
      fixed.put(parameters.get(i).name(), space.fixed()[i]);
    }
    space.names().forEach(fixed::remove);
    return fixed;
  }

  public Model with(ParameterSpace other) {
    return new Model(signal, parameters, other, pinned, defined);
  }

  /** Whether a defined quantity depends on a free parameter. */
  public boolean varies(Defined quantity) {
    return space.free().stream()
        .anyMatch(p -> Arrays.stream(quantity.inputs()).anyMatch(place -> place == p.index()));
  }

  /** The same model with only some of its components. Their priors stay, and those of the noise. */
  public Model keeping(Signal kept) {
    double[] typical = space.values(space.drawUnconstrained(new Seed(0).stream()));
    IntPredicate stays = place -> kept.owns(place) || !signal.owns(place);
    List<Defined> quantities =
        defined.stream().filter(one -> Arrays.stream(one.inputs()).allMatch(stays)).toList();
    List<String> derived =
        Stream.concat(
                kept.parts().stream()
                    .flatMap(part -> part.derived(OptionalDouble.empty()).stream()),
                quantities.stream().map(Defined::derived))
            .map(Derived::name)
            .toList();
    return new Model(
        kept,
        parameters,
        new ParameterSpace(
            space.free().stream().filter(p -> stays.test(p.index())).toList(),
            typical,
            space.constraints().stream().filter(c -> derived.contains(c.name())).toList()),
        pinned,
        quantities);
  }

  /** The least and greatest value that each parameter is likely to take. */
  public Bounds ranges() {
    return space.ranges();
  }

  /** The defined quantities that the free parameters change. */
  public List<Derived> varying() {
    return defined.stream().filter(this::varies).map(Defined::derived).toList();
  }
}
