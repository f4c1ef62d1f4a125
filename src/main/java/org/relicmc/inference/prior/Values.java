package org.relicmc.inference.prior;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The values of some parameters, by name and in their own units. One that is unknown is absent. */
public record Values(Map<String, Double> byName) {
  public static final Values NONE = new Values(Map.of());

  public Values {
    byName = Collections.unmodifiableMap(new LinkedHashMap<>(byName));
  }

  /** Pairs each name with the value at its index. */
  public static Values of(List<String> names, double[] values) {
    return of(names, i -> OptionalDouble.of(values[i]));
  }

  /** Pairs each name with the value for its index, where there is one. */
  public static Values of(List<String> names, IntFunction<OptionalDouble> value) {
    Map<String, Double> byName = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .forEach(i -> value.apply(i).ifPresent(known -> byName.put(names.get(i), known)));
    return new Values(byName);
  }

  public boolean has(String name) {
    return byName.containsKey(name);
  }

  public OptionalDouble find(String name) {
    Double value = byName.get(name);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** These values and some others, which win where both have a name. */
  public Values with(Values others) {
    Map<String, Double> all = new LinkedHashMap<>(byName);
    all.putAll(others.byName);
    return new Values(all);
  }

  /** The values of those of some names that are known, in the order of the names. */
  public Values only(List<String> names) {
    return of(names, i -> find(names.get(i)));
  }

  /** The values of some names in order, or nothing unless all are known. */
  public Optional<double[]> array(List<String> names) {
    boolean known = byName.keySet().containsAll(names);
    return known ? Optional.of(orNaN(names)) : Optional.empty();
  }

  private double[] orNaN(List<String> names) {
    return names.stream().mapToDouble(name -> find(name).orElse(Double.NaN)).toArray();
  }

  /** The values of some parameters in order, with {@link Parameter#standIn} for unknown ones. */
  public double[] orStandIns(List<Parameter> parameters) {
    return parameters.stream().mapToDouble(p -> find(p.name()).orElse(p.standIn())).toArray();
  }

  /** A function of the values of some names, or nothing if it needs one that is unknown. */
  public OptionalDouble evaluate(List<String> names, ToDoubleFunction<double[]> function) {
    // A function does not say which values it reads, so NaN traces the unknown ones through it.
    double result = function.applyAsDouble(orNaN(names));
    return Double.isFinite(result) ? OptionalDouble.of(result) : OptionalDouble.empty();
  }
}
