package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.relicmc.formula.Expression;
import org.relicmc.inference.prior.MultivariateGaussian;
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

      return labelled(call, label);
    }
  }

  /** A joint distribution, which other lines name. */
  record Joint(MultivariateGaussian block, String call) implements PriorEntry {
    @Override
    public String toString() {
      return call;
    }
  }

  /**
   * A free parameter of a joint distribution.
   *
   * @param distribution the name of that distribution's line
   * @param name the parameter for which it says that it stands, or empty
   */
  record Member(String distribution, String name, String label) implements PriorEntry {
    @Override
    public String toString() {
      return labelled("MultivariateGaussian(dist=" + distribution + ")", label);
    }
  }

  private static String labelled(String call, String label) {
    String quoted = label.replace("\\", "\\\\").replace("'", "\\'");
    return label.isEmpty()
        ? call
        : call.substring(0, call.length() - 1) + ", latex_label='" + quoted + "')";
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
    } else if (JointPriors.DISTRIBUTIONS.contains(call.name())) {
      return JointPriors.parse(call);
    } else if (JointPriors.MEMBERS.contains(call.name())) {
      return JointPriors.member(call);
    } else if (call.name().equals(TablePriors.INTERPED)) {
      return TablePriors.parse(call);
    }
    List<String> known = new ArrayList<>(classes.stream().map(PriorClass::name).toList());
    if (!known.contains(call.name())) {
      known.addAll(
          List.of(
              "DeltaFunction",
              "Constraint",
              TablePriors.INTERPED,
              TablePriors.FROM_FILE,
              JointPriors.MEMBERS.get(0),
              JointPriors.DISTRIBUTIONS.get(0)));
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
    return new Free(prior, spelling, text(arguments(call, type.arguments()), "latex_label"));
  }

  /** An argument that is a string; empty if it is absent or None. */
  static String text(Map<String, Expression.Value> arguments, String name) {
    return arguments.get(name) instanceof Expression.Text text ? text.value() : "";
  }

  /** An argument that must be there. */
  static Expression.Value required(
      Expression.Call call, Map<String, Expression.Value> arguments, String name) {
    Expression.Value value = arguments.get(name);
    if (value == null) {
      throw new IllegalArgumentException(call.name() + " needs the argument '" + name + "'");
    }
    return value;
  }

  private static double[] numbers(Expression.Call call, List<String> names) {
    Map<String, Expression.Value> given = arguments(call, names);
    return names.stream()
        .mapToDouble(name -> Expression.real(required(call, given, name)))
        .toArray();
  }

  /** The arguments by name. Those that would change the meaning, and that we lack, are refused. */
  static Map<String, Expression.Value> arguments(Expression.Call call, List<String> numeric) {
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
      Expression.Value value = given.getOrDefault(extra, new Expression.None());
      if (!(value instanceof Expression.Text || value instanceof Expression.None)) {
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
