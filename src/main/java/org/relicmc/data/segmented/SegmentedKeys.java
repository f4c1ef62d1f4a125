package org.relicmc.data.segmented;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.Instrument;
import org.relicmc.data.SegmentKeys;
import org.relicmc.data.Segments;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.support.Limits;

/** Reads a data set of {@code estimator: segmented}. */
public final class SegmentedKeys {
  public static final DataKind KIND =
      new DataKind(
          "segmented",
          Set.of(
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
          public DataSet dataSet(
              DataSet.Survey survey, Segments segments, Optional<FrequencyRows> rows) {
            Segmented design =
                new Segmented(
                    setting.signal(),
                    instrument,
                    segments,
                    survey.durationSeconds(),
                    periods,
                    exact);
            return new DataSet(
                design,
                rows.map(own -> design.observe(own.columns().get(1), own.columns().get(2)))
                    .orElse(null),
                keys.noiseFree(),
                survey);
          }
        });
  }
}
