package org.relicmc.input;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/**
 * The rows of a table whose first column is a frequency, in ascending order of it.
 *
 * @param lines where each row stands in the file; 0 when the file has no lines
 */
public record FrequencyRows(DataFile file, List<double[]> columns, double[] lines) {
  /** Reads the rest of a table. */
  public static FrequencyRows read(DataFile file, TableRows table, List<TableRows.Column> bound) {
    FrequencyRows given = inFileOrder(file, table, bound);
    return sorted(file, given.columns, given.lines);
  }

  /** Reads the rest of a table with no sorting or check, so that a frequency may repeat. */
  public static FrequencyRows inFileOrder(
      DataFile file, TableRows table, List<TableRows.Column> bound) {
    List<DoubleStream.Builder> columns = bound.stream().map(c -> DoubleStream.builder()).toList();
    DoubleStream.Builder lines = DoubleStream.builder();
    for (int row = 0; table.next(); row++) {
      if (row == Limits.FREQUENCIES) {
        throw table.error("more frequencies than the limit of " + Limits.FREQUENCIES);
      }
      for (int c = 0; c < bound.size(); c++) {
        columns.get(c).add(table.number(bound.get(c)));
      }
      lines.add((double) table.line());
    }
    List<double[]> values = columns.stream().map(column -> column.build().toArray()).toList();
    return new FrequencyRows(file, values, lines.build().toArray());
  }

  /** Sorts rows, refusing a frequency that is negative, not finite, or there twice. */
  public static FrequencyRows sorted(DataFile file, List<double[]> columns, double[] lines) {
    FrequencyRows given = new FrequencyRows(file, columns, lines);
    given.require(
        0, f -> f >= 0 && Double.isFinite(f), "the frequency must be finite and not negative");
    FrequencyRows rows = given.select(Ranking.of(given.hz()).origin());
    for (int i = 1; i < rows.size(); i++) {
      if (!(Math.log(rows.hz()[i]) > Math.log(rows.hz()[i - 1]))) {
        String also = lines[0] > 0 ? ", also on line " + (long) rows.lines[i - 1] : "";
        String hz = Numbers.exact(rows.hz()[i]);
        throw rows.error(i, "the frequency " + hz + " Hz is there twice" + also);
      }
    }
    return rows;
  }

  public double[] hz() {
    return columns.get(0);
  }

  /** The second column against the frequency. */
  public Curve curve() {
    return new Curve(file.name(), hz(), columns.get(1));
  }

  public int size() {
    return lines.length;
  }

  public FrequencyRows select(int[] rows) {
    List<double[]> chosen = columns.stream().map(column -> Vectors.select(column, rows)).toList();
    return new FrequencyRows(file, chosen, Vectors.select(lines, rows));
  }

  /** The rows that pass a test, with a note of how many did not. It is an error if none does. */
  public FrequencyRows keep(IntPredicate test, String whyNot) {
    int[] kept = IntStream.range(0, size()).filter(test).toArray();
    if (kept.length == 0) {
      throw file.error("no row is left: all are " + whyNot);
    } else if (kept.length < size()) {
      String count = (size() - kept.length) + " of " + size();
      file.note(file.name() + ": " + count + " rows are " + whyNot + ", and are left out");
      return select(kept);
    }
    return this;
  }

  /** Refuses the first row whose value in a column fails a test. */
  public void require(int column, DoublePredicate test, String rule) {
    double[] values = columns.get(column);
    for (int i = 0; i < values.length; i++) {
      if (!test.test(values[i])) {
        throw error(i, rule + ", not " + Numbers.exact(values[i]));
      }
    }
  }

  public InputException error(int row, String cause) {
    String where = lines[row] > 0 ? "" : " (at " + Numbers.exact(hz()[row]) + " Hz)";
    return file.error((long) lines[row], cause + where);
  }

  /** Records that these are the rows that the run takes from the file. */
  public FrequencyRows used() {
    file.use(columns);
    return this;
  }
}
