package org.relicmc.config.text;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Unit;

/**
 * Streams the rows of a numeric table. It finds the delimiter, the header and the units itself, and
 * skips titles, comments and blank rows. Anything else that it cannot read is an error.
 */
public final class TableReader implements AutoCloseable {
  /** How many lines a title and a header may take, comments and blank lines aside. */
  private static final int MOST_LEADING_LINES = 50;

  private static final Pattern SCALED_UNIT =
      Pattern.compile("\\d[eE][-−+]?\\d|10\\s*(\\^|\\*\\*)|%");

  private record Line(long number, String text, boolean comment, boolean terminated) {}

  private final Path path;
  private final TextFile file;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private final CutRowDetector cutRows = new CutRowDetector();
  private Delimiter delimiter = Delimiter.SPACE;
  private List<String> header = List.of();
  private long headerLine;
  private List<String> firstRow = List.of();
  private List<String> row = List.of();
  private long line;
  private long rows;
  private long decimalCommaLine;
  private long decimalPointLine;

  private TableReader(Path path) {
    this.path = path;
    this.file = TextFile.open(path, Limits.TABLE_BYTES);
  }

  /** Opens a table, ready for {@link #next} to reach its first row. */
  public static TableReader open(Path path) {
    TableReader reader = new TableReader(path);
    try {
      reader.findStart();
      return reader;
    } catch (InputException e) {
      reader.close();
      throw e;
    }
  }

  private void findStart() {
    List<Line> leading = new ArrayList<>();
    Deque<Line> comments = new ArrayDeque<>();
    for (Line next = read(); next != null && leading.size() < MOST_LEADING_LINES; next = read()) {
      if (next.comment() && leading.stream().noneMatch(TableReader::holdsData)) {
        comments.addFirst(next);
        if (comments.size() > MOST_LEADING_LINES) {
          comments.removeLast();
        }
      } else if (!next.comment()) {
        leading.add(next);
        if (leading.size() == MOST_LEADING_LINES) {
          break;
        }
      }
    }
    int start = firstDataLine(leading);
    delimiter = Delimiter.of(leading.get(start).text());
    firstRow = trimmed(delimiter.split(leading.get(start).text()));
    ahead.addAll(leading.subList(start, leading.size()));
    findHeader(leading.subList(0, start), comments);
  }

