package org.relicmc.data.autopower;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.BinEdges;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.SegmentKeys;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.detector.Detector;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.model.Instrument;
import org.relicmc.series.Cells;
import org.relicmc.series.Outputs;
import org.relicmc.series.Reducer;
import org.relicmc.series.Reduction;

/** Reads a data set of {@code estimator: single}, and its file. */
public final class AutoPowerKeys {
  public static final DataKind KIND =
      new DataKind(
          "single",
          DataKind.withSeries(
              "detector", "channels", "duration", "band", "segment_width", Segments.MODEL_KEY),
          keys -> {
            Instrument instrument = keys.instrument(false);
            return setting -> read(keys, instrument, setting);
          });

  private AutoPowerKeys() {}

  private static DataSet read(DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    Detector detector = instrument.detector();
    List<String> channels =
        keys.options().choices("channels", detector.channels(), detector.channels().subList(0, 1));
    if (channels.size() > 1 && !detector.independentChannels().containsAll(channels)) {
      throw keys.options()
          .error(
              "channels",
              String.join(" and ", channels)
                  + " are not independent, so they cannot be combined; only A, E and T can");
    }
    return SegmentKeys.read(
        keys,
        instrument,
        setting,
        false,
        new SegmentKeys.Kind() {
          @Override
          public FrequencyRows rows(DataFile file, @Nullable Segments segments) {
            return AutoPowerKeys.rows(file, segments, channels);
          }

          @Override
          public Outputs outputs() {
            return new Outputs(detector, channels, false);
          }

          @Override
          public SegmentKeys.Reduced reduce(Reducer reducer, Cells cells) {
            Reduction reduction = reducer.reduce();
            return new SegmentKeys.Reduced(List.of(reduction.power()), reduction);
          }

          @Override
          public DataSet dataSet(Survey survey, Optional<List<double[]>> columns) {
            AutoPower design = new AutoPower(survey, channels);
            return new DataSet(
                design, keys.source(columns.map(design::observe)), Optional.of(survey));
          }
        });
  }

  /**
   * Reads the mean power of each channel. A segment that is notched in any is left out.
   *
   * @param segments null for a file that gives the edges of its bins
   * @return the frequency, then a column for each channel
   */
  public static FrequencyRows rows(
      DataFile file, @Nullable Segments segments, List<String> channels) {
    List<Field> fields =
        Stream.concat(Stream.of(Field.FREQUENCY), channels.stream().map(Field::of)).toList();
    FrequencyRows all;
    try (TableRows table = file.open()) {
      boolean inOrder = !table.names(Field.FREQUENCY) && table.firstRow().size() == fields.size();
      if (segments == null) {
        all = BinEdges.read(file, table, fields.subList(1, fields.size()));
      } else if (!inOrder && !fields.stream().allMatch(table::names)) {
        throw table.lacks(fields);
      } else {
        all = segments.align(FrequencyRows.read(file, table, table.bind(fields, file::note)));
      }
    }
    for (int c = 1; c < fields.size(); c++) {
      all.require(
          c,
          power -> !(power <= 0),
          "the power of " + fields.get(c).name() + " must be above 0 (write nan to notch a row)");
    }
    return all.keep(
        i -> all.columns().stream().allMatch(column -> Double.isFinite(column[i])),
        "notched (nan or inf)");
  }
}
