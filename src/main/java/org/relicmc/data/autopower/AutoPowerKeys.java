package org.relicmc.data.autopower;

import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.BinEdges;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.SegmentKeys;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.detector.Detector;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.Options;
import org.relicmc.input.TableRows;
import org.relicmc.model.Instrument;
import org.relicmc.series.Cells;
import org.relicmc.series.Outputs;
import org.relicmc.series.Reducer;
import org.relicmc.series.Reduction;

/** Reads a data set of {@code estimator: single}, and its file. */
public final class AutoPowerKeys extends SegmentKeys {
  private static final Set<String> KEYS =
      DataKind.withSeries("detector channels duration band segment_width segment_model");
  public static final DataKind KIND = new DataKind("single", KEYS, AutoPowerKeys::start);

  private final List<String> channels;

  private AutoPowerKeys(DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    super(keys, instrument, setting);
    Options options = keys.options();
    Detector detector = instrument.detector();
    channels = options.choices("channels", detector.channels(), detector.channels().subList(0, 1));
    if (channels.size() > 1 && !detector.independentChannels().containsAll(channels)) {
      String cause = "%s are not independent, so they cannot be combined; only A, E and T can";
      throw options.error("channels", cause.formatted(String.join(" and ", channels)));
    }
  }

  private static DataKind.Unfinished start(DataKeys keys) {
    Instrument instrument = keys.instrument(false);
    return setting -> {
      AutoPowerKeys reader = new AutoPowerKeys(keys, instrument, setting);
      return reader.read(new Outputs(instrument.detector(), reader.channels, false), 1);
    };
  }

  @Override
  protected Reduced reduce(Reducer reducer, Cells cells) {
    Reduction reduction = reducer.reduce();
    return new Reduced(List.of(reduction.power()), reduction);
  }

  @Override
  protected Design design(Survey survey) {
    AutoPower power = new AutoPower(survey, channels);
    return new Design(power, power::observe);
  }

  @Override
  protected FrequencyRows rows(DataFile file, @Nullable Segments segments) {
    return rows(file, segments, channels);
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
      String rule = "the power of %s must be above 0 (write nan to notch a row)";
      all.require(c, power -> !(power <= 0), rule.formatted(fields.get(c).name()));
    }
    IntPredicate known = i -> all.columns().stream().allMatch(column -> Double.isFinite(column[i]));
    return all.keep(known, "notched (nan or inf)");
  }
}
