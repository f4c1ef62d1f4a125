package org.relicmc.formula;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;
import org.relicmc.support.Unit;

/**
 * Parses the little of Python that prior files use: numbers, arithmetic, a few constants and
 * functions, strings, and one call of a class. Nothing is evaluated as code.
 */
public final class Expression {
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d[\\d_]*\\.?[\\d_]*|\\.\\d[\\d_]*)(?:[eE][+-]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][\\w.]*");
  private static final Pattern UNIT = Pattern.compile("\\p{L}+");
  private static final Pattern KEYWORD = Pattern.compile("([A-Za-z_]\\w*)\\s*=");
  private static final Pattern STRING_START = Pattern.compile("([rRuU]?)(?=['\"])");
  private static final Map<String, Double> CONSTANTS =
      Map.of("pi", Math.PI, "e", Math.E, "inf", Double.POSITIVE_INFINITY);
  private static final Map<String, DoubleUnaryOperator> FUNCTIONS =
      Map.of(
          "float",
          x -> x,
          "float64",
          x -> x,
          "float32",
          x -> x,
          "int32",
          x -> (double) (long) x,
          "int",
          x -> (double) (long) x,
          "int64",
          x -> (double) (long) x,
          "sqrt",
          Math::sqrt,
          "exp",
          Math::exp,
          "log",
          Math::log,
          "log10",
          Math::log10);

  private final String text;
  private final Unit unit;
  private int at;
  private int depth;

  /** A value in a prior. */
  public sealed interface Value {}

  /** A number. */
  public record Real(double value) implements Value {}

  /** A string. */
  public record Text(String value) implements Value {}

  /** Python's None. */
  record None() implements Value {}

  /** A call of a class, named without its package. */
  public record Call(String name, List<Value> positional, Map<String, Value> keywords)
      implements Value {}

  private Expression(String text, Unit unit) {
    this.text = text;
    this.unit = unit;
  }

  /**
   * Parses a whole expression, whose numbers may carry this kind of unit.
   *
   * @throws IllegalArgumentException with the cause, if it is not understood
   */
  public static Value parse(String text, Unit unit) {
    Expression parser = new Expression(text, unit);
    return parser.whole(parser.sum());
  }

  /**
   * The value, in SI units, of a number such as {@code 2/3} or {@code 3 mHz}. It takes no sums,
   * since 20-200 is more likely a range.
   *
   * @throws IllegalArgumentException with the cause, if it is not understood
   */
  public static double quantity(String text, Unit unit) {
    OptionalDouble plain = NumberText.parse(text);
    // A comma could be a decimal mark or separate thousands.
    if (plain.isPresent() && !text.contains(",")) {
      return plain.getAsDouble();
    }
    Expression parser = new Expression(text, unit);
    return real(parser.whole(parser.measured()));
  }

  private Value whole(Value value) {
    if (more()) {
      throw unexpected();
    }
    return value;
  }

  /** The same with no unit; NaN if it is not understood. */
  public static double number(String text) {
    try {
      return quantity(text, Unit.NONE);
    } catch (IllegalArgumentException e) {
      return Double.NaN;
    }
  }

  /** A unit belongs to the whole product before it, so 2/3 mHz is two thirds of a millihertz. */
  private Value measured() {
    Value value = product();
    Matcher word = value instanceof Real ? match(UNIT) : null;
    if (word == null) {
      return value;
    }
    OptionalDouble size = unit.size(word.group());
    if (size.isEmpty()) {
      throw new IllegalArgumentException(
          unit == Unit.NONE
              ? "unexpected '" + word.group() + "'; this number takes no unit"
              : unit.unknown(word.group(), ""));
    }
    return new Real(real(value) * size.getAsDouble());
  }

  private Value sum() {
    Value left = measured();
    while (true) {
      double sign = accept("+") ? 1 : acceptMinus() ? -1 : 0;
      if (sign == 0) {
        return left;
      }
      left = new Real(real(left) + sign * real(measured()));
    }
  }

  private Value product() {
    Value left = signed();
    while (true) {
      if (accept("*")) {
        left = new Real(real(left) * real(signed()));
      } else if (accept("/")) {
        double divisor = real(signed());
        if (divisor == 0) {
          throw new IllegalArgumentException("division by zero");
        }
        left = new Real(real(left) / divisor);
      } else {
        return left;
      }
    }
  }

  /** As in Python, −2**2 is −4 and 2**−1 is ½. Every kind of nesting passes through here. */
  private Value signed() {
    if (++depth > Limits.EXPRESSION_DEPTH) {
      throw new IllegalArgumentException(
          "the expression is nested deeper than the limit of " + Limits.EXPRESSION_DEPTH);
    }
    Value value;
    if (acceptMinus()) {
      value = new Real(-real(signed()));
    } else if (accept("+")) {
      value = new Real(real(signed()));
    } else {
      value = atom();
      value = accept("**") ? new Real(Math.pow(real(value), real(signed()))) : value;
    }
    depth--;
    return value;
  }

  private Value atom() {
    if (accept("(")) {
      Value inner = sum();
      expect(")");
      return inner;
    }
    Matcher found = match(NUMBER);
    if (found != null) {
      return new Real(Double.parseDouble(found.group().replace("_", "")));
    }
    found = match(STRING_START);
    if (found != null) {
      return string(found.group(1).equalsIgnoreCase("r"));
    }
    found = match(NAME);
    if (found == null) {
      throw unexpected();
    }
    return named(found.group());
  }

  private Value named(String full) {
    String name = full.replaceFirst("^(np|numpy|math)\\.", "");
    DoubleUnaryOperator function = FUNCTIONS.get(name);
    Double constant = CONSTANTS.get(name);
    if (!accept("(")) {
      if (constant == null && !name.equals("None")) {
        throw new IllegalArgumentException("unknown name '" + full + "'");
      }
      return constant == null ? new None() : new Real(constant);
    } else if (function == null) {
      return call(full.startsWith("bilby.") ? full.substring(full.lastIndexOf('.') + 1) : full);
    }
    Value argument = sum();
    expect(")");
    return new Real(
        function.applyAsDouble(
            argument instanceof Text word
                ? NumberText.parse(word.value()).orElse(Double.NaN)
                : real(argument)));
  }

  private Call call(String name) {
    Call call = new Call(name, new ArrayList<>(), new LinkedHashMap<>());
    while (!accept(")")) {
      Matcher keyword = match(KEYWORD);
      if (keyword == null && !call.keywords().isEmpty() && more()) {
        throw new IllegalArgumentException("an argument without a name follows one with a name");
      } else if (keyword == null) {
        call.positional().add(sum());
      } else if (call.keywords().put(keyword.group(1), sum()) != null) {
        throw new IllegalArgumentException(
            "the argument '" + keyword.group(1) + "' is given twice");
      }
      if (!accept(",")) {
        expect(")");
        break;
      }
    }
    return call;
  }

  /** Only \\ and escaped quotes are undone: people write '$\beta$' and mean no backspace. */
  private Text string(boolean raw) {
    int end = afterString(text, at);
    if (end < 0) {
      throw new IllegalArgumentException("a quotation mark is never closed");
    }
    String inside = text.substring(at + 1, end - 1);
    at = end;
    return new Text(raw ? inside : inside.replaceAll("\\\\([\\\\'\"])", "$1"));
  }

  public static double real(Value value) {
    if (value instanceof Real real && !Double.isNaN(real.value())) {
      return real.value();
    }
    throw new IllegalArgumentException(
        value instanceof Call call
            ? "unknown function '" + call.name() + "'"
            : "expected a number");
  }

  private boolean more() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at < text.length();
  }

  private @Nullable Matcher match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text);
    if (more() && matcher.region(at, text.length()).lookingAt()) {
      at = matcher.end();
      return matcher;
    }
    return null;
  }

  private boolean acceptMinus() {
    return accept("-") || accept("\u2212");
  }

  private boolean accept(String token) {
    boolean there = more() && text.startsWith(token, at);
    at += there ? token.length() : 0;
    return there;
  }

  private void expect(String token) {
    if (!accept(token)) {
      throw unexpected();
    }
  }

  private IllegalArgumentException unexpected() {
    return new IllegalArgumentException(
        more()
            ? "unexpected '" + text.substring(at, Math.min(text.length(), at + 20)) + "'"
            : "the expression ends too soon (inside YAML's braces, put quotes around a prior that"
                + " has a comma)");
  }

  /** The position after the string that opens at a quotation mark, or −1 if it never closes. */
  public static int afterString(String text, int opening) {
    int at = opening + 1;
    while (at < text.length() && text.charAt(at) != text.charAt(opening)) {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return at < text.length() ? at + 1 : -1;
  }
}
