package org.relicmc.config.data;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.config.text.TableReader;
import org.relicmc.inference.diagnostics.Ranking;
import org.relicmc.support.Doubles;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Vectors;

/**
 * The rows of a table whose first column is a frequency, in ascending order of it.
 *
 * @param lines where each row stands in the file; 0 when the file has no lines
 */
public record FrequencyRows(Path path, List<double[]> columns, double[] lines) {
  /** Reads the rest of a table. */
  static FrequencyRows read(Path path, TableReader table, List<TableReader.Column> bound) {
    List<Doubles> columns = bound.stream().map(column -> new Doubles()).toList();
    Doubles lines = new Doubles();
    while (table.next()) {
      if (lines.size() == Limits.FREQUENCIES) {
        throw table.error("more frequencies than the limit of " + Limits.FREQUENCIES);
      }
      for (int c = 0; c < bound.size(); c++) {
        columns.get(c).add(table.number(bound.get(c)));
      }
      lines.add((double) table.line());
    }
    return sorted(path, columns.stream().map(Doubles::toArray).toList(), lines.toArray());
  }

  /** Sorts rows, refusing a frequency that is negative, not finite, or there twice. */
  static FrequencyRows sorted(Path path, List<double[]> columns, double[] lines) {
    FrequencyRows given = new FrequencyRows(path, columns, lines);
    given.require(
        0, f -> f >= 0 && Double.isFinite(f), "the frequency must be finite and not negative");
    FrequencyRows rows = given.select(Ranking.of(given.hz()).origin());
    for (int i = 1; i < rows.size(); i++) {
      if (!(Math.log(rows.hz()[i]) > Math.log(rows.hz()[i - 1]))) {
        throw rows.error(
            i,
            "the frequency "
                + Numbers.exact(rows.hz()[i])
                + " Hz is there twice"
                + (lines[0] > 0 ? ", also on line " + (long) rows.lines[i - 1] : ""));
      }
    }
    return rows;
  }

  public double[] hz() {
    return columns.get(0);
  }

  public int size() {
    return lines.length;
  }

  public FrequencyRows select(int[] rows) {
    return new FrequencyRows(
        path,
        columns.stream().map(column -> Vectors.select(column, rows)).toList(),
        Vectors.select(lines, rows));
  }

  /** The rows that pass a test, with a note of how many did not. It is an error if none does. */
  public FrequencyRows keep(IntPredicate test, String whyNot, Consumer<String> notes) {
    int[] kept = IntStream.range(0, size()).filter(test).toArray();
    if (kept.length == 0) {
      throw InputException.at(path, 0, "no row is left: all are " + whyNot);
    } else if (kept.length < size()) {
      notes.accept(
          path
              + ": "
              + (size() - kept.length)
              + " of "
              + size()
              + " rows are "
              + whyNot
              + ", and are left out");
      return select(kept);
    }
    return this;
  }

  /** Refuses the first row whose value in a column fails a test. */
  void require(int column, DoublePredicate test, String rule) {
    double[] values = columns.get(column);
    for (int i = 0; i < values.length; i++) {
      if (!test.test(values[i])) {
        throw error(i, rule + ", not " + Numbers.exact(values[i]));
      }
    }
  }

  InputException error(int row, String cause) {
    return InputException.at(
        path,
        (long) lines[row],
        cause + (lines[row] > 0 ? "" : " (at " + Numbers.exact(hz()[row]) + " Hz)"));
  }
}
