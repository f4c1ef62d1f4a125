package org.relicmc.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Values;
import org.relicmc.support.Numbers;

/** Reads a map of parameters' names, or {@link Wildcards} for them, to values. */
public final class ParameterValues {
  private ParameterValues() {}

  /** The values that a map gives to some of these parameters. */
  public static Values read(Options section, List<Parameter> parameters) {
    List<String> names = parameters.stream().map(Parameter::name).toList();
    for (String key : section.keys()) {
      if (names.stream().noneMatch(name -> Wildcards.matches(key, name))) {
        throw section.error(key, Wildcards.unmatched(key, parameters));
      }
    }
    Map<String, Double> values = new LinkedHashMap<>();
    for (Parameter parameter : parameters) {
      Wildcards.keyOf(section, parameter.name())
          .ifPresent(
              key ->
                  values.put(
                      parameter.name(),
                      checked(section, key, parameter, section.number(key, parameter.unit()))));
    }
    // A pattern may have lost all its names to other keys.
    section.keys().stream()
        .filter(Wildcards::isPattern)
        .forEach(key -> section.number(key, Wildcards.unitOf(key, parameters)));
    return new Values(values);
  }

  /** A value that a key gives to a parameter, if the parameter can take it. */
  public static double checked(Options section, String key, Parameter parameter, double value) {
    if (!parameter.allows(value)) {
      throw section.error(
          key,
          "%s must be %s, not %s"
              .formatted(subject(key, parameter), parameter.rule(), Numbers.exact(value)));
    }
    return value;
  }

  /** How an error at a key speaks of a parameter: as "it", unless the key is a pattern. */
  public static String subject(String key, Parameter parameter) {
    return key.equals(parameter.name()) ? "it" : parameter.name();
  }
}
