package org.relicmc.data.segmented;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.BinEdges;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.SegmentKeys;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Cells;
import org.relicmc.series.Outputs;
import org.relicmc.series.Reducer;
import org.relicmc.series.Reduction;
import org.relicmc.support.NumberText;

/** Reads a data set of {@code estimator: segmented}, and its file. */
public final class SegmentedKeys extends SegmentKeys {
  private static final Set<String> KEYS =
      DataKind.withSeries("detector duration periods band segment_width segment_model draw");
  public static final DataKind KIND = new DataKind("segmented", KEYS, SegmentedKeys::start);

  private static final Field PERIOD = Field.of("period");
  private static final Field Z = Field.of("z");
  private static final List<Field> MOMENTS =
      List.of(Field.FREQUENCY, Field.of("mean"), Field.of("variance", "var"));
  private static final List<Field> DRAWS = List.of(PERIOD, Field.FREQUENCY, Z);

  private final int periods;
  private final boolean exact;

  private SegmentedKeys(DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    super(keys, instrument, setting);
    periods = keys.periods();
    // It also matters for the other sources, since calibrate always simulates.
    exact = keys.options().choice("draw", List.of("exact", "gaussian"), "exact").equals("exact");
  }

  private static DataKind.Unfinished start(DataKeys keys) {
    Instrument instrument = keys.instrument(true);
    Outputs outputs = Outputs.ofPair(instrument.detector());
    return setting -> new SegmentedKeys(keys, instrument, setting).read(outputs, keys.periods());
  }

  @Override
  protected FrequencyRows rows(DataFile file, @Nullable Segments segments) {
    return rows(file, segments, periods);
  }

  @Override
  protected Reduced reduce(Reducer reducer, Cells cells) {
    return SeriesMoments.of(reducer, cells);
  }

  @Override
  protected Design design(Survey survey) {
    Segmented segmented = new Segmented(survey, periods, exact);
    return new Design(segmented, columns -> segmented.observe(columns.get(0), columns.get(1)));
  }

  /**
   * Reads the mean and variance of Z, or every Z. Notched segments are left out.
   *
   * @param segments null for a file that gives the edges of its bins
   * @return the columns frequency, mean and variance
   */
  public static FrequencyRows rows(DataFile file, @Nullable Segments segments, int periods) {
    FrequencyRows all;
    try (TableRows table = file.open()) {
      boolean draws = table.names(PERIOD) && !table.names(MOMENTS.get(1));
      if (segments != null) {
        all = ofSegments(file, table, segments, periods, draws);
      } else if (draws) {
        all = drawsInBins(file, table, periods);
      } else {
        all = BinEdges.read(file, table, MOMENTS.subList(1, 3));
      }
    }
    all.require(2, v -> !(v < 0), "a variance cannot be negative");
    double[] mean = all.columns().get(1);
    double[] variance = all.columns().get(2);
    IntPredicate known = i -> Double.isFinite(variance[i]) && !Double.isNaN(mean[i]);
    FrequencyRows rows = all.keep(known, "notched (nan, or an infinite variance)");
    rows.require(1, Double::isFinite, "the mean must be finite");
    String rule = "the variance over %s periods must be above 0 (write nan to notch a row)";
    rows.require(2, v -> periods > 1 ? v > 0 : v >= 0, rule.formatted(periods));
    return rows;
  }

  private static FrequencyRows ofSegments(
      DataFile file, TableRows table, Segments segments, int periods, boolean namedDraws) {
    boolean draws = namedDraws;
    if (!table.names(Field.FREQUENCY) && table.firstRow().size() == 3) {
      List<String> first = table.firstRow();
      draws |= onCentre(segments, first.get(1)) && !onCentre(segments, first.get(0));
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
      int index = bins.computeIfAbsent(bin, unused -> bins.size());
      moments.add(index, bin.lowHz(), table.number(columns.get(2)), table.number(columns.get(3)));
    }
    double[] low = bins.keySet().stream().mapToDouble(Band::lowHz).toArray();
    double[] high = bins.keySet().stream().mapToDouble(Band::highHz).toArray();
    return BinEdges.centred(moments.rows(file, List.of(low, high)));
  }

  /**
   * The mean and variance of Z = (δf T/2) ⟨P12⟩ over the periods of a time series, where T is their
   * mean length. Each period is weighted by its number of products, so the variance is that of
   * equal periods although gaps make them unequal.
   */
  private static final class SeriesMoments {
    private final double[] sum;
    private final double[] count;
    private final double[] total;
    private final double[] mean;
    private final double[] squares;
    private int period;

    private SeriesMoments(int size) {
      sum = new double[size];
      count = new double[size];
      total = new double[size];
      mean = new double[size];
      squares = new double[size];
    }

    static SegmentKeys.Reduced of(Reducer reducer, Cells cells) {
      SeriesMoments moments = new SeriesMoments(cells.size());
      Reduction reduction = reducer.reduce(moments::add, true);
      moments.endPeriod();
      int periods = reducer.blocks().periods();
      double seconds = reducer.blocks().keptSeconds() / periods;
      double[] modes = Vectors.map(cells.widthsHz(), width -> width * seconds);
      double[] mean = Vectors.of(modes.length, i -> modes[i] / 2 * moments.mean[i]);
      double[] variance =
          Vectors.of(modes.length, i -> modes[i] / 8 * moments.squares[i] / periods);
      return new SegmentKeys.Reduced(List.of(mean, variance), reduction);
    }

    private void add(int index, double[] power, double[] counts) {
      if (index != period) {
        endPeriod();
        period = index;
      }
      for (int i = 0; i < sum.length; i++) {
        sum[i] += counts[i] * power[i];
        count[i] += counts[i];
      }
    }

    /** West's weighted form of Welford's update. */
    private void endPeriod() {
      for (int i = 0; i < sum.length; i++) {
        if (count[i] > 0) {
          double step = sum[i] / count[i] - mean[i];
          double before = total[i];
          total[i] += count[i];
          mean[i] += step * (count[i] / total[i]);
          squares[i] += step * step * count[i] * before / total[i];
        }
      }
      Arrays.fill(sum, 0);
      Arrays.fill(count, 0);
    }
  }
}
