package org.relicmc.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.relicmc.support.Suggestions;

/** Puts the calls of functions on a tape, under their own names or NumPy's. */
final class Calls {
  private static final Map<String, Operator> OPERATORS =
      Map.of(
          "exp",
          Operator.EXP,
          "log",
          Operator.LOG,
          "sqrt",
          Operator.SQRT,
          "power",
          Operator.POWER,
          "min",
          Operator.MIN,
          "max",
          Operator.MAX,
          "where",
          Operator.WHERE);
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "ln",
          "log",
          "pow",
          "power",
          "minimum",
          "min",
          "maximum",
          "max",
          "gammaln",
          "lgamma",
          "fabs",
          "abs",
          "absolute",
          "abs");
  private static final String HEAVISIDE = "heaviside";

  private final Tape tape;
  private final Map<String, MathFunction> functions = new HashMap<>();

  Calls(Tape tape, List<MathFunction> further) {
    this.tape = tape;
    MathFunction.ALL.forEach(function -> functions.put(function.name(), function));
    further.forEach(function -> functions.put(function.name(), function));
  }

  private static String usual(String name) {
    return name.startsWith("arc") ? "a" + name.substring(3) : SYNONYMS.getOrDefault(name, name);
  }

  boolean knows(String name) {
    return OPERATORS.containsKey(usual(name))
        || functions.containsKey(usual(name))
        || name.equals(HEAVISIDE);
  }

  String unknown(String name) {
    Set<String> known = new TreeSet<>(functions.keySet());
    known.addAll(OPERATORS.keySet());
    known.add(HEAVISIDE);
    return "unknown function '"
        + name
        + "' (a product needs its *)"
        + Suggestions.offer(name, known);
  }

  /** Puts a call of a known function on the tape, and returns the index of its result. */
  int apply(String name, int[] arguments, int column) {
    Operator operator = OPERATORS.get(usual(name));
    MathFunction function = functions.get(usual(name));
    boolean many = operator == Operator.MIN || operator == Operator.MAX;
    int wanted = operator != null ? operator.arity : function != null ? 1 : 2;
    if (many ? arguments.length < wanted : arguments.length != wanted) {
      throw Cursor.error(
          column,
          "%s takes %s%s argument(s), not %s"
              .formatted(name, many ? "at least " : "", wanted, arguments.length));
    } else if (operator != null) {
      return many
          ? Arrays.stream(arguments).reduce((a, b) -> tape.apply(operator, a, b)).orElseThrow()
          : tape.apply(operator, arguments);
    } else if (function != null) {
      return tape.call(function, arguments[0]);
    }
    int zero = tape.number(0);
    return tape.apply(
        Operator.WHERE,
        tape.apply(Operator.EQUAL, arguments[0], zero),
        arguments[1],
        tape.apply(Operator.LESS, zero, arguments[0]));
  }
}
