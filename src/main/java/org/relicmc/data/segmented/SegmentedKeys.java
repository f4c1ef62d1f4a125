package org.relicmc.data.segmented;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.SegmentKeys;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.model.Instrument;
import org.relicmc.series.Cells;
import org.relicmc.series.Outputs;
import org.relicmc.series.Reducer;
import org.relicmc.support.Limits;

/** Reads a data set of {@code estimator: segmented}. */
public final class SegmentedKeys {
  public static final DataKind KIND =
      new DataKind(
          "segmented",
          DataKind.withSeries(
              "detector",
              "duration",
              "periods",
              "band",
              "segment_width",
              Segments.MODEL_KEY,
              "draw"),
          keys -> {
            Instrument instrument = keys.instrument(true);
            return setting -> read(keys, instrument, setting);
          });

  private SegmentedKeys() {}

  private static DataSet read(DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    int periods = (int) keys.options().whole("periods", 1, Limits.PERIODS);
    // It also matters for the other sources, since calibrate always simulates.
    boolean exact =
        keys.options().choice("draw", List.of("exact", "gaussian"), "exact").equals("exact");
    return SegmentKeys.read(
        keys,
        instrument,
        setting,
        true,
        new SegmentKeys.Kind() {
          @Override
          public FrequencyRows rows(DataFile file, @Nullable Segments segments) {
            return SegmentedFile.read(file, segments, periods);
          }

          @Override
          public Outputs outputs() {
            return Outputs.ofPair(instrument.detector());
          }

          @Override
          public SegmentKeys.Reduced reduce(Reducer reducer, Cells cells) {
            return SeriesMoments.of(reducer, cells);
          }

          @Override
          public DataSet dataSet(Survey survey, Optional<List<double[]>> columns) {
            Segmented design = new Segmented(survey, periods, exact);
            return new DataSet(
                design,
                keys.source(columns.map(read -> design.observe(read.get(0), read.get(1)))),
                Optional.of(survey));
          }
        });
  }
}
