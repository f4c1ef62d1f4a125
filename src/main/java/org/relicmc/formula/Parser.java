package org.relicmc.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.relicmc.formula.Expression.Real;
import org.relicmc.formula.Expression.Value;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;
import org.relicmc.support.Unit;

/**
 * Parses the little of Python that formulas and priors use, with Python's precedence, and with ^ as
 * well as ** for a power. Only a formula has unknown names; only a prior has units, strings and
 * calls of classes. Nothing is evaluated as code.
 */
final class Parser {
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d[\\d_]*+\\.?[\\d_]*+|\\.\\d[\\d_]*+)(?:[eE][+-]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][\\w.]*");
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z]\\w{0,59}");
  private static final Pattern PACKAGE = Pattern.compile("^(np|numpy|math|scipy\\.special)\\.");
  private static final Pattern UNIT = Pattern.compile("(?!(?:and|or)\\b)\\p{L}+");
  private static final Pattern KEYWORD = Pattern.compile("([A-Za-z_]\\w*)\\s*=");
  private static final Pattern STRING_START = Pattern.compile("([rRuU]?)(?=['\"])");
  private static final Pattern COMPARISON = Pattern.compile("[<>=!]=|[<>]");
  private static final Pattern AND = Pattern.compile("and\\b");
  private static final Pattern OR = Pattern.compile("or\\b");
  private static final Map<String, Double> CONSTANTS =
      Map.of("pi", Math.PI, "e", Math.E, "inf", Double.POSITIVE_INFINITY);
  private static final Pattern CAST = Pattern.compile("(float|int)(32|64)?");

  private final Tape tape = new Tape();
  private final Map<String, Integer> columns = new HashMap<>();
  private final Cursor cursor;
  private final Calls calls;
  private final Unit unit;
  private final boolean ofFormula;
  private int depth;

  /** A value that depends on names, as its index on the tape. */
  record Symbolic(int index) implements Value {}

  /** The result of a comparison, as its index on the tape. */
  record Condition(int index) implements Value {}

  private Parser(String text, Unit unit, List<MathFunction> further, boolean ofFormula) {
    this.cursor = new Cursor(text);
    this.calls = new Calls(tape, further);
    this.unit = unit;
    this.ofFormula = ofFormula;
  }

  static Parser ofFormula(String text, List<MathFunction> further) {
    return new Parser(text, Unit.NONE, further, true);
  }

  static Parser ofPrior(String text, Unit unit) {
    return new Parser(text, unit, List.of(), false);
  }

  static boolean isName(String text) {
    return PLAIN_NAME.matcher(text).matches() && !List.of("pi", "and", "or").contains(text);
  }

  List<Step> formula() {
    return tape.upTo(index(whole(either())));
  }

  Map<String, Integer> columns() {
    return columns;
  }

  /** A whole prior. A comparison alone is more likely a slip than the number 0 or 1. */
  Value prior() {
    return whole(sum());
  }

  /** A whole number with its unit, and no sum. */
  Value quantity() {
    return whole(measured());
  }

  private Value whole(Value value) {
    if (cursor.more()) {
      throw cursor.unexpected();
    }
    return value;
  }

  private int index(Value value) {
    if (value instanceof Symbolic symbolic) {
      return symbolic.index();
    } else if (value instanceof Condition condition) {
      return condition.index();
    }
    return tape.number(
        ofFormula && value instanceof Real real ? real.value() : Expression.real(value));
  }

  private Value value(int index) {
    return tape.isNumber(index) ? new Real(tape.get(index).number()) : new Symbolic(index);
  }

  private Value apply(Operator operator, Value left, Value right) {
    return value(tape.apply(operator, index(left), index(right)));
  }

  private Value either() {
    return joined(Operator.MAX, () -> cursor.match(OR) != null, this::both);
  }

  private Value both() {
    return joined(Operator.MIN, () -> cursor.match(AND) != null, this::comparison);
  }

  /** As in Python, {@code a < b < c} holds where both comparisons do. */
  private Value comparison() {
    Value left = union();
    int all = -1;
    for (Matcher sign = cursor.match(COMPARISON); sign != null; sign = cursor.match(COMPARISON)) {
      int a = index(left);
      left = union();
      int b = index(left);
      int holds =
          switch (sign.group()) {
            case "<" -> tape.apply(Operator.LESS, a, b);
            case ">" -> tape.apply(Operator.LESS, b, a);
            case "<=" -> tape.apply(Operator.AT_MOST, a, b);
            case ">=" -> tape.apply(Operator.AT_MOST, b, a);
            case "==" -> tape.apply(Operator.EQUAL, a, b);
            default ->
                tape.apply(Operator.SUBTRACT, tape.number(1), tape.apply(Operator.EQUAL, a, b));
          };
      all = all < 0 ? holds : tape.apply(Operator.MIN, all, holds);
    }
    return all < 0 ? left : new Condition(all);
  }

  private Value union() {
    return joined(
        Operator.MAX,
        () -> cursor.accept("|"),
        () -> joined(Operator.MIN, () -> cursor.accept("&"), this::sum));
  }

  /**
   * An ampersand binds tighter than a comparison, so joining anything but comparisons is refused.
   */
  private Value joined(Operator operator, BooleanSupplier sign, Supplier<Value> operand) {
    Value left = operand.get();
    for (int column = cursor.column(); sign.getAsBoolean(); column = cursor.column()) {
      if (!(left instanceof Condition first && operand.get() instanceof Condition second)) {
        throw Cursor.error(column, "only comparisons can be joined; write (a < f) & (f < b)");
      }
      left = new Condition(tape.apply(operator, first.index(), second.index()));
    }
    return left;
  }

  private Value sum() {
    Value left = measured();
    while (true) {
      if (cursor.accept("+")) {
        left = apply(Operator.ADD, left, measured());
      } else if (acceptMinus()) {
        left = apply(Operator.SUBTRACT, left, measured());
      } else {
        return left;
      }
    }
  }

  /** A unit belongs to the whole product before it, so 2/3 mHz is two thirds of a millihertz. */
  private Value measured() {
    Value value = product();
    int column = cursor.column();
    Matcher word = value instanceof Real && !ofFormula ? cursor.match(UNIT) : null;
    if (word == null) {
      return value;
    }
    OptionalDouble size = unit.size(word.group());
    if (size.isEmpty()) {
      throw new IllegalArgumentException(
          unit == Unit.NONE
              ? "unexpected '"
                  + word.group()
                  + "' at column "
                  + column
                  + "; this number takes no unit"
              : unit.unknown(word.group(), ""));
    }
    return new Real(Expression.real(value) * size.getAsDouble());
  }

  private Value product() {
    Value left = signed();
    while (true) {
      int column = cursor.column();
      if (cursor.accept("*")) {
        left = apply(Operator.MULTIPLY, left, signed());
      } else if (cursor.accept("/")) {
        Value divisor = signed();
        if (!ofFormula && tape.is(index(divisor), 0)) {
          throw Cursor.error(column, "division by zero");
        }
        left = apply(Operator.DIVIDE, left, divisor);
      } else {
        return left;
      }
    }
  }

  /** As in Python, −2**2 is −4 and 2**−1 is ½. Every kind of nesting passes through here. */
  private Value signed() {
    if (++depth > Limits.EXPRESSION_DEPTH) {
      throw Cursor.error(
          cursor.column(),
          "the expression is nested deeper than the limit of " + Limits.EXPRESSION_DEPTH);
    }
    Value value;
    if (acceptMinus()) {
      value = apply(Operator.MULTIPLY, new Real(-1), signed());
    } else if (cursor.accept("+")) {
      value = value(index(signed()));
    } else {
      value = atom();
      value =
          cursor.accept("**") || cursor.accept("^")
              ? apply(Operator.POWER, value, signed())
              : value;
    }
    depth--;
    return value;
  }

  private boolean acceptMinus() {
    return cursor.accept("-") || cursor.accept("\u2212");
  }

  private Value atom() {
    int column = cursor.column();
    if (cursor.accept("(")) {
      Value inner = either();
      if (!ofFormula && cursor.accept(",")) {
        return items(")", inner);
      }
      cursor.expect(")");
      return inner;
    } else if (!ofFormula && cursor.accept("[")) {
      return items("]");
    } else if (!ofFormula && cursor.accept("{")) {
      return entries();
    }
    Matcher found = cursor.match(NUMBER);
    if (found != null) {
      return new Real(Double.parseDouble(found.group().replace("_", "")));
    }
    found = ofFormula ? null : cursor.match(STRING_START);
    if (found != null) {
      // Only \\ and escaped quotes are undone: people write '$\beta$' and mean no backspace.
      String inside = cursor.string();
      return new Expression.Text(
          found.group(1).equalsIgnoreCase("r")
              ? inside
              : inside.replaceAll("\\\\([\\\\'\"])", "$1"));
    }
    found = cursor.match(NAME);
    if (found == null) {
      throw cursor.unexpected();
    }
    String name = PACKAGE.matcher(found.group()).replaceFirst("");
    return cursor.accept("(")
        ? called(found.group(), name, column)
        : named(found.group(), name, column);
  }

  /** The rest of a list, after any first items, up to the bracket that closes it. */
  private Value items(String closing, Value... first) {
    List<Value> values = new ArrayList<>(List.of(first));
    untilClosed(
        closing,
        () -> {
          if (cursor.accept("...")) {
            throw Cursor.error(
                cursor.column(),
                "NumPy has left out the middle of this array; put the table in a file, and use"
                    + " FromFile");
          }
          values.add(sum());
        });
    return new Expression.Items(values);
  }

  private Value entries() {
    Map<String, Value> values = new LinkedHashMap<>();
    untilClosed(
        "}",
        () -> {
          int column = cursor.column();
          if (!(atom() instanceof Expression.Text key) || values.containsKey(key.value())) {
            throw Cursor.error(column, "each key of a dictionary must be a new string");
          }
          cursor.expect(":");
          values.put(key.value(), sum());
        });
    return new Expression.Entries(values);
  }

  /** Reads what commas separate, up to a closing bracket. */
  private void untilClosed(String closing, Runnable one) {
    while (!cursor.accept(closing)) {
      one.run();
      if (!cursor.accept(",")) {
        cursor.expect(closing);
        break;
      }
    }
  }

  /**
   * In a formula e and inf are constants only as np.e and np.inf, so that they can be parameters.
   */
  private Value named(String full, String name, int column) {
    Double constant = CONSTANTS.get(name);
    if (constant != null && (!ofFormula || name.equals("pi") || !name.equals(full))) {
      return new Real(constant);
    } else if (ofFormula && isName(name)) {
      columns.putIfAbsent(name, column);
      return new Symbolic(tape.name(name));
    } else if (!ofFormula) {
      return name.equals("None") ? new Expression.None() : new Expression.Name(full, column);
    }
    throw Cursor.error(column, "unknown name '" + full + "'");
  }

  private Value called(String full, String name, int column) {
    if (calls.knows(name)) {
      IntStream.Builder arguments = IntStream.builder();
      do {
        arguments.add(index(either()));
      } while (cursor.accept(","));
      cursor.expect(")");
      return value(calls.apply(name, arguments.build().toArray(), column));
    } else if (ofFormula) {
      throw Cursor.error(column, calls.unknown(full));
    } else if (name.equals("array")) {
      List<Value> arguments = ofClass(name).positional();
      return new Expression.Items(
          Expression.items(arguments.isEmpty() ? new Expression.None() : arguments.get(0)));
    } else if (!CAST.matcher(name).matches()) {
      return ofClass(full.startsWith("bilby.") ? full.substring(full.lastIndexOf('.') + 1) : full);
    }
    Value argument = sum();
    cursor.expect(")");
    double number =
        argument instanceof Expression.Text word
            ? NumberText.orNaN(word.value())
            : Expression.real(argument);
    return new Real(name.startsWith("int") ? (double) (long) number : number);
  }

  private Expression.Call ofClass(String name) {
    Expression.Call call = new Expression.Call(name, new ArrayList<>(), new LinkedHashMap<>());
    untilClosed(
        ")",
        () -> {
          int column = cursor.column();
          Matcher keyword = cursor.match(KEYWORD);
          if (keyword == null && !call.keywords().isEmpty() && cursor.more()) {
            throw Cursor.error(column, "an argument without a name follows one with a name");
          } else if (keyword == null) {
            call.positional().add(sum());
          } else if (call.keywords().put(keyword.group(1), sum()) != null) {
            throw Cursor.error(column, "the argument '" + keyword.group(1) + "' is given twice");
          }
        });
    return call;
  }
}
