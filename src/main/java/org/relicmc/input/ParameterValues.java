package org.relicmc.input;

import java.util.List;
import java.util.OptionalDouble;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Values;
import org.relicmc.support.Numbers;

/** Reads a map of parameters' names to values. */
public final class ParameterValues {
  private ParameterValues() {}

  /** The values that a map gives to some of these parameters. */
  public static Values read(Options section, List<Parameter> parameters) {
    List<String> names = parameters.stream().map(Parameter::name).toList();
    for (String key : section.keys()) {
      if (!names.contains(key)) {
        throw section.error(key, Parameter.unknown(key, parameters));
      }
    }
    return Values.of(
        names,
        i ->
            section.has(names.get(i))
                ? OptionalDouble.of(
                    checked(
                        section,
                        parameters.get(i),
                        section.number(names.get(i), parameters.get(i).unit())))
                : OptionalDouble.empty());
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
