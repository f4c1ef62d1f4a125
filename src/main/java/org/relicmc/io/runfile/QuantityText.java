package org.relicmc.io.runfile;

import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relicmc.formula.Expression;
import org.relicmc.support.InputException;
import org.relicmc.support.Unit;

/** A key's value as a number or a fraction, with a unit after it. */
final class QuantityText {
  private static final Pattern WITH_UNIT = Pattern.compile("(.*?[\\d.])\\s*(\\p{L}+)");

  private QuantityText() {}

  /** The value in SI units, which is finite. */
  static double parse(String given, Unit unit, Function<String, InputException> error) {
    String text = given.replace("_", "");
    Matcher withUnit = WITH_UNIT.matcher(text);
    double size = 1;
    if (unit != Unit.NONE && withUnit.matches()) {
      text = withUnit.group(1);
      size =
          unit.size(withUnit.group(2))
              .orElseThrow(() -> error.apply(unit.unknown(withUnit.group(2), "")));
    }
    double number = size * Expression.number(text);
    if (!Double.isFinite(number)) {
      throw error.apply(
          "expected a finite number%s, found '%s'"
              .formatted(unit == Unit.NONE && withUnit.matches() ? " with no unit" : "", given));
    }
    return number;
  }
}
