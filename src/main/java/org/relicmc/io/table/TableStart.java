package org.relicmc.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.input.Field;
import org.relicmc.support.InputException;
import org.relicmc.support.NumberText;
import org.relicmc.support.Unit;

/**
 * What the first lines of a table show.
 *
 * @param header the names of the columns, each with any unit in brackets; empty when there is none
 * @param headerLine 0 when there is none, or when numbered comments give the names
 * @param rows the lines of data that were read to find this out
 * @param above the titles and comments above the data, in order
 */
record TableStart(
    Delimiter delimiter,
    List<String> header,
    long headerLine,
    List<String> firstRow,
    List<Line> rows,
    List<Line> above) {
  /** How many lines a title and a header may take, comments and blank lines aside. */
  private static final int MOST_LINES = 50;

  /** How many comments above the data are kept. CosmoSIS copies all of its settings there. */
  static final int MOST_COMMENTS = 20_000;

  /** A header in words: "The columns are a, b and c." */
  private static final Pattern SENTENCE =
      Pattern.compile("(?i)(?:the )?(?:\\w+ )?columns (?:are|hold):? (.*?)\\.?");

  private static final String LISTED = ",? and |, ";

  static TableStart read(Path path, Lines lines) {
    List<Line> leading = new ArrayList<>();
    List<Line> all = new ArrayList<>();
    Line next;
    while (leading.size() < MOST_LINES && (next = lines.next()) != null) {
      if (!next.comment()) {
        leading.add(next);
        all.add(next);
      } else if (all.size() - leading.size() < MOST_COMMENTS) {
        all.add(next);
      }
    }
    int start = firstDataLine(path, leading);
    Line first = leading.get(start);
    // Rows in braces may have one line's number and equal text, so the first is found by counting.
    int split = IntStream.range(0, all.size()).filter(i -> !all.get(i).comment()).toArray()[start];
    List<Line> above = all.subList(0, split);
    List<Line> rows = all.subList(split, all.size());
    List<Line> candidates = new ArrayList<>(above);
    candidates.sort(Comparator.comparing(Line::comment).thenComparingLong(line -> -line.number()));
    TableStart bare =
        new TableStart(Delimiter.of(first.text()), List.of(), 0, fields(first), rows, above);
    List<String> described = NumberedComments.names(above, bare.firstRow.size());
    if (described.isEmpty()) {
      return bare.withHeader(path, candidates);
    }
    // The words of such a comment can be as many as the columns.
    candidates.removeIf(NumberedComments::isEntry);
    TableStart headed = bare.withHeader(path, candidates);
    return headed.header.stream().anyMatch(NumberedComments::isAxis)
        ? headed
        : new TableStart(bare.delimiter, described, 0, bare.firstRow, rows, above);
  }

  /**
   * A title may start with a number, such as a date; the header below it shows that it is no row.
   */
  private static int firstDataLine(Path path, List<Line> leading) {
    int start = 0;
    while (start < leading.size() && !holdsData(leading.get(start))) {
      start++;
    }
    if (start == leading.size()) {
      throw InputException.in(
          path,
          "no rows of numbers were found; write numbers plainly, with no units or thousands"
              + " separators");
    }
    for (int i = start + 1; i + 1 < leading.size() && !allNumbers(leading.get(i - 1)); i++) {
      if (fields(leading.get(i)).stream().noneMatch(NumberText::isNumber)
          && holdsData(leading.get(i + 1))) {
        return i + 1;
      }
    }
    return start;
  }

  private static List<String> fields(Line line) {
    return trimmed(Delimiter.of(line.text()).split(line.text()));
  }

  static boolean holdsData(Line line) {
    List<String> fields = fields(line);
    long numbers = fields.stream().filter(NumberText::isNumber).count();
    boolean pair = fields.size() == 2 && Delimiter.of(line.text()) != Delimiter.SPACE;
    return numbers >= 2 || (numbers == 1 && (pair || NumberText.isNumber(fields.get(0))));
  }

  private static boolean allNumbers(Line line) {
    List<String> fields = fields(line);
    return fields.size() > 1 && fields.stream().allMatch(NumberText::isNumber);
  }

  /**
   * Finds the header among the lines above the data, the nearest first. It has a name for every
   * field; one that names a frequency wins over any nearer.
   */
  private TableStart withHeader(Path path, List<Line> candidates) {
    TableStart found = this;
    List<String> units = List.of();
    Line unexplained = null;
    for (Line candidate : candidates) {
      List<String> names = names(candidate);
      boolean frequency =
          Field.FREQUENCIES.stream().anyMatch(field -> names.stream().anyMatch(field::matches));
      boolean mayBeLonger = !candidate.comment() && delimiter != Delimiter.SPACE;
      boolean fits =
          mayBeLonger ? names.size() >= firstRow.size() : names.size() == firstRow.size();
      boolean hasUnits = !frequency && names.stream().anyMatch(TableStart::isUnit);
      boolean wordsOnly = names.stream().noneMatch(NumberText::isNumber);
      long line = candidate.number();
      if (candidate.text().codePoints().noneMatch(Character::isLetterOrDigit)) {
        continue;
      } else if (fits && units.isEmpty() && hasUnits) {
        units = names;
        continue;
      } else if (fits && wordsOnly && (frequency || found.header.isEmpty())) {
        found = new TableStart(delimiter, withUnits(names, units), line, firstRow, rows, above);
        if (unexplained != null && !candidate.comment()) {
          String cause = "this line below the header is neither numbers nor units";
          throw InputException.at(path, unexplained.number(), cause);
        } else if (frequency) {
          return found;
        }
      } else if (!fits && names.stream().anyMatch(TableStart::isScaledFrequency)) {
        String cause =
            "this header gives a unit, but has %s names for %s columns; quote names that hold spaces"
                .formatted(names.size(), firstRow.size());
        throw InputException.at(path, line, cause);
      }
      unexplained = unexplained == null && !candidate.comment() ? candidate : unexplained;
    }
    return found;
  }

  /**
   * Whether the header is surely one, and no remark that has as many words as there are columns.
   */
  boolean isHeaded() {
    return header.stream().anyMatch(NumberedComments::isAxis)
        || above.stream().noneMatch(line -> line.number() == headerLine && line.comment());
  }

  private static List<String> withUnits(List<String> names, List<String> units) {
    List<String> header = new ArrayList<>(names);
    for (int c = 0; c < Math.min(names.size(), units.size()); c++) {
      header.set(c, names.get(c) + " [" + unbracketed(units.get(c)) + "]");
    }
    return header;
  }

  private static boolean isScaledFrequency(String name) {
    return Field.FREQUENCIES.stream()
        .anyMatch(f -> f.matches(name) && Unit.HERTZ.size(f.unitIn(name)).orElse(1) != 1);
  }

  /** The names that a line would give as a header. */
  List<String> names(Line candidate) {
    String unmarked = candidate.text().strip().replaceFirst("^(\"?)[#%]+\\s*(?i:columns?:)?", "$1");
    Matcher sentence = SENTENCE.matcher(candidate.unmarked());
    if (sentence.matches() && sentence.group(1).split(LISTED, -1).length == firstRow.size()) {
      return List.of(sentence.group(1).split(LISTED, -1));
    }
    String text = candidate.comment() ? unmarked : candidate.text();
    List<String> names = trimmed(delimiter.splitHeader(text));
    int width = firstRow.size();
    if (delimiter != Delimiter.COMMA
        && names.size() == width
        && names.stream().limit(width - 1L).allMatch(name -> name.endsWith(","))) {
      return names.stream().map(name -> name.replaceFirst(",$", "")).toList();
    } else if (names.size() == width || (names.size() > width && delimiter != Delimiter.SPACE)) {
      return names;
    }
    // np.savetxt writes a header as it is given, often with commas above rows with spaces.
    List<List<String>> splits = new ArrayList<>();
    Stream.of(Delimiter.values()).forEach(other -> splits.add(trimmed(other.splitHeader(text))));
    splits.add(List.of(text.strip().split("\\s{2,}")));
    return splits.stream().filter(split -> split.size() == width).findFirst().orElse(names);
  }

  private static boolean isUnit(String cell) {
    return Unit.HERTZ.size(unbracketed(cell)).isPresent()
        || Set.of("[s]", "(s)", "yr", "[yr]", "(yr)").contains(cell);
  }

  private static String unbracketed(String cell) {
    return cell.replaceAll("^[\\[(]|[\\])]$", "");
  }

  /** Fields less the empty ones at their end. */
  static List<String> trimmed(List<String> fields) {
    int size = fields.size();
    while (size > 0 && fields.get(size - 1).isEmpty()) {
      size--;
    }
    return fields.subList(0, size);
  }
}
