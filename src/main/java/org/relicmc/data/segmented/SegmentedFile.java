package org.relicmc.data.segmented;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.data.Segments;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.NumberText;
import org.relicmc.support.Numbers;

/** The segmented estimator's data file. */
public final class SegmentedFile {

  private static final Field PERIOD = Field.of("period");
  private static final Field Z = Field.of("z");
  private static final List<Field> MOMENTS =
      List.of(Field.FREQUENCY, Field.of("mean"), Field.of("variance", "var"));
  private static final List<Field> DRAWS = List.of(PERIOD, Field.FREQUENCY, Z);

  private SegmentedFile() {}

  /**
   * Reads the mean and variance of Z, or every Z. Notched segments are left out.
   *
   * @return the columns frequency, mean and variance
   */
  public static FrequencyRows read(DataFile file, Segments segments, int periods) {
    FrequencyRows rows;
    try (TableRows table = file.open()) {
      boolean draws = table.names(PERIOD) && !table.names(MOMENTS.get(1));
      if (!table.names(Field.FREQUENCY) && table.firstRow().size() == 3) {
        draws |=
            onCentre(segments, table.firstRow().get(1))
                && !onCentre(segments, table.firstRow().get(0));
      } else if (!table.header().isEmpty()
          && !(draws ? DRAWS : MOMENTS).stream().allMatch(table::names)) {
        throw table.lacks(draws ? DRAWS : MOMENTS);
      }
      rows =
          draws
              ? fromDraws(file, table, table.bind(DRAWS, file::note), segments, periods)
              : segments.align(FrequencyRows.read(file, table, table.bind(MOMENTS, file::note)));
    }
    FrequencyRows all = rows;
    all.require(2, v -> !(v < 0), "a variance cannot be negative");
    rows =
        all.keep(
            i -> Double.isFinite(all.columns().get(2)[i]) && !Double.isNaN(all.columns().get(1)[i]),
            "notched (nan, or an infinite variance)");
    rows.require(1, Double::isFinite, "the mean must be finite");
    rows.require(
        2,
        v -> periods > 1 ? v > 0 : v >= 0,
        "the variance over " + periods + " periods must be above 0 (write nan to notch a row)");
    return rows;
  }

  private static boolean onCentre(Segments segments, String cell) {
    return segments.indexOf(NumberText.parse(cell).orElse(Double.NaN)) >= 0;
  }

  /** Accumulates the moments row by row (Welford), keeping one bit for each row. */
  private static FrequencyRows fromDraws(
      DataFile file,
      TableRows table,
      List<TableRows.Column> columns,
      Segments segments,
      int periods) {
    int n = segments.size();
    double[] count = new double[n];
    double[] mean = new double[n];
    double[] squares = new double[n];
    double[] lines = new double[n];
    Map<Double, Integer> labels = new HashMap<>();
    BitSet seen = new BitSet(n * periods);
    while (table.next()) {
      double label = table.number(columns.get(0));
      double hz = table.number(columns.get(1));
      double z = table.number(columns.get(2));
      int period = labels.computeIfAbsent(label + 0.0, unused -> labels.size());
      int i = segments.indexOf(hz);
      if (i < 0) {
        throw table.error(segments.offCentre(hz));
      } else if (period >= periods) {
        throw table.error(
            "period %s is one more than the run's %s periods"
                .formatted(Numbers.exact(label), periods));
      } else if (seen.get(period * n + i)) {
        throw table.error(
            "period %s has the frequency %s Hz twice"
                .formatted(Numbers.exact(label), Numbers.exact(hz)));
      }
      seen.set(period * n + i);
      double step = (Double.isFinite(z) ? z : Double.NaN) - mean[i];
      mean[i] += step / ++count[i];
      squares[i] += step * (z - mean[i]);
      lines[i] = table.line();
    }
    for (int i = 0; i < n; i++) {
      if (count[i] != periods) {
        throw table.error(
            "the file ends with %s of the run's %s periods at %s Hz"
                .formatted((long) count[i], periods, Numbers.brief(segments.centresHz()[i])));
      }
    }
    return new FrequencyRows(
        file, List.of(segments.centresHz(), mean, Vectors.map(squares, s -> s / periods)), lines);
  }
}
