package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relicmc.formula.Formula;
import org.relicmc.formula.Program;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * Where the arguments of a component's spectrum come from: each is one of the run's values, or a
 * formula of them.
 */
public final class Binding {
  /** For each argument, its index among the run's values, or −1 if it is defined. */
  private final int[] indices;

  private final List<Definition> definitions;

  /** A formula for one argument, with its derivative by the value at each index that it uses. */
  private record Definition(int argument, Program value, Map<Integer, Program> slopes) {}

  private Binding(int[] indices, List<Definition> definitions) {
    this.indices = indices;
    this.definitions = definitions;
  }

  /** Arguments that are consecutive values. */
  public static Binding from(int first, int size) {
    return new Binding(IntStream.range(first, first + size).toArray(), List.of());
  }

  /** Finds each argument by its name, among the definitions or else among the run's parameters. */
  public static Binding of(List<String> arguments, List<String> all, Map<String, Formula> defined) {
    List<Definition> definitions = new ArrayList<>();
    for (int k = 0; k < arguments.size(); k++) {
      Formula formula = defined.get(arguments.get(k));
      if (formula != null) {
        Map<Integer, Program> slopes = new HashMap<>();
        formula
            .names()
            .forEach(name -> slopes.put(all.indexOf(name), formula.derivative(name).compile(all)));
        definitions.add(new Definition(k, formula.compile(all), slopes));
      }
    }
    return new Binding(arguments.stream().mapToInt(all::indexOf).toArray(), definitions);
  }

  /** Whether a formula gives some argument. */
  public boolean defined() {
    return !definitions.isEmpty();
  }

  /** The indices of the values that it reads: first those that are arguments, in order. */
  public int[] inputs() {
    return IntStream.concat(
            Arrays.stream(indices).filter(index -> index >= 0),
            definitions.stream()
                .flatMap(one -> one.slopes.keySet().stream())
                .mapToInt(Integer::intValue)
                .sorted())
        .distinct()
        .toArray();
  }

  /** The arguments for the run's values, for code outside the hot loops. */
  public double[] arguments(double[] values) {
    return reader().read(values);
  }

  /** Says which of these parameters, its arguments, is defined as a value that it cannot take. */
  public Optional<String> misdefined(List<Parameter> parameters, double[] values) {
    double[] arguments = arguments(values);
    return IntStream.range(0, defined() ? arguments.length : 0)
        .filter(k -> !parameters.get(k).allows(arguments[k]))
        .mapToObj(
            k ->
                "'define' gives %s = %s, which must be %s"
                    .formatted(
                        parameters.get(k).name(),
                        Numbers.brief(arguments[k]),
                        parameters.get(k).rule()))
        .findFirst();
  }

  /** The arguments' range over a box of the run's values, from corners and points inside it. */
  Bounds arguments(Bounds all) {
    if (!defined()) {
      return new Bounds(arguments(all.lower()), arguments(all.upper()));
    }
    double[] lower = arguments(all.lower());
    double[] upper = lower.clone();
    Reader reader = reader();
    for (double[] inside : all.spread(256)) {
      double[] corner =
          Vectors.of(
              inside.length,
              p -> all.fraction(p, inside[p]) > 0.5 ? all.upper()[p] : all.lower()[p]);
      for (double[] point : List.of(inside, corner)) {
        double[] read = reader.read(point);
        for (int k = 0; k < read.length; k++) {
          if (Double.isFinite(read[k])) {
            lower[k] = Double.isFinite(lower[k]) ? Math.min(lower[k], read[k]) : read[k];
            upper[k] = Double.isFinite(upper[k]) ? Math.max(upper[k], read[k]) : read[k];
          }
        }
      }
    }
    return new Bounds(lower, upper);
  }

  /** A new reader, for one thread. */
  public Reader reader() {
    return new Reader();
  }

  /** Turns the run's values into arguments, for one thread. */
  public final class Reader {
    private final double[] arguments = new double[indices.length];
    private final List<ToDoubleFunction<double[]>> functions =
        definitions.stream().map(one -> one.value.scalar()).toList();
    private double[] last = new double[0];

    /** The arguments, in an array that the next call overwrites. */
    public double[] read(double[] values) {
      for (int k = 0; k < arguments.length; k++) {
        arguments[k] = indices[k] < 0 ? 0 : values[indices[k]];
      }
      if (defined()) {
        last = last.length == values.length ? last : new double[values.length];
        System.arraycopy(values, 0, last, 0, last.length);
        for (int d = 0; d < functions.size(); d++) {
          arguments[definitions.get(d).argument] = functions.get(d).applyAsDouble(values);
        }
      }
      return arguments;
    }

    /** The arguments for the values last read. */
    double[] arguments() {
      return arguments;
    }

    /** The derivative of one argument by the run's value at an index, at the values last read. */
    public double slope(int argument, int index) {
      for (Definition definition : definitions) {
        Program slope = definition.slopes.get(index);
        if (definition.argument == argument && slope != null) {
          return slope.scalar().applyAsDouble(last);
        }
      }
      return indices[argument] == index ? 1 : 0;
    }
  }
}
