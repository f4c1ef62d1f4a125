package org.relicmc.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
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
 * @param headerLine 0 when there is none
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

  static TableStart read(Path path, Lines lines) {
    List<Line> leading = new ArrayList<>();
    List<Line> comments = new ArrayList<>();

    while (leading.size() < MOST_LINES) {
      Line next = lines.next();
      if (next == null) {
        break;
      } else if (!next.comment()) {
        leading.add(next);
      } else if (comments.size() < MOST_COMMENTS) {
        comments.add(next);
      }
    }
    int start = firstDataLine(path, leading);
    Delimiter delimiter = Delimiter.of(leading.get(start).text());
    List<String> row = trimmed(delimiter.split(leading.get(start).text()));
    long first = leading.get(start).number();
    Comparator<Line> inOrder = Comparator.comparingLong(Line::number);
    List<Line> above =
        Stream.concat(
                leading.subList(0, start).stream(),
                comments.stream().filter(line -> line.number() < first))
            .sorted(inOrder)
            .toList();
    List<Line> rows =
        Stream.concat(
                leading.subList(start, leading.size()).stream(),
                comments.stream().filter(line -> line.number() > first))
            .sorted(inOrder)
            .toList();
    return new TableStart(delimiter, List.of(), 0, row, rows, above)
        .withHeader(
            path,
            above.stream()
                .sorted(Comparator.comparing(Line::comment).thenComparing(inOrder.reversed()))
                .toList());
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
    return numbers >= 2
        || (numbers == 1
            && (NumberText.isNumber(fields.get(0))
                || (fields.size() == 2 && Delimiter.of(line.text()) != Delimiter.SPACE)));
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
      boolean fits =
          names.size() == firstRow.size()
              || (names.size() > firstRow.size()
                  && !candidate.comment()
                  && delimiter != Delimiter.SPACE);
      if (candidate.text().codePoints().noneMatch(Character::isLetterOrDigit)) {
        continue;
      } else if (fits
          && units.isEmpty()
          && !frequency
          && names.stream().anyMatch(TableStart::isUnit)) {
        units = names;
        continue;
      } else if (fits
          && names.stream().noneMatch(NumberText::isNumber)
          && (frequency || found.header.isEmpty())) {
        found =
            new TableStart(
                delimiter, withUnits(names, units), candidate.number(), firstRow, rows, above);
        if (unexplained != null && !candidate.comment()) {
          throw InputException.at(
              path,
              unexplained.number(),
              "this line below the header is neither numbers nor units");
        } else if (frequency) {
          return found;
        }
      } else if (!fits && names.stream().anyMatch(TableStart::isScaledFrequency)) {
        throw InputException.at(
            path,
            candidate.number(),
            "this header gives a unit, but has "
                + names.size()
                + " names for "
                + firstRow.size()
                + " columns; quote names that hold spaces");
      }
      unexplained = unexplained == null && !candidate.comment() ? candidate : unexplained;
    }
    return found;
  }

  private static List<String> withUnits(List<String> names, List<String> units) {
    return IntStream.range(0, names.size())
        .mapToObj(
            c ->
                c < units.size()
                    ? names.get(c) + " [" + unbracketed(units.get(c)) + "]"
                    : names.get(c))
        .toList();
  }

  private static boolean isScaledFrequency(String name) {
    return Field.FREQUENCIES.stream()
        .anyMatch(
            field -> field.matches(name) && Unit.HERTZ.size(field.unitIn(name)).orElse(1) != 1);
  }

  /** The names that a line would give as a header. */
  List<String> names(Line candidate) {
    String text =
        candidate.comment()
            ? candidate.text().strip().replaceFirst("^(\"?)[#%]+\\s*(?i:columns?:)?", "$1")
            : candidate.text();
    List<String> names = trimmed(delimiter.splitHeader(text));
    if (delimiter != Delimiter.COMMA
        && names.size() == firstRow.size()
        && names.stream().limit(names.size() - 1L).allMatch(name -> name.endsWith(","))) {
      return names.stream().map(name -> name.replaceFirst(",$", "")).toList();
    }
    // np.savetxt writes a header as it is given, often with commas above rows with spaces.
    return names.size() == firstRow.size()
            || (names.size() > firstRow.size() && delimiter != Delimiter.SPACE)
        ? names
        : Stream.concat(
                Stream.of(Delimiter.values()).map(other -> trimmed(other.splitHeader(text))),
                Stream.of(List.of(text.strip().split("\\s{2,}"))))
            .filter(other -> other.size() == firstRow.size())
            .findFirst()
            .orElse(names);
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
