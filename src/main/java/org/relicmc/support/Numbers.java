package org.relicmc.support;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers as text, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /** The shortest text that reads back as exactly this value. */
  public static String exact(double value) {
    if (Double.isNaN(value)) {
      return "nan";
    } else if (Double.isInfinite(value)) {
      return value > 0 ? "inf" : "-inf";
    } else if (value == Math.rint(value) && Math.abs(value) < 1e12) {
      return Long.toString((long) value);
    }
    return NumberOutput.toString(value, true).replace('E', 'e');
  }

  /** A value to at most four significant digits, for messages. */
  public static String brief(double value) {
    return Double.isFinite(value) ? text(rounded(value, 4).stripTrailingZeros()) : exact(value);
  }

  /** A value to exactly this many significant digits, or a dash if it is not finite. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    BigDecimal rounded = rounded(value, digits);
    int scale = rounded.scale() + digits - rounded.precision();
    return value == 0 ? "0" : text(rounded.setScale(scale));
  }

  /** A value rounded to the third significant digit of its uncertainty. */
  public static String measured(double value, double uncertainty) {
    if (!(uncertainty > 0) || !Double.isFinite(uncertainty) || value == 0) {
      return significant(value, 5);
    }
    int digits = decade(value) - decade(uncertainty) + 3;
    return significant(value, Math.max(3, Math.min(15, digits)));
  }

  /** A value with this many digits after the point, or a dash if it is not finite. */
  public static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString()
        : "-";
  }

  /** The power of ten of the leading digit. */
  public static int decade(double value) {
    return (int) Math.floor(Math.log10(Math.abs(value)));
  }

  private static BigDecimal rounded(double value, int digits) {
    return BigDecimal.valueOf(value).round(new MathContext(digits, RoundingMode.HALF_EVEN));
  }

  private static String text(BigDecimal value) {
    int exponent = value.precision() - value.scale() - 1;
    return exponent >= -4 && exponent < 6
        ? value.toPlainString()
        : value.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
