package org.relicmc.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Files that give each bin's edges in place of its frequency. */
public final class BinEdges {
  public static final List<Field> FIELDS = List.of(Field.LOW_EDGE, Field.HIGH_EDGE);

  /** The fraction of a bin by which printed edges may overlap. */
  private static final double ROUNDING = 0.02;

  private BinEdges() {}

  /** Whether a file's header names either edge. */
  static boolean areIn(DataFile file) {
    try (TableRows table = file.open()) {
      return FIELDS.stream().anyMatch(table::names);
    }
  }

  /** Binds the two edges and then some other columns, which the header must all name. */
  public static List<TableRows.Column> bind(DataFile file, TableRows table, List<Field> others) {
    List<Field> fields = Stream.concat(FIELDS.stream(), others.stream()).toList();
    if (!fields.stream().allMatch(table::names)) {
      throw table.lacks(fields);
    }
    return table.bind(fields, file::note);
  }

  /** Reads the edges and some other columns; see {@link #centred}. */
  public static FrequencyRows read(DataFile file, TableRows table, List<Field> others) {
    return centred(FrequencyRows.read(file, table, bind(file, table, others)));
  }

  /** Checks rows that start with two edges. Returns the centre, the other columns, the width. */
  public static FrequencyRows centred(FrequencyRows rows) {
    double[] low = rows.hz();
    double[] high = rows.columns().get(1);
    double[] width = Vectors.of(low.length, i -> high[i] - low[i]);
    rows.require(0, f -> f > 1e-20, "frequency_low must be above 0");
    for (int i = 0; i < low.length; i++) {
      if (!(width[i] > 1e-12 * low[i]) || !Double.isFinite(width[i])) {
        String found = Numbers.exact(high[i]);
        throw rows.error(i, "frequency_high must be finite and above frequency_low, not " + found);
      } else if (i > 0 && high[i - 1] - low[i] > ROUNDING * Math.min(width[i - 1], width[i])) {
        throw rows.error(
            i,
            "the bin from %s Hz overlaps the one that ends at %s Hz, so they would count the same data twice"
                .formatted(Numbers.exact(low[i]), Numbers.exact(high[i - 1])));
      }
    }
    List<double[]> columns = new ArrayList<>(rows.columns().subList(1, rows.columns().size()));
    columns.set(0, Vectors.of(low.length, i -> (low[i] + high[i]) / 2));
    columns.add(width);
    return new FrequencyRows(rows.file(), columns, rows.lines());
  }

  /** The bins of rows that {@link #centred} has made. */
  static Segments segments(FrequencyRows rows) {
    return Segments.atCentres(rows.hz(), rows.columns().get(rows.columns().size() - 1));
  }
}
