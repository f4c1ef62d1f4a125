package org.relicmc.data;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.Options;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Cells;
import org.relicmc.series.Outputs;
import org.relicmc.series.Reducer;
import org.relicmc.series.Reduction;
import org.relicmc.series.SeriesKeys;
import org.relicmc.support.Limits;
import org.relicmc.support.Unit;

/** Reads what the kinds of data in segments share: the segments, and what each one stands for. */
public final class SegmentKeys {

  /** What one kind of data adds. */
  public interface Kind {
    /** Reads a file: with these segments, or with null as {@link BinEdges} does. */
    FrequencyRows rows(DataFile file, @Nullable Segments segments);

    /** What its time series holds. */
    Outputs outputs();

    /** Reduces a time series to what a file would hold. */
    Reduced reduce(Reducer reducer, Cells cells);

    /**
     * The data set of a survey in segments, with the columns that follow the frequency if it has
     * data.
     */
    DataSet dataSet(Survey survey, Optional<List<double[]>> columns);
  }

  /** The columns that follow the frequency, and what else was measured. */
  public record Reduced(List<double[]> columns, Reduction reduction) {}

  private SegmentKeys() {}

  public static DataSet read(
      DataKeys keys,
      Instrument instrument,
      DataKind.Setting setting,
      boolean hasPeriods,
      Kind kind) {
    SeriesKeys series = keys.series(kind.outputs());
    return series.source().isPresent()
        ? ofSeries(keys, series, instrument, setting, hasPeriods, kind)
        : ofTable(keys, instrument, setting, hasPeriods, kind)
            .with(Series.unread(series, kind.outputs()));
  }

  private static Segments averaged(
      Segments centres, DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    return centres.averaged(
        instrument.detector(),
        Math.min(Cells.SMOOTH_LOG_SCALE, keys.finestLogStep(setting, centres.band())));
  }

  private static DataSet ofSeries(
      DataKeys keys,
      SeriesKeys series,
      Instrument instrument,
      DataKind.Setting setting,
      boolean hasPeriods,
      Kind kind) {
    Options options = keys.options();
    if (options
        .choice(Segments.MODEL_KEY, List.of(Segments.CENTRE, Segments.MEAN), Segments.MEAN)
        .equals(Segments.CENTRE)) {
      throw options.error(
          Segments.MODEL_KEY, "a time series gives means over the segments; leave this key out");
    }
    int periods = hasPeriods ? (int) options.whole("periods", 1, Limits.PERIODS) : 1;
    Band band = keys.band(instrument.detector().knownBand());
    Segments all = keys.segments(band, periods, width -> {});
    List<Band> leftOut = series.leftOut(band);
    int[] kept =
        IntStream.range(0, all.size())
            .filter(i -> leftOut.stream().noneMatch(all.span(i, 1 - 1e-6)::overlaps))
            .toArray();
    if (kept.length == 0) {
      throw options.error("band", "every segment of it is left out");
    }
    double width = all.widthsHz()[0];
    Segments segments =
        averaged(
            Segments.atCentres(
                Vectors.select(all.centresHz(), kept), Vectors.filled(kept.length, width)),
            keys,
            instrument,
            setting);
    Cells cells = new Cells(segments.centresHz(), segments.widthsHz(), segments.grid());
    Reducer reducer = new Reducer(series, kind.outputs(), cells, width, periods);
    double seconds = reducer.blocks().keptSeconds();
    keys.requireModes("segment_width", width * seconds / periods);
    Reduced reduced = kind.reduce(reducer, cells);
    DataSet set =
        kind.dataSet(
            new Survey(instrument, band, seconds).in(segments), Optional.of(reduced.columns()));
    return set.with(
        Series.read(
            series,
            reduced.reduction(),
            leftOut,
            set.stored().orElseThrow(),
            instrument,
            setting.truth()));
  }

