package org.relicmc.io.table;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.input.Field;
import org.relicmc.input.Heading;
import org.relicmc.input.TableRows;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;
import org.relicmc.support.Unit;

/**
 * Streams the rows of a numeric table. It finds the delimiter, the header and the units itself, and
 * skips titles, comments and blank rows. Anything else that it cannot read is an error.
 */
public final class TableReader implements TableRows {

  private final Path path;
  private final TextFile file;
  private final Lines lines;
  private final TableStart start;
  private final List<String> header;
  private final List<String> firstRow;
  private final Deque<Line> ahead;
  private final CutRowDetector cutRows = new CutRowDetector();
  private final DecimalMarks marks = new DecimalMarks();
  private final List<Map.Entry<Long, String>> laterRemarks = new ArrayList<>();
  private List<String> row = List.of();
  private long line;
  private long rows;
  private long emptyAbove;

  private TableReader(Path path, TextFile file) {
    this.lines = new Lines(path, file);
    this.start = TableStart.read(path, lines);
    this.path = path;
    this.file = file;
    this.header = start.header();
    this.firstRow = start.firstRow();
    this.ahead = new ArrayDeque<>(start.rows());
  }

  /** Opens a table, ready for {@link #next} to reach its first row. */
  public static TableReader open(Path path) {
    TextFile file = TextFile.open(path, Limits.TABLE_BYTES);
    try {
      return new TableReader(path, file);
    } catch (InputException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public List<String> remarks() {
    return start.above().stream().map(Line::unmarked).toList();
  }

  /**
   * A line above the rows, split as a header would be.
   *
   * @param comment whether it has the mark of one
   */
  public record Candidate(List<String> names, boolean comment) {}

  /** Every line above the rows, in order, for a reader that knows best which is its header. */
  public List<Candidate> candidates() {
    return start.above().stream().map(at -> new Candidate(start.names(at), at.comment())).toList();
  }

  /** The comments among the rows that were read, each with the number of rows above it. */
  public List<Map.Entry<Long, String>> laterRemarks() {
    return laterRemarks;
  }

  /** Whether a file has any row of numbers. One that is still being written may have none. */
  public static boolean hasRows(Path path) {
    try (TextFile file = TextFile.open(path, Limits.TABLE_BYTES)) {
      return Stream.generate(() -> Line.next(file))
          .takeWhile(Objects::nonNull)
          .anyMatch(line -> !line.comment() && TableStart.holdsData(line));
    }
  }

  @Override
  public List<String> firstRow() {
    return firstRow;
  }

  @Override
  public List<Column> bind(List<Field> fields, Consumer<String> notes) {
    boolean named = fields.stream().allMatch(field -> !field.required() || names(field));
    List<Column> columns = new ArrayList<>();
    for (int f = 0; f < fields.size(); f++) {
      Field field = fields.get(f);
      int[] matches =
          IntStream.range(0, header.size()).filter(c -> field.matches(header.get(c))).toArray();
      if (matches.length > 1) {
        throw inHeader("two columns are named " + field.name());
      }
      boolean misplaced = matches.length == 1 && matches[0] != f;
      if (!named && (misplaced || (field.required() && f >= firstRow.size()))) {
        throw lacks(fields);
      } else if (named ? matches.length == 1 : f < firstRow.size()) {
        int index = named ? matches[0] : f;
        if (!named
            && f < header.size()
            && start.isHeaded()
            && contradicts(new Heading(header.get(f)), field)) {
          throw lacks(fields);
        }
        columns.add(column(field, index));
      }
    }
    int unused = Math.max(header.size(), firstRow.size()) - columns.size();
    if (!named && (!header.isEmpty() || unused > 0)) {
      List<String> names = columns.stream().map(column -> column.field().name()).toList();
      notes.accept(path + ": the columns are taken in order as " + String.join(", ", names));
    } else if (unused > 0) {
      notes.accept(path + ": " + unused + " other column(s) are not used");
    }
    return columns;
  }

  /** Whether a heading names a spread or a variance, and the field is something else. */
  private static boolean contradicts(Heading heading, Field field) {
    Heading wanted = new Heading(field.name());
    return field.required()
        && ((heading.isSpread() && !wanted.isSpread())
            || (heading.isVariance() && !wanted.isVariance()));
  }

  @Override
  public Column column(Field field, int index) {
    return new Column(field, index, scale(field, index), 0);
  }

  @Override
  public InputException lacks(List<Field> fields) {
    List<String> wanted = fields.stream().filter(Field::required).map(Field::name).toList();
    String found =
        header.isEmpty() ? firstRow.size() + " with no header" : String.join(", ", header);
    String cause = "expected the columns " + String.join(", ", wanted) + ", found " + found;
    long at = start.headerLine() > 0 ? start.headerLine() : ahead.getFirst().number();
    return InputException.at(path, at, cause);
  }

  private InputException inHeader(String cause) {
    return InputException.at(path, start.headerLine(), cause);
  }

  private double scale(Field field, int index) {
    Heading heading = new Heading(index < header.size() ? header.get(index) : "");
    // A numbered comment may be a sentence, whose brackets and percentages are no units.
    boolean sentence = start.headerLine() == 0 && heading.text().split(" ", -1).length > 3;
    String unit =
        sentence && field.unit() == Unit.HERTZ
            ? heading.frequencyUnit()
            : field.unitIn(heading.text());
    if (heading.isLogarithm() || (field.unit() == Unit.NONE && heading.isScaled() && !sentence)) {
      String fault = heading.isLogarithm() ? "holds logarithms" : "is scaled";
      throw inHeader("the column '" + heading.text() + "' " + fault + "; give its plain values");
    } else if (field.unit() == Unit.NONE || unit.isEmpty() || (sentence && unit.contains(" "))) {
      return 1;
    }
    String unknown = field.unit().unknown(unit, " for " + field.name());
    return field.sizeOf(unit).orElseThrow(() -> inHeader(unknown));
  }

  @Override
  public boolean next() {
    Line next;
    emptyAbove = 0;
    do {
      next = ahead.isEmpty() ? lines.next() : ahead.removeFirst();
      emptyAbove += next == null || rows == 0 ? 0 : next.emptyAbove();
      if (next != null && next.comment() && laterRemarks.size() < TableStart.MOST_COMMENTS) {
        laterRemarks.add(Map.entry(rows, next.unmarked()));
      }
    } while (next != null && next.comment());
    if (next == null) {
      return false;
    }
    line = next.number();
    row = start.delimiter().split(next.text());
    int width = firstRow.size();
    if (++rows > Limits.TABLE_ROWS) {
      throw error("more rows than the limit of " + Limits.TABLE_ROWS);
    } else if (row.size() < width
        || TableStart.trimmed(row).size() > Math.max(header.size(), width)) {
      String hint = row.size() < width ? "; is the file truncated?" : "";
      throw error("found " + row.size() + " field(s) where the first row has " + width + hint);
    } else if (cutRows.isCut(row.get(width - 1), next.terminated())) {
      throw error(
          "the last row looks truncated: it has no line ending, and '%s' is shorter than the numbers above it; if it is whole, end the line"
              .formatted(row.get(width - 1)));
    }
    return true;
  }

  @Override
  public double number(Column column) {
    double number = number(column.index(), column.field().name());
    return (column.base() > 0 ? Math.pow(column.base(), number) : number) * column.scale();
  }

  /** The number in a field of the current row, which may be infinite or NaN. */
  public double number(int index, String name) {
    String text = text(index);
    OptionalDouble value = NumberText.parse(text);
    if (value.isEmpty()) {
      throw error(
          name + (text.isEmpty() ? " is empty" : " is '" + text + "', which is not a number"));
    }
    String doubtful = marks.ambiguous(text);
    if (!doubtful.isEmpty()) {
      throw error(
          "numbers have both commas and points, so the mark in '%s' may separate thousands; use one decimal mark only"
              .formatted(doubtful));
    }
    return value.getAsDouble();
  }

  public String text(int index) {
    return index < row.size() ? row.get(index) : "";
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public InputException error(String cause) {
    return InputException.at(path, line, cause);
  }

  @Override
  public void close() {
    file.close();
  }

  /** How many rows of empty cells were skipped between the last row and this one. */
  public long emptyAbove() {
    return emptyAbove;
  }
}
