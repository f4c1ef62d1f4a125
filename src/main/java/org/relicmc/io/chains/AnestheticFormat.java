package org.relicmc.io.chains;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.io.table.Delimiter;
import org.relicmc.io.text.Latex;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;

/**
 * anesthetic's CSV, whose header pandas spreads over three rows: the names, their LaTeX labels, and
 * the names of the index, which holds the weights. A file without labels is a plain table.
 */
final class AnestheticFormat implements ChainFormat {
  private static final int MOST_TITLE_ROWS = 4;

  @Override
  public boolean recognises(Source source) {
    if (source.isHdf() || source.isJson()) {
      return false;
    }
    try (TextFile file = TextFile.open(source.path(), Limits.TABLE_BYTES)) {
      return header(file).isPresent();
    }
  }

  private record Header(Delimiter mark, List<String> names, List<String> labels) {
    /** Labels are marked as such, unless the index was left out; then each has a name above it. */
    boolean fits() {
      return labels.size() > 1
          && labels.size() == names.size()
          && Stream.concat(labels.stream(), names.stream()).noneMatch(NumberText::isNumber)
          && (labels.contains("labels")
              || (labels.get(0).matches("\\$.*\\$") && !names.contains("")));
    }
  }

  /** Reads past a row of names and a row of labels, which may follow a short title. */
  private static Optional<Header> header(TextFile file) {
    String names = "";
    for (int row = 0; row < MOST_TITLE_ROWS + 2; row++) {
      String labels = Objects.toString(nextLine(file), "");
      for (Delimiter mark : List.of(Delimiter.COMMA, Delimiter.SEMICOLON, Delimiter.TAB)) {
        Header header = new Header(mark, mark.split(names), mark.split(labels));
        if (header.fits()) {
          return Optional.of(header);
        }
      }
      names = labels;
    }
    return Optional.empty();
  }

  /** The next line that is neither a comment nor empty cells; null at the end. */
  private static @Nullable String nextLine(TextFile file) {
    String line = file.readLine();
    while (line != null && line.matches("[\\s,;]*|\\s*#.*")) {
      line = file.readLine();
    }
    return line;
  }

  @Override
  public RawTable read(Source source) {

    try (TextFile file = TextFile.open(source.path(), Limits.TABLE_BYTES)) {
      Header header = header(file).orElseThrow();
      List<String> names = new ArrayList<>(header.names);
      boolean[] numeric = new boolean[names.size()];
      List<DoubleStream.Builder> values =
          names.stream().map(name -> DoubleStream.builder()).toList();
      DoubleStream.Builder lines = DoubleStream.builder();
      long rows = 0;
      int shortest = Integer.MAX_VALUE;
      for (String line = nextLine(file); line != null; line = nextLine(file)) {
        List<String> cells = header.mark.split(line);
        if (rows == 0 && cells.contains("weights")) {
          names.set(cells.indexOf("weights"), "weights");
          continue;
        } else if (cells.size() != names.size()) {
          throw InputException.at(
              source.path(),
              file.line(),
              "found %s field(s) where the header has %s; is the file truncated?"
                  .formatted(cells.size(), names.size()));
        }
        int length = cells.get(cells.size() - 1).length();
        if (!file.terminated() && length < shortest) {
          throw InputException.at(
              source.path(),
              file.line(),
              "the last row looks truncated; if it is whole, end the line");
        }
        shortest = Math.min(shortest, length);
        source.requireSize(++rows * names.size());
        lines.add((double) file.line());
        for (int c = 0; c < cells.size(); c++) {
          String cell = cells.get(c);
          boolean number = NumberText.isNumber(cell);
          numeric[c] |= number;
          if (numeric[c] && !number && !cell.isEmpty()) {
            throw InputException.at(
                source.path(),
                file.line(),
                "%s is '%s', which is not a number".formatted(names.get(c), cell));
          }
          values.get(c).add(NumberText.orNaN(cell));
        }
      }
      RawTable table = new RawTable(source.path(), "anesthetic", List.of());
      for (int c = 0; c < names.size(); c++) {
        String name = names.get(c);
        String label = header.labels.get(c);
        if (!numeric[c] && Role.of(name) == Role.WEIGHT) {
          throw source.error("its weights are no numbers");
        }
        table.columns.add(
            new Column(
                name, numeric[c] ? Role.of(name) : Role.UNUSED, values.get(c).build().toArray()));
        table.describe(
            name, traits -> traits.labelled(label.contains("$") ? Latex.ofMixed(label) : ""));
      }
      TextChains.confirmRoles(table);
      table.setLines(lines.build().toArray());
      table.origin = names.contains("nlive") ? Origin.DRAWS : Origin.UNKNOWN;
      return table;
    }
  }
}
