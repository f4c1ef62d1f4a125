package org.relicmc.support;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Numbers as people and programs write them. */
public final class NumberText {
  private static final Pattern FORTRAN_LONG_EXPONENT = Pattern.compile("(\\.\\d+)([+-]\\d{3})$");

  private NumberText() {}

  /**
   * The value of a decimal number, with a point or a comma, an E, D or Mathematica's exponent and
   * any minus sign; or of inf or nan in any case. Empty for anything else.
   */
  public static OptionalDouble parse(String text) {
    if (isPlain(text)) {
      return OptionalDouble.of(NumberInput.parseDouble(text, true));
    }
    String plain = text.toLowerCase(Locale.ROOT).replace('\u2212', '-').replace('\u2013', '-');
    return switch (plain) {
      case "inf", "+inf", "infinity", "+infinity", ".inf", "∞" ->
          OptionalDouble.of(Double.POSITIVE_INFINITY);
      case "-inf", "-infinity", "-.inf" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
      case "nan", "+nan", "-nan", ".nan" -> OptionalDouble.of(Double.NaN);
      default -> parseDialect(plain);
    };
  }

  /** Mathematica writes 1.5e-3 as 1.5*^-3 or 1.5*10^-3, with any precision after a backtick. */
  private static OptionalDouble parseDialect(String text) {
    String number = text;
    if (text.contains("^") || text.contains("`")) {
      number = number.replaceFirst("(?<=[\\d.])`{1,2}[\\d.]*", "");
      number = number.replaceFirst("\\*(?:10)?\\^(?:\\(([-+]?\\d+)\\)|([-+]?\\d+))$", "e$1$2");
    }
    number = number.replace('d', 'e').replace(',', '.');
    number = FORTRAN_LONG_EXPONENT.matcher(number).replaceFirst("$1e$2");
    return isPlain(number) && !text.endsWith(",") && !text.startsWith(",")
        ? OptionalDouble.of(NumberInput.parseDouble(number, true))
        : OptionalDouble.empty();
  }

  /** The value of a number in any form that {@link #parse} knows; NaN for any other text. */
  public static double orNaN(String text) {
    return parse(text).orElse(Double.NaN);
  }

  public static boolean isNumber(String text) {
    return parse(text).isPresent();
  }

  private static boolean isPlain(String text) {
    int start = afterSign(text, 0);
    int at = afterDigits(text, start);
    int digits = at - start;
    if (at < text.length() && text.charAt(at) == '.') {
      start = at + 1;
      at = afterDigits(text, start);
      digits += at - start;
    }
    if (at < text.length() && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
      start = afterSign(text, at + 1);
      at = afterDigits(text, start);
      digits = at > start ? digits : 0;
    }
    return digits > 0 && at == text.length();
  }

  private static int afterSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
