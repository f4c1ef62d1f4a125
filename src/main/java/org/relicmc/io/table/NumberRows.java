package org.relicmc.io.table;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Rows of numbers as text. */
public enum NumberRows {
  /** As many digits as it takes to read back exactly the same number. */
  EXACT,
  /** Twelve significant digits, written ten times faster. */
  ROUNDED,
  /**
   * Twelve significant digits, but at least six decimals in the last column, whose differences
   * matter.
   */
  ROUNDED_BUT_LAST;

  private static final int LONGEST_NUMBER = 26;
  private static final int LARGEST_EXPONENT = 99;
  private static final long LEAST_MANTISSA = 100_000_000_000L;
  private static final double[] SCALES =
      Vectors.of(
          2 * LARGEST_EXPONENT + 1, i -> Double.parseDouble("1e" + (11 + LARGEST_EXPONENT - i)));

  /** The four digits of each number below 10,000, as the bytes of an int. */
  private static final int[] QUADS = IntStream.range(0, 10_000).map(NumberRows::quad).toArray();

  private static int quad(int n) {
    return 0x30303030 + ((n / 1000) << 24) + ((n / 100 % 10) << 16) + ((n / 10 % 10) << 8) + n % 10;
  }

  /** Writes rows {@code from} to {@code to - 1} of some columns, each behind the same text. */
  public void write(
      String prefix, List<double[]> columns, int from, int to, char separator, OutputStream out)
      throws IOException {
    double[][] all = columns.toArray(new double[0][]);
    byte[] start = prefix.getBytes(StandardCharsets.UTF_8);
    int longestRow = start.length + all.length * LONGEST_NUMBER;
    byte[] buffer = new byte[(int) Math.min(1 << 16, (long) (to - from) * longestRow) + longestRow];
    int used = 0;
    for (int row = from; row < to; row++) {
      System.arraycopy(start, 0, buffer, used, start.length);
      used = putRow(all, row, (byte) separator, buffer, used + start.length);
      if (used + longestRow > buffer.length) {
        out.write(buffer, 0, used);
        used = 0;
      }
    }
    out.write(buffer, 0, used);
  }

  private int putRow(double[][] columns, int row, byte separator, byte[] buffer, int start) {
    int at = start;
    for (int c = 0; c < columns.length; c++) {
      double value = columns[c][row];
      if (this == ROUNDED_BUT_LAST && c == columns.length - 1 && Math.abs(value) >= 1e6) {
        at = putSixDecimals(value, buffer, at);
      } else {
        boolean round = this != EXACT && Math.abs(value) > 1e-97 && Math.abs(value) < 1e97;
        at = round ? putRounded(value, buffer, at) : put(Numbers.exact(value), buffer, at);
      }
      buffer[at++] = separator;
    }
    buffer[at - 1] = '\n';
    return at;
  }

  /** Writes d.ddddddddddde±dd. */
  private static int putRounded(double value, byte[] buffer, int start) {
    // 78913/2^18 is log10(2), so this is the decimal exponent or one less. The correction is
    // arithmetic, since a branch would be a guess.
    int exponent = (Math.getExponent(value) * 78_913) >> 18;
    exponent += (int) ((10 * LEAST_MANTISSA - 1 - mantissa(value, exponent)) >>> 63);
    long mantissa = mantissa(value, exponent);
    buffer[start] = '-';
    int at = value < 0 ? start + 1 : start;
    long high = mantissa / 100_000_000;
    int low = (int) (mantissa - 100_000_000 * high);
    int first = QUADS[(int) high];
    putFour(buffer, at + 1, first);
    buffer[at] = (byte) (first >> 24);
    buffer[at + 1] = '.';
    putFour(buffer, at + 5, QUADS[low / 10_000]);
    putFour(buffer, at + 9, QUADS[low % 10_000]);
    int sign = exponent < 0 ? '-' : '+';
    putFour(buffer, at + 13, ('e' << 24) | (sign << 16) | (QUADS[Math.abs(exponent)] & 0xFFFF));
    return at + 17;
  }

  /** Writes a value of at least a million in size; exactly, if its millionths would overflow. */
  private static int putSixDecimals(double value, byte[] buffer, int start) {
    if (Math.abs(value) > 1e12) {
      return put(Numbers.exact(value), buffer, start);
    }
    long millionths = Math.abs(Math.round(value * 1e6));
    buffer[start] = '-';
    int at = putWhole(millionths / 1_000_000, buffer, value < 0 ? start + 1 : start);
    int decimals = (int) (millionths % 1_000_000);
    putFour(buffer, at, ('.' << 24) | (QUADS[decimals / 1000] & 0xFFFFFF));
    putFour(buffer, at + 4, QUADS[decimals % 1000] << 8);
    return at + 7;
  }

  /** Writes the digits of a positive number, and may overwrite three bytes behind them. */
  private static int putWhole(long number, byte[] buffer, int start) {
    if (number >= 10_000) {
      int at = putWhole(number / 10_000, buffer, start);
      putFour(buffer, at, QUADS[(int) (number % 10_000)]);
      return at + 4;
    }
    int digits = number >= 1000 ? 4 : number >= 100 ? 3 : number >= 10 ? 2 : 1;
    putFour(buffer, start, QUADS[(int) number] << (8 * (4 - digits)));
    return start + digits;
  }

  /**
   * Writes the bytes of an int, the highest first. A VarHandle is far slower until it is optimised.
   */
  private static void putFour(byte[] buffer, int at, int bytes) {
    buffer[at + 3] = (byte) bytes;
    buffer[at + 2] = (byte) (bytes >> 8);
    buffer[at + 1] = (byte) (bytes >> 16);
    buffer[at] = (byte) (bytes >> 24);
  }

  private static long mantissa(double value, int exponent) {
    return (long) (Math.abs(value) * SCALES[exponent + LARGEST_EXPONENT] + 0.5);
  }

  private static int put(String ascii, byte[] buffer, int at) {
    for (int i = 0; i < ascii.length(); i++) {
      buffer[at + i] = (byte) ascii.charAt(i);
    }
    return at + ascii.length();
  }
}