  private static DataSet ofTable(
      DataKeys keys,
      Instrument instrument,
      DataKind.Setting setting,
      boolean hasPeriods,
      Kind kind) {
    Optional<DataFile> file = keys.file();
    boolean edges = file.filter(BinEdges::areIn).isPresent();
    Optional<FrequencyRows> rows;
    Survey survey;
    Segments centres;
    if (edges) {
      rows = Optional.of(inBand(keys, instrument, kind.rows(file.orElseThrow(), null)).used());
      centres = BinEdges.segments(rows.get());
      survey = surveyOfBins(keys, instrument, hasPeriods, rows.get());
    } else {
      survey = keys.survey(instrument, hasPeriods);
      Segments all = survey.segments().orElseThrow();
      rows = file.map(own -> kind.rows(own, all).used());
      centres = rows.map(all::keeping).orElse(all);
    }
    Function<Segments, DataSet> on =
        segments ->
            kind.dataSet(
                survey.in(segments),
                rows.map(own -> own.columns().subList(1, own.columns().size())));
    Supplier<DataSet> means = () -> on.apply(averaged(centres, keys, instrument, setting));
    Optional<String> stated =
        edges ? Optional.of(Segments.MEAN) : file.flatMap(SegmentKeys::stated);
    if (model(keys, stated).equals(Segments.MEAN)) {
      return means.get();
    }
    DataSet set = on.apply(centres);
    boolean open = file.isPresent() && stated.isEmpty() && !keys.options().has(Segments.MODEL_KEY);
    return new DataSet(
        set.measurement(),
        set.source(),
        set.survey(),
        Optional.of(new DataSet.Unsettled(keys.sourceText(), means)).filter(unused -> open));
  }

  private static Optional<String> stated(DataFile file) {
    Optional<String> word =
        file.stated(Segments.MODEL_KEY).map(text -> text.replace("center", Segments.CENTRE));
    if (word.isPresent() && !List.of(Segments.CENTRE, Segments.MEAN).contains(word.get())) {
      throw file.error(0, "its segment_model is '" + word.get() + "', and must be centre or mean");
    }
    return word;
  }

  private static String model(DataKeys keys, Optional<String> stated) {
    Options options = keys.options();
    String model =
        options.choice(
            Segments.MODEL_KEY,
            List.of(Segments.CENTRE, Segments.MEAN),
            stated.orElse(Segments.CENTRE));
    if (model.equals(Segments.CENTRE)) {
      options.implied(Segments.MODEL_KEY);
    }
    if (!model.equals(stated.orElse(model))) {
      options.warn(
          "%s holds data of 'segment_model: %s', but the run says '%s', which can bias the fit"
              .formatted(keys.file().orElseThrow().name(), stated.get(), model));
    }
    return model;
  }

  /** The bins that lie wholly in the band, if one is given. */
  private static FrequencyRows inBand(DataKeys keys, Instrument instrument, FrequencyRows all) {
    Band known = instrument.detector().knownBand();
    Band band = keys.options().has("band") ? keys.band(known) : Band.ALL;
    Segments bins = BinEdges.segments(all);
    FrequencyRows rows = all.keep(i -> band.contains(bins.span(i, 0.99)), "not wholly in the band");
    Segments kept = BinEdges.segments(rows);
    for (int i = 0; i < kept.size(); i++) {
      if (!known.covers(kept.span(i, 1))) {
        throw rows.error(
            i,
            "the bin from %s is not within %s, where the detector is known; edges with no unit are in Hz, and 'band' leaves bins out"
                .formatted(kept.span(i, 1), known));
      }
    }
    return rows;
  }

  private static Survey surveyOfBins(
      DataKeys keys, Instrument instrument, boolean hasPeriods, FrequencyRows rows) {
    Options options = keys.options();
    Segments bins = BinEdges.segments(rows);
    double duration = options.positive("duration", Unit.SECONDS);
    double period = duration / (hasPeriods ? options.whole("periods", 1, Limits.PERIODS) : 1);
    double narrowest = Vectors.min(bins.widthsHz());
    double widest = Vectors.max(bins.widthsHz());
    OptionalDouble width = options.optionalPositive("segment_width", Unit.HERTZ);
    if (width.isPresent()
        && !(narrowest > 0.98 * width.getAsDouble() && widest < 1.02 * width.getAsDouble())) {
      throw options.error(
          "segment_width",
          "%s gives its own bins, %s wide; leave this key out"
              .formatted(rows.file().name(), new Band(narrowest, widest)));
    }
    keys.requireModes("duration", narrowest * period);
    return new Survey(instrument, bins.band(), duration).in(bins);
  }
}