  /**
   * A title may start with a number, such as a date; the header below it shows that it is no row.
   */
  private int firstDataLine(List<Line> leading) {
    int start = 0;
    while (start < leading.size() && !holdsData(leading.get(start))) {
      start++;
    }
    if (start == leading.size()) {
      throw InputException.at(path, 0, "no rows of numbers were found");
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

  private static boolean holdsData(Line line) {
    List<String> fields = fields(line);
    long numbers = fields.stream().filter(NumberText::isNumber).count();
    return numbers >= 2 || (numbers == 1 && NumberText.isNumber(fields.get(0)));
  }

  private static boolean allNumbers(Line line) {
    List<String> fields = fields(line);
    return fields.size() > 1 && fields.stream().allMatch(NumberText::isNumber);
  }

  /** The header is the line above the data, or else a comment, that has a name for every field. */
  private void findHeader(List<Line> above, Collection<Line> comments) {
    List<Line> candidates = new ArrayList<>(above);
    Collections.reverse(candidates);
    candidates.addAll(comments);
    List<String> units = List.of();
    for (Line candidate : candidates) {
      List<String> names = names(candidate);
      if (names.size() < firstRow.size() || names.stream().anyMatch(NumberText::isNumber)) {
        continue;
      } else if (units.isEmpty() && names.stream().anyMatch(TableReader::isUnit)) {
        units = names;
        continue;
      }
      boolean frequency = names.stream().anyMatch(Field.FREQUENCY::matches);
      boolean fits =
          names.size() == firstRow.size() || (!candidate.comment() && delimiter != Delimiter.SPACE);
      if (fits && (header.isEmpty() || frequency)) {
        List<String> below = units;
        header =
            IntStream.range(0, names.size())
                .mapToObj(
                    c ->
                        c < below.size()
                            ? names.get(c) + " [" + unbracketed(below.get(c)) + "]"
                            : names.get(c))
                .toList();
        headerLine = candidate.number();
        if (frequency || !candidate.comment()) {
          return;
        }
      } else if (!fits
          && frequency
          && names.stream()
              .anyMatch(
                  name ->
                      Field.FREQUENCY.matches(name)
                          && !Set.of("", "Hz").contains(Field.FREQUENCY.unitIn(name)))) {
        throw InputException.at(
            path,
            candidate.number(),
            "this header gives a unit, but has "
                + names.size()
                + " names for "
                + firstRow.size()
                + " columns; quote names that hold spaces");
      }
    }
  }

  private List<String> names(Line candidate) {
    String text =
        candidate.comment()
            ? candidate.text().strip().replaceFirst("^[#%]+\\s*(?i:columns?:)?", "")
            : candidate.text();
    List<String> names = trimmed(delimiter.splitHeader(text));
    // np.savetxt writes a header as it is given, often with commas above rows with spaces.
    return names.size() == firstRow.size()
        ? names
        : Stream.of(Delimiter.values())
            .map(other -> trimmed(other.splitHeader(text)))
            .filter(other -> other.size() == firstRow.size())
            .findFirst()
            .orElse(names);
  }

  private static boolean isUnit(String cell) {
    return Unit.HERTZ.size(unbracketed(cell)).isPresent()
        || Set.of("s", "yr", "min").contains(unbracketed(cell));
  }

  private static String unbracketed(String cell) {
    return cell.replaceAll("^[\\[(]|[\\])]$", "");
  }

  private static List<String> trimmed(List<String> fields) {
    int size = fields.size();
    while (size > 0 && fields.get(size - 1).isEmpty()) {
      size--;
    }
    return fields.subList(0, size);
  }

  /** The next line that is not blank; a row of delimiters alone is blank. */
  private @Nullable Line read() {
    for (String text = file.readLine(); text != null; text = file.readLine()) {
      int at = 0;
      while (at < text.length() && " \t,;|\"\u001A".indexOf(text.charAt(at)) >= 0) {
        at++;
      }
      if (at < text.length()) {
        return new Line(
            file.line(),
            text,
            text.substring(0, at).isBlank() && (text.charAt(at) == '#' || text.charAt(at) == '%'),
            file.terminated());
      }
    }
    return null;
  }

  /** The names of the columns; empty when there is no header. */
  public List<String> header() {
    return header;
  }

  /** The cells of the first row, before {@link #next} reaches it. */
  public List<String> firstRow() {
    return firstRow;
  }

  /** Whether the header names a column. */
  public boolean names(Field field) {
    return header.stream().anyMatch(field::matches);
  }

  /** A column's place, and the size of its unit in SI units. */
  public record Column(Field field, int index, double scale) {}

  /**
   * Finds columns by name or, where the header names none out of place, by their order. An optional
   * column that is absent is left out.
   *
   * @param notes is told of columns that are not used
   */
  public List<Column> bind(List<Field> fields, Consumer<String> notes) {
    boolean named = fields.stream().allMatch(field -> !field.required() || names(field));
    List<Column> columns = new ArrayList<>();
    for (int f = 0; f < fields.size(); f++) {
      Field field = fields.get(f);
      int[] places =
          IntStream.range(0, header.size()).filter(c -> field.matches(header.get(c))).toArray();
      if (places.length > 1) {
        throw InputException.at(path, headerLine, "two columns are named " + field.name());
      } else if (!named
          && ((places.length == 1 && places[0] != f)
              || (field.required() && f >= firstRow.size()))) {
        throw lacks(fields);
      } else if (named ? places.length == 1 : f < firstRow.size()) {
        int index = named ? places[0] : f;
        columns.add(new Column(field, index, scale(field, index)));
      }
    }
    int unused = Math.max(header.size(), firstRow.size()) - columns.size();
    if (!named && (!header.isEmpty() || unused > 0)) {
      notes.accept(
          path
              + ": the columns are taken in order as "
              + String.join(", ", columns.stream().map(c -> c.field().name()).toList()));
    } else if (unused > 0) {
      notes.accept(path + ": " + unused + " other column(s) are not used");
    }
    return columns;
  }

  /** An error that lists the columns wanted and those found. */
  public InputException lacks(List<Field> fields) {
    return InputException.at(
        path,
        headerLine > 0 ? headerLine : Objects.requireNonNull(ahead.peekFirst()).number(),
        "expected the columns "
            + String.join(", ", fields.stream().filter(Field::required).map(Field::name).toList())
            + ", found "
            + (header.isEmpty() ? firstRow.size() + " with no header" : String.join(", ", header)));
  }

  private double scale(Field field, int index) {
    String unit = index < header.size() ? field.unitIn(header.get(index)) : "";
    if (field.unit() == Unit.NONE && SCALED_UNIT.matcher(unit).find()) {
      throw InputException.at(
          path,
          headerLine,
          "the column '" + header.get(index) + "' is scaled; give its plain values");
    } else if (field.unit() == Unit.NONE || unit.isEmpty()) {
      return 1;
    }
    return field
        .unit()
        .size(unit)
        .orElseThrow(
            () ->
                InputException.at(
                    path,
                    headerLine,
                    "unknown unit '"
                        + unit
                        + "' for "
                        + field.name()
                        + "; use one of "
                        + String.join(", ", field.unit().spellings().keySet())));
  }

  /** Moves to the next row, if there is one. */
  public boolean next() {
    Line next = ahead.isEmpty() ? read() : ahead.removeFirst();
    while (next != null && next.comment()) {
      next = read();
    }
    if (next == null) {
      return false;
    }
    line = next.number();
    row = delimiter.split(next.text());
    if (++rows > Limits.TABLE_ROWS) {
      throw error("more rows than the limit of " + Limits.TABLE_ROWS);
    } else if (row.size() < firstRow.size()
        || trimmed(row).size() > Math.max(header.size(), firstRow.size())) {
      throw error(
          "found "
              + row.size()
              + " field(s) where the first row has "
              + firstRow.size()
              + (row.size() < firstRow.size() ? "; is the file truncated?" : ""));
    } else if (cutRows.isCut(row.get(firstRow.size() - 1), next.terminated())) {
      throw error(
          "the last row looks truncated: it has no line ending, and '"
              + row.get(firstRow.size() - 1)
              + "' is shorter than the numbers above it; if it is whole, end the line");
    }
    return true;
  }

  public double number(Column column) {
    return number(column.index(), column.field().name()) * column.scale();
  }

  /** The number in a field of the current row, which may be infinite or NaN. */
  public double number(int index, String name) {
    String text = text(index);
    OptionalDouble value = NumberText.parse(text);
    if (value.isEmpty()) {
      throw error(
          text.isEmpty() ? name + " is empty" : name + " is '" + text + "', which is not a number");
    }
    decimalCommaLine = text.indexOf(',') >= 0 ? line : decimalCommaLine;
    decimalPointLine = text.indexOf('.') >= 0 ? line : decimalPointLine;
    if (decimalCommaLine > 0 && decimalPointLine > 0) {
      throw error(
          "numbers have a comma on line "
              + decimalCommaLine
              + " and a point on line "
              + decimalPointLine
              + ", so one of them may separate thousands; use one decimal mark only");
    }
    return value.getAsDouble();
  }

  public String text(int index) {
    return index < row.size() ? row.get(index) : "";
  }

  public long line() {
    return line;
  }

  /** An error at the current row. */
  public InputException error(String cause) {
    return InputException.at(path, line, cause);
  }

  @Override
  public void close() {
    file.close();
  }
}
