package org.relicmc.data.segmented;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.BinEdges;
import org.relicmc.data.Segments;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Band;
import org.relicmc.support.NumberText;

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
   * @param segments null for a file that gives the edges of its bins
   * @return the columns frequency, mean and variance
   */
  public static FrequencyRows read(DataFile file, @Nullable Segments segments, int periods) {
    FrequencyRows rows;
    try (TableRows table = file.open()) {
      boolean draws = table.names(PERIOD) && !table.names(MOMENTS.get(1));
      if (segments != null) {
        rows = ofSegments(file, table, segments, periods, draws);
      } else {
        rows =
            draws
                ? drawsInBins(file, table, periods)
                : BinEdges.read(file, table, MOMENTS.subList(1, 3));
      }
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

  private static FrequencyRows ofSegments(
      DataFile file, TableRows table, Segments segments, int periods, boolean namedDraws) {
    boolean draws = namedDraws;
    if (!table.names(Field.FREQUENCY) && table.firstRow().size() == 3) {
      draws |=
          onCentre(segments, table.firstRow().get(1))
              && !onCentre(segments, table.firstRow().get(0));
    } else if (!table.header().isEmpty()
        && !(draws ? DRAWS : MOMENTS).stream().allMatch(table::names)) {
      throw table.lacks(draws ? DRAWS : MOMENTS);
    }
    return draws
        ? drawsAtCentres(file, table, segments, periods)
        : segments.align(FrequencyRows.read(file, table, table.bind(MOMENTS, file::note)));
  }

  private static boolean onCentre(Segments segments, String cell) {
    return segments.indexOf(NumberText.parse(cell).orElse(Double.NaN)) >= 0;
  }

  private static FrequencyRows drawsAtCentres(
      DataFile file, TableRows table, Segments segments, int periods) {
    List<TableRows.Column> columns = table.bind(DRAWS, file::note);
    PeriodMoments moments = new PeriodMoments(table, periods);
    while (table.next()) {
      double label = table.number(columns.get(0));
      double hz = table.number(columns.get(1));
      int i = segments.indexOf(hz);
      if (i < 0) {
        throw table.error(segments.offCentre(hz));
      }
      moments.add(i, hz, label, table.number(columns.get(2)));
    }
    return moments.rows(file, List.of(segments.centresHz()));
  }

  private static FrequencyRows drawsInBins(DataFile file, TableRows table, int periods) {
    List<TableRows.Column> columns = BinEdges.bind(file, table, List.of(PERIOD, Z));
    PeriodMoments moments = new PeriodMoments(table, periods);
    Map<Band, Integer> bins = new LinkedHashMap<>();
    while (table.next()) {
      Band bin = new Band(table.number(columns.get(0)), table.number(columns.get(1)));
      moments.add(
          bins.computeIfAbsent(bin, unused -> bins.size()),
          bin.lowHz(),
          table.number(columns.get(2)),
          table.number(columns.get(3)));
    }
    return BinEdges.centred(
        moments.rows(
            file,
            List.of(
                bins.keySet().stream().mapToDouble(Band::lowHz).toArray(),
                bins.keySet().stream().mapToDouble(Band::highHz).toArray())));
  }
}
