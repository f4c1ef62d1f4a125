package org.relicmc.io.table;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Table;

/** Comma-separated values, as in RFC 4180, with no line breaks inside a cell. */
public final class Csv {
  private Csv() {}

  public static void write(Table table, NumberRows digits, OutputStream out) throws IOException {
    out.write(line(table.names()).getBytes(StandardCharsets.UTF_8));
    digits.write("", table.names().stream().map(table::column).toList(), 0, table.rows(), ',', out);
    // Below the rows, so that the first line stays the header.
    for (Map.Entry<String, String> fact : table.statements().entrySet()) {
      out.write(
          ("# " + fact.getKey() + ": " + fact.getValue() + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  /**
   * One row with its line ending. Text that a spreadsheet would run as a formula is marked as text.
   */
  public static String line(List<String> cells) {
    return cells.stream().map(Csv::cell).collect(Collectors.joining(",", "", "\n"));
  }

  private static String cell(String text) {
    String plain = TextFile.printable(text);
    boolean marked = !plain.isEmpty() && "=+-@".indexOf(plain.charAt(0)) >= 0;
    String safe = marked && !plain.matches("-[\\d.]+(e-?\\d+)?") ? "'" + plain : plain;
    boolean quoted = safe.contains(",") || safe.contains("\"");
    return quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
