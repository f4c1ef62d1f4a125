package org.relicmc.config.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.relicmc.config.text.Field;
import org.relicmc.config.text.NumberText;
import org.relicmc.config.text.TableReader;
import org.relicmc.estimator.Segments;
import org.relicmc.support.Numbers;
import org.relicmc.support.Vectors;

/** The data files of the estimators that work on a run's frequency segments. */
public final class SegmentFiles {
  /** How far, in widths, a printed frequency may lie from a segment's centre. */
  private static final double CENTRE_TOLERANCE = 0.05;

  private static final Field PERIOD = Field.of("period");
  private static final Field Z = Field.of("z");
  private static final List<Field> MOMENTS =
      List.of(Field.FREQUENCY, Field.of("mean"), Field.of("variance", "var"));
  private static final List<Field> DRAWS = List.of(PERIOD, Field.FREQUENCY, Z);

  private SegmentFiles() {}

  /**
   * Reads the mean and variance of Z, or every Z. Notched segments are left out.
   *
   * @return the columns frequency, mean and variance
   */
  public static FrequencyRows segmented(
      Path path, Segments segments, int periods, Consumer<String> notes) {
    FrequencyRows rows;
    try (TableReader table = TableReader.open(path)) {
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
              ? fromDraws(path, table, table.bind(DRAWS, notes), segments, periods)
              : onSegments(FrequencyRows.read(path, table, table.bind(MOMENTS, notes)), segments);
    }
    FrequencyRows all = rows;
    all.require(2, v -> !(v < 0), "a variance cannot be negative");
    rows =
        all.keep(
            i -> Double.isFinite(all.columns().get(2)[i]) && !Double.isNaN(all.columns().get(1)[i]),
            "notched (nan, or an infinite variance)",
            notes);
    rows.require(1, Double::isFinite, "the mean must be finite");
    rows.require(
        2,
        v -> periods > 1 ? v > 0 : v >= 0,
        "the variance over " + periods + " periods must be above 0 (write nan to notch a row)");
    return rows;
  }

  /**
   * Reads the mean power of each channel. A segment that is notched in any is left out.
   *
   * @return the frequency, then a column for each channel
   */
  public static FrequencyRows single(
      Path path, Segments segments, List<String> channels, Consumer<String> notes) {
    List<Field> fields =
        Stream.concat(Stream.of(Field.FREQUENCY), channels.stream().map(Field::of)).toList();
    FrequencyRows all;
    try (TableReader table = TableReader.open(path)) {
      boolean inOrder = !table.names(Field.FREQUENCY) && table.firstRow().size() == fields.size();
      if (!inOrder && !fields.stream().allMatch(table::names)) {
        throw table.lacks(fields);
      }
      all = onSegments(FrequencyRows.read(path, table, table.bind(fields, notes)), segments);
    }
    for (int c = 1; c < fields.size(); c++) {
      all.require(
          c,
          power -> !(power <= 0),
          "the power of " + fields.get(c).name() + " must be above 0 (write nan to notch a row)");
    }
    return all.keep(
        i -> all.columns().stream().allMatch(column -> Double.isFinite(column[i])),
        "notched (nan or inf)",
        notes);
  }

  private static boolean onCentre(Segments segments, String cell) {
    return indexOf(segments, NumberText.parse(cell).orElse(Double.NaN)) >= 0;
  }

  private static int indexOf(Segments segments, double hz) {
    double position = (hz - segments.centresHz()[0]) / segments.widthHz();
    double nearest = Math.rint(position);
    return Math.abs(position - nearest) <= CENTRE_TOLERANCE
            && nearest >= 0
            && nearest < segments.size()
        ? (int) nearest
        : -1;
  }

  private static String offCentre(Segments segments, double hz) {
    return "the frequency "
        + Numbers.exact(hz)
        + " Hz is not the centre of a segment: "
        + expected(segments);
  }

  private static String expected(Segments segments) {
    return "the run's band and segment_width give "
        + segments.size()
        + " centres from "
        + Numbers.brief(segments.centresHz()[0])
        + " Hz in steps of "
        + Numbers.brief(segments.widthHz())
        + " Hz";
  }

  /** Checks that the rows are the run's segments, and gives them the exact centres. */
  private static FrequencyRows onSegments(FrequencyRows rows, Segments segments) {
    for (int i = 0; i < rows.size(); i++) {
      int index = indexOf(segments, rows.hz()[i]);
      if (index < 0) {
        throw rows.error(i, offCentre(segments, rows.hz()[i]));
      } else if (index < i) {
        throw rows.error(i, "the segment at " + Numbers.exact(rows.hz()[i]) + " Hz is there twice");
      } else if (index > i) {
        throw rows.error(
            i,
            "the segment at "
                + Numbers.brief(segments.centresHz()[i])
                + " Hz is missing (write nan to notch a row): "
                + expected(segments));
      }
    }
    if (rows.size() < segments.size()) {
      throw rows.error(
          rows.size() - 1,
          "the file ends after " + rows.size() + " segments, but " + expected(segments));
    }
    List<double[]> columns = new ArrayList<>(rows.columns());
    columns.set(0, segments.centresHz());
    return new FrequencyRows(rows.path(), columns, rows.lines());
  }

  /** Accumulates the moments row by row (Welford), keeping one bit for each row. */
  private static FrequencyRows fromDraws(
      Path path,
      TableReader table,
      List<TableReader.Column> columns,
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
      int i = indexOf(segments, hz);
      if (i < 0) {
        throw table.error(offCentre(segments, hz));
      } else if (period >= periods) {
        throw table.error(
            "period "
                + Numbers.exact(label)
                + " is one more than the run's "
                + periods
                + " periods");
      } else if (seen.get(period * n + i)) {
        throw table.error(
            "period "
                + Numbers.exact(label)
                + " has the frequency "
                + Numbers.exact(hz)
                + " Hz twice");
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
            "the file ends with "
                + (long) count[i]
                + " of the run's "
                + periods
                + " periods at "
                + Numbers.brief(segments.centresHz()[i])
                + " Hz");
      }
    }
    return new FrequencyRows(
        path, List.of(segments.centresHz(), mean, Vectors.map(squares, s -> s / periods)), lines);
  }
}
