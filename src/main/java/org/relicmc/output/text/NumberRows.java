package org.relicmc.output.text;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.relicmc.support.Numbers;

/** Rows of numbers as text that reads back exactly. */
public final class NumberRows {
  private static final int LONGEST_NUMBER = 26;

  private NumberRows() {}

  /** Writes rows {@code from} to {@code to - 1} of some columns. */
  public static void write(
      List<double[]> columns, int from, int to, char separator, OutputStream out)
      throws IOException {
    write("", columns, from, to, separator, out);
  }

  /** The same, with the same ASCII text in front of every row. */
  public static void write(
      String prefix, List<double[]> columns, int from, int to, char separator, OutputStream out)
      throws IOException {
    double[][] all = columns.toArray(new double[0][]);
    int longestRow = prefix.length() + all.length * LONGEST_NUMBER;
    byte[] buffer = new byte[(1 << 16) + longestRow];
    int used = 0;
    for (int row = from; row < to; row++) {
      used = put(prefix, buffer, used);
      for (int c = 0; c < all.length; c++) {
        used = put(Numbers.exact(all[c][row]), buffer, used);
        buffer[used++] = (byte) (c == all.length - 1 ? '\n' : separator);
      }
      if (used + longestRow > buffer.length) {
        out.write(buffer, 0, used);
        used = 0;
      }
    }
    out.write(buffer, 0, used);
  }

  private static int put(String ascii, byte[] buffer, int at) {
    for (int i = 0; i < ascii.length(); i++) {
      buffer[at + i] = (byte) ascii.charAt(i);
    }
    return at + ascii.length();
  }
}
