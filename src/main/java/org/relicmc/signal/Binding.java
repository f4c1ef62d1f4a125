package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relicmc.formula.Formula;
import org.relicmc.formula.Program;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/**
 * Where a component's own values come from: each from a place among all, or from a formula of them.
 */
public final class Binding {
  /** For each own value, its place, or −1 if it is defined. */
  private final int[] places;

  private final List<Definition> definitions;

  /** A formula for one own value, with its derivative by the value at each place that it uses. */
  private record Definition(int own, Program value, Map<Integer, Program> slopes) {}

  private Binding(int[] places, List<Definition> definitions) {
    this.places = places;
    this.definitions = definitions;
  }

  /** Values that follow each other. */
  static Binding from(int first, int size) {
    return new Binding(IntStream.range(first, first + size).toArray(), List.of());
  }

  /** Values by name, among all the parameters or else among the definitions. */
  public static Binding of(List<String> own, List<String> all, Map<String, Formula> defined) {
    List<Definition> definitions = new ArrayList<>();
    for (int k = 0; k < own.size(); k++) {
      Formula formula = defined.get(own.get(k));
      if (formula != null) {
        definitions.add(
            new Definition(
                k,
                formula.compile(all),
                formula.names().stream()
                    .collect(
                        Collectors.toMap(
                            all::indexOf, name -> formula.derivative(name).compile(all)))));
      }
    }
    return new Binding(own.stream().mapToInt(all::indexOf).toArray(), definitions);
  }

  /** Whether no own value is defined. */
  public boolean plain() {
    return definitions.isEmpty();
  }

  /** The places of the values that it reads: first those that it takes as they are, in order. */
  public int[] inputs() {
    return IntStream.concat(
            Arrays.stream(places).filter(place -> place >= 0),
            definitions.stream()
                .flatMap(one -> one.slopes.keySet().stream())
                .mapToInt(Integer::intValue)
                .sorted())
        .distinct()
        .toArray();
  }

  /** The own values, for code outside the hot loops. */
  double[] own(double[] values) {
    return reader().read(values);
  }

  /**
   * The range of the own values over a box of all, from some of its corners and points inside it.
   */
  Bounds own(Bounds all) {
    if (plain()) {
      return new Bounds(own(all.lower()), own(all.upper()));
    }
    Bounds range = new Bounds(own(all.lower()), own(all.lower()));
    Reader reader = reader();
    for (double[] inside : all.spread(256)) {
      double[] corner =
          Vectors.of(
              inside.length, p -> all.share(p, inside[p]) > 0.5 ? all.upper()[p] : all.lower()[p]);
      for (double[] point : List.of(inside, corner)) {
        double[] own = reader.read(point);
        for (int k = 0; k < own.length; k++) {
          if (Double.isFinite(own[k])) {
            range.lower()[k] =
                own[k] >= range.lower()[k] && Double.isFinite(range.lower()[k])
                    ? range.lower()[k]
                    : own[k];
            range.upper()[k] =
                own[k] <= range.upper()[k] && Double.isFinite(range.upper()[k])
                    ? range.upper()[k]
                    : own[k];
          }
        }
      }
    }
    return range;
  }

  Reader reader() {
    return new Reader();
  }

  /** For one thread. */
  final class Reader {
    private final double[] own = new double[places.length];
    private final List<ToDoubleFunction<double[]>> functions =
        definitions.stream().map(one -> one.value.scalar()).toList();
    private double[] last = new double[0];

    /** The own values, in an array that the next call overwrites. */
    double[] read(double[] values) {
      for (int k = 0; k < own.length; k++) {
        own[k] = places[k] < 0 ? 0 : values[places[k]];
      }
      if (!plain()) {
        last = last.length == values.length ? last : new double[values.length];
        System.arraycopy(values, 0, last, 0, last.length);
        for (int d = 0; d < functions.size(); d++) {
          own[definitions.get(d).own] = functions.get(d).applyAsDouble(values);
        }
      }
      return own;
    }

    /** A new reader of the same binding. */
    Reader copy() {
      return new Reader();
    }

    double[] own() {
      return own;
    }

    /** The derivative of one own value by that at a place, at the values last read. */
    double slope(int index, int place) {
      for (Definition definition : definitions) {
        Program slope = definition.slopes.get(place);
        if (definition.own == index && slope != null) {
          return slope.scalar().applyAsDouble(last);
        }
      }
      return places[index] == place ? 1 : 0;
    }
  }
}
