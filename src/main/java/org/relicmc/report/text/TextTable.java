package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.io.text.TextFile;

/** A small table of text, for the terminal, Markdown, LaTeX or HTML. */
public record TextTable(List<String> header, List<List<String>> rows) {
  public TextTable(String... header) {
    this(List.of(header), new ArrayList<>());
  }

  /** An empty table whose first column holds the labels of the rows. */
  public TextTable(String corner, List<String> columns) {
    this(labelled(corner, columns), new ArrayList<>());
  }

  private static List<String> labelled(String label, List<String> cells) {
    return Stream.concat(Stream.of(label), cells.stream()).toList();
  }

  public void add(String... cells) {
    rows.add(List.of(cells));
  }

  public void add(String label, List<String> cells) {
    rows.add(labelled(label, cells));
  }

  /** The header, and then the rows. */
  public List<List<String>> lines() {
    return Stream.concat(Stream.of(header), rows.stream()).toList();
  }

  /** Aligned columns. */
  public String plain() {
    int[] widths = new int[header.size()];
    lines().forEach(row -> Arrays.setAll(widths, c -> Math.max(widths[c], row.get(c).length())));
    StringJoiner text = new StringJoiner("\n");
    for (List<String> row : lines()) {
      StringJoiner line = new StringJoiner("  ");
      for (int c = 0; c < widths.length; c++) {
        line.add(TextFile.printable(row.get(c)) + " ".repeat(widths[c] - row.get(c).length()));
      }
      text.add(line.toString().stripTrailing());
    }
    return text.toString();
  }

  public String markdown() {
    List<List<String>> lines = new ArrayList<>(lines());
    lines.add(1, Collections.nCopies(header.size(), "---"));
    return lines.stream()
        .map(row -> row.stream().map(cell -> cell.replace("|", "\\|")))
        .map(cells -> cells.collect(Collectors.joining(" | ", "| ", " |")))
        .collect(Collectors.joining("\n"));
  }

  /** A tabular environment that needs no package, with some rows below its last rule. */
  String latex(String comment, List<List<String>> below) {
    String columns = "c".repeat(header.size() - 1);
    return "%% %s\n\\begin{tabular}{l%s}\n\\hline\n%s\\hline\n%s\\hline\n%s\\end{tabular}\n"
        .formatted(comment, columns, latex(List.of(header)), latex(rows), latex(below));
  }

  private static String latex(List<List<String>> rows) {
    return rows.stream()
        .map(row -> String.join(" & ", row) + " \\\\\n")
        .collect(Collectors.joining());
  }
}
