package org.relicmc.input;

import java.util.List;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Reads a map of parameters' names to values. */
public final class ParameterValues {
  private ParameterValues() {}

  /** The values that a map gives to parameters, and the fallbacks for the others. */
  public static double[] read(Options section, List<Parameter> parameters, double[] fallback) {
    List<String> names = parameters.stream().map(Parameter::name).toList();
    for (String key : section.keys()) {
      if (!names.contains(key)) {
        throw section.error(key, Parameter.unknown(key, parameters));
      }
    }
    return Vectors.of(
        names.size(),
        i ->
            section.has(names.get(i))
                ? checked(
                    section,
                    parameters.get(i),
                    section.number(names.get(i), parameters.get(i).unit()))
                : fallback[i]);
  }

  /** A value that a key gives to a parameter, if the parameter can take it. */
  public static double checked(Options section, Parameter parameter, double value) {
    if (!parameter.allows(value)) {
      throw section.error(
          parameter.name(), "it must be " + parameter.rule() + ", not " + Numbers.exact(value));
    }
    return value;
  }
}
