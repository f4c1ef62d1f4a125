package org.relicmc.io.runfile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.relicmc.formula.Expression;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/** What one line of a prior says of its parameter. Its text form reads back as the same entry. */
sealed interface PriorEntry {
  /** What follows the numbers in every bilby class, in order. */
  List<String> EXTRAS = List.of("name", "latex_label", "unit", "boundary");

  /** The parameter has one value. */
  record Fixed(double value) implements PriorEntry {
    @Override
    public String toString() {
      return Numbers.exact(value);
    }
  }

  /**
   * The parameter is free.
   *
   * @param call its class with its numbers
   * @param label as the user wrote it, or empty
   */
  record Free(Prior prior, String call, String label) implements PriorEntry {
    @Override
    public String toString() {

      return label.isEmpty()
          ? call
          : "%s, latex_label='%s')"
              .formatted(
                  call.substring(0, call.length() - 1),
                  label.replace("\\", "\\\\").replace("'", "\\'"));
    }
  }

  /** A derived quantity must lie between bounds. */
  record Bounded(double minimum, double maximum) implements PriorEntry {
    @Override
    public String toString() {
      return PriorClass.spelling("Constraint", minimum, maximum);
    }
  }

  /**
   * Parses the right-hand side of a line.
   *
   * @throws IllegalArgumentException with the cause, if it is no prior that we have
   */
  static PriorEntry parse(String text, Unit unit, List<PriorClass> classes) {
    Expression.Value value = Expression.parse(text, unit);
    if (!(value instanceof Expression.Call call)) {
      return new Fixed(Expression.real(value));
    } else if (call.name().equals("DeltaFunction")) {
      return new Fixed(numbers(call, List.of("peak"))[0]);
    } else if (call.name().equals("Constraint")) {
      double[] bounds = numbers(call, List.of("minimum", "maximum"));
      if (!(bounds[0] < bounds[1])) {
        throw new IllegalArgumentException("the minimum must be below the maximum");
      }
      return new Bounded(bounds[0], bounds[1]);
    }
    List<String> known =
        Stream.concat(
                classes.stream().map(PriorClass::name), Stream.of("DeltaFunction", "Constraint"))
            .toList();
    PriorClass type =
        classes.stream()
            .filter(candidate -> candidate.name().equals(call.name()))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the prior class '%s' is not supported%s"
                            .formatted(call.name(), Suggestions.offer(call.name(), known))));
    double[] numbers = numbers(call, type.arguments());
    Prior prior = type.factory().apply(numbers);
    return new Free(
        prior,
        prior.spelling().orElse(PriorClass.spelling(type.name(), numbers)),
        arguments(call, type.arguments()).get("latex_label") instanceof Expression.Text label
            ? label.value()
            : "");
  }

  private static double[] numbers(Expression.Call call, List<String> names) {
    Map<String, Expression.Value> given = arguments(call, names);
    return Vectors.of(
        names.size(),
        i -> {
          Expression.Value value = given.get(names.get(i));
          if (value == null) {
            throw new IllegalArgumentException(
                call.name() + " needs the argument '" + names.get(i) + "'");
          }
          return Expression.real(value);
        });
  }

  /** The arguments by name. Those that would change the meaning, and that we lack, are refused. */
  private static Map<String, Expression.Value> arguments(
      Expression.Call call, List<String> numeric) {
    List<String> names = Stream.concat(numeric.stream(), EXTRAS.stream()).toList();
    Map<String, Expression.Value> given = new HashMap<>(call.keywords());
    for (String name : given.keySet()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            call.name() + " has no argument '" + name + "'" + Suggestions.offer(name, names));
      }
    }
    for (int i = 0; i < call.positional().size(); i++) {
      if (i >= names.size()
          || (i >= numeric.size() && call.positional().get(i) instanceof Expression.Real)) {
        throw new IllegalArgumentException(
            call.name() + " takes the numbers " + String.join(", ", numeric) + " and no more");
      } else if (given.put(names.get(i), call.positional().get(i)) != null) {
        throw new IllegalArgumentException("the argument '" + names.get(i) + "' is given twice");
      }
    }
    for (String extra : EXTRAS) {
      if (given.get(extra) instanceof Expression.Real
          || given.get(extra) instanceof Expression.Call) {
        throw new IllegalArgumentException("the argument '" + extra + "' must be a string or None");
      }
    }
    // A reflective boundary only guides bilby's proposals; a periodic one changes the density.
    if (given.get("boundary") instanceof Expression.Text boundary
        && !boundary.value().equals("reflective")) {
      throw new IllegalArgumentException("boundary='" + boundary.value() + "' is not supported");
    } else if (given.get("unit") instanceof Expression.Text unit
        && Unit.HERTZ.size(unit.value()).orElse(1) != 1) {
      throw new IllegalArgumentException(
          "unit='"
              + unit.value()
              + "' is only a label, and frequencies are in Hz; write the unit after each number");
    }
    return given;
  }
}
