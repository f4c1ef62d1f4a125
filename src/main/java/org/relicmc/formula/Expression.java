package org.relicmc.formula;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.relicmc.support.NumberText;
import org.relicmc.support.Unit;

/**
 * The expressions of priors and of numbers in a run file: a {@link Formula} with no unknown names,
 * and with units, strings and one call of a class.
 */
public final class Expression {
  /** A value in a prior. */
  public sealed interface Value
      permits Real, Text, None, Name, Items, Entries, Call, Parser.Symbolic, Parser.Condition {}

  /** A number. */
  public record Real(double value) implements Value {}

  /** A string. */
  public record Text(String value) implements Value {}

  /** Python's None. */
  public record None() implements Value {}

  /** A name that is no constant, with its column. It may stand for another line of a prior file. */
  public record Name(String text, int column) implements Value {}

  /** A list, a tuple or a NumPy array. */
  public record Items(List<Value> values) implements Value {}

  /** A dictionary whose keys are strings. */
  public record Entries(Map<String, Value> values) implements Value {}

  /** A call of a class, named without its package. */
  public record Call(String name, List<Value> positional, Map<String, Value> keywords)
      implements Value {}

  private Expression() {}

  /**
   * Parses a whole expression, whose numbers may carry this kind of unit.
   *
   * @throws IllegalArgumentException with the cause, if it is not understood
   */
  public static Value parse(String text, Unit unit) {
    return Parser.ofPrior(text, unit).prior();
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
    return real(Parser.ofPrior(text, unit).quantity());
  }

  /** The value of a number with no unit, such as {@code 2/3}; NaN if it is not understood. */
  public static double number(String text) {
    try {
      return quantity(text, Unit.NONE);
    } catch (IllegalArgumentException e) {
      return Double.NaN;
    }
  }

  public static double real(Value value) {
    if (value instanceof Real real && !Double.isNaN(real.value())) {
      return real.value();
    } else if (value instanceof Name name) {
      throw Cursor.error(name.column(), "unknown name '" + name.text() + "'");
    }
    throw new IllegalArgumentException(
        value instanceof Call call
            ? "unknown function '" + call.name() + "'"
            : "expected a number");
  }

  /** The items of a list. */
  public static List<Value> items(Value value) {
    if (value instanceof Items items) {
      return items.values();
    }
    throw new IllegalArgumentException("expected a list, such as [1, 2]");
  }

  /** The numbers of a list. */
  public static double[] reals(Value value) {
    return items(value).stream().mapToDouble(Expression::real).toArray();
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
