package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.relicmc.formula.Expression;
import org.relicmc.inference.prior.Periodic;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.inference.prior.Uniform;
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

  /** A free parameter, with the call of its class and any label as the user wrote it. */
  record Free(Prior prior, String call, String label) implements PriorEntry {
    @Override
    public String toString() {

      String quoted = label.replace("\\", "\\\\").replace("'", "\\'");
      String unclosed = call.substring(0, call.length() - 1);
      return label.isEmpty() ? call : unclosed + ", latex_label='" + quoted + "')";
    }
  }

  /** A derived quantity must lie between bounds. */
  record Bounded(double minimum, double maximum) implements PriorEntry {
    @Override
    public String toString() {
      return PriorClass.spelling("Constraint", minimum, maximum);
    }
  }

  /** Parses a line's right-hand side, or throws an IllegalArgumentException with the cause. */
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
    List<String> known = new ArrayList<>(classes.stream().map(PriorClass::name).toList());
    if (!known.contains(call.name())) {
      known.addAll(List.of("DeltaFunction", "Constraint"));
      String offer = Suggestions.offer(call.name(), known);
      throw new IllegalArgumentException(
          "the prior class '" + call.name() + "' is not supported" + offer);
    }
    PriorClass type = classes.get(known.indexOf(call.name()));
    double[] numbers = numbers(call, type.arguments());
    Prior prior = type.factory().apply(numbers);
    if (arguments(call, type.arguments()).get("boundary") instanceof Expression.Text boundary
        && boundary.value().equals("periodic")) {
      if (!(prior instanceof Uniform)) {
        throw new IllegalArgumentException(
            "boundary='periodic' needs a Uniform prior, not " + call.name());
      }
      prior = new Periodic(prior.minimum(), prior.maximum());
    }
    String spelling = prior.spelling().orElse(PriorClass.spelling(type.name(), numbers));
    Expression.Value label = arguments(call, type.arguments()).get("latex_label");
    return new Free(prior, spelling, label instanceof Expression.Text latex ? latex.value() : "");
  }

  private static double[] numbers(Expression.Call call, List<String> names) {
    Map<String, Expression.Value> given = arguments(call, names);
    double[] numbers = new double[names.size()];
    for (String name : names) {
      Expression.Value value = given.get(name);
      if (value == null) {
        throw new IllegalArgumentException(call.name() + " needs the argument '" + name + "'");
      }
      numbers[names.indexOf(name)] = Expression.real(value);
    }
    return numbers;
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
    // A reflective boundary only guides bilby's proposals.
    if (given.get("boundary") instanceof Expression.Text boundary
        && !boundary.value().matches("reflective|periodic")) {
      throw new IllegalArgumentException("boundary='" + boundary.value() + "' is not supported");
    } else if (given.get("unit") instanceof Expression.Text unit
        && Unit.HERTZ.size(unit.value()).orElse(1) != 1) {
      throw new IllegalArgumentException(
          "unit='%s' is only a label, and frequencies are in Hz; write the unit after each number"
              .formatted(unit.value()));
    }
    return given;
  }
}
