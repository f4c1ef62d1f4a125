package org.relicmc.output.text;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.relicmc.support.Table;

/** Comma-separated values, as in RFC 4180, with no line breaks inside a cell. */
public final class Csv {
  private Csv() {}

  public static void write(Table table, NumberRows digits, OutputStream out) throws IOException {
    out.write(line(table.names()).getBytes(StandardCharsets.UTF_8));
    digits.write("", table.names().stream().map(table::column).toList(), 0, table.rows(), ',', out);
  }

  /**
   * One row with its line ending. Text that a spreadsheet would run as a formula is marked as text.
   */
  public static String line(List<String> cells) {
    return cells.stream().map(Csv::cell).collect(Collectors.joining(",", "", "\n"));
  }

  private static String cell(String text) {
    String plain = TextTable.printable(text);
    boolean formula =
        !plain.isEmpty()
            && "=+-@".indexOf(plain.charAt(0)) >= 0
            && !plain.matches("-[\\d.]+(e-?\\d+)?");
    String safe = formula ? "'" + plain : plain;
    return safe.contains(",") || safe.contains("\"")
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }

  /** The cells of a row that {@link #line} wrote. */
  public static List<String> cells(String line) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == ',' && !quoted) {
        cells.add(cell.toString());
        cell.setLength(0);
      } else if (c != '"' || (!quoted && i > 0 && line.charAt(i - 1) == '"')) {
        cell.append(c);
      }
      quoted ^= c == '"';
    }
    cells.add(cell.toString());
    return cells;
  }
}
