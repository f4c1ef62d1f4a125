package org.relicmc.data.segmented;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.Instrument;
import org.relicmc.data.Segments;
import org.relicmc.input.FrequencyRows;
import org.relicmc.signal.Signal;
import org.relicmc.support.Limits;

/** Reads a data set of {@code estimator: segmented}. */
public final class SegmentedKeys {
  public static final DataKind KIND =
      new DataKind(
          "segmented",
          Set.of("detector", "duration", "periods", "band", "segment_width", "draw"),
          keys -> {
            Instrument instrument = keys.instrument(true, true);
            return setting -> read(keys, instrument, setting.signal());
          });

  private SegmentedKeys() {}

  private static DataSet read(DataKeys keys, Instrument instrument, Signal signal) {
    DataSet.Survey survey = keys.survey(instrument, true);
    Segments segments = Objects.requireNonNull(survey.segments());
    int periods = (int) keys.options().whole("periods", 1, Limits.PERIODS);
    // It also matters for the other sources, since calibrate always simulates.
    boolean exact =
        keys.options().choice("draw", List.of("exact", "gaussian"), "exact").equals("exact");
    Optional<FrequencyRows> rows =
        keys.file().map(file -> SegmentedFile.read(file, segments, periods).used());
    Segmented design =
        new Segmented(
            signal,
            instrument,
            rows.map(segments::keeping).orElse(segments),
            survey.durationSeconds(),
            periods,
            exact);
    return new DataSet(
        design,
        rows.map(own -> design.observe(own.columns().get(1), own.columns().get(2))).orElse(null),
        keys.noiseFree(),
        survey);
  }
}
