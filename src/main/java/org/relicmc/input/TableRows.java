package org.relicmc.input;

import java.util.List;
import java.util.function.Consumer;
import org.relicmc.support.InputException;

/** The rows of a numeric table, one at a time. */
public interface TableRows extends AutoCloseable {
  /**
   * A column's index, and the size of its unit in SI units.
   *
   * @param base of the logarithms that it holds; 0 for plain values
   */
  record Column(Field field, int index, double scale, double base) {}

  /** The names of the columns; empty when there is no header. */
  List<String> header();

  /** The comments and titles above the rows, in order and without their marks. */
  List<String> remarks();

  /** The cells of the first row, before {@link #next} reaches it. */
  List<String> firstRow();

  /** Whether the header names a column. */
  default boolean names(Field field) {
    return header().stream().anyMatch(field::matches);
  }

  /**
   * Finds columns by name or, where the header names none out of place, by their order. An optional
   * column that is absent is left out.
   *
   * @param notes is told of columns that are not used
   */
  List<Column> bind(List<Field> fields, Consumer<String> notes);

  /** The column at an index as a field, in the unit that its heading gives. */
  Column column(Field field, int index);

  /** An error that lists the columns wanted and those found. */
  InputException lacks(List<Field> fields);

  /** Moves to the next row, if there is one. */
  boolean next();

  double number(Column column);

  long line();

  /** An error at the current row. */
  InputException error(String cause);

  @Override
  void close();
}
