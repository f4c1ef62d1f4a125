package org.relicmc.data;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntPredicate;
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
import org.relicmc.support.Unit;

/** Reads what the kinds of data in segments share: the segments, and what each one stands for. */
public abstract class SegmentKeys {
  private static final List<String> MODELS = List.of(Segments.CENTRE, Segments.MEAN);

  private final DataKeys keys;
  private final Options options;
  private final Instrument instrument;
  private final DataKind.Setting setting;

  /** The columns that follow the frequency, and what else was measured. */
  public record Reduced(List<double[]> columns, Reduction reduction) {}

  /** A design, with the data that it makes of the columns that follow the frequency. */
  public record Design(Measurement measurement, Function<List<double[]>, Observation> observe) {}

  protected SegmentKeys(DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    this.keys = keys;
    this.options = keys.options();
    this.instrument = instrument;
    this.setting = setting;
  }

  /** Reads a file: with these segments, or with null as {@link BinEdges} does. */
  protected abstract FrequencyRows rows(DataFile file, @Nullable Segments segments);

  /** Reduces a time series to what a file would hold. */
  protected abstract Reduced reduce(Reducer reducer, Cells cells);

  /** The design of a survey in segments. */
  protected abstract Design design(Survey survey);

  /** Reads the data set, whose time series would hold these outputs. */
  public final Supplier<DataSet> read(Outputs outputs, int periods) {
    SeriesKeys series = keys.series(outputs);
    return series.source().isPresent()
        ? ofSeries(series, outputs, periods)
        : ofTable(Series.unread(series, outputs), periods);
  }

  /**
   * Checks the number of modes that the narrowest segment holds in one period, and blames a key.
   */
  protected void requireModes(String key, double modes) {
    keys.requireModes(key, modes);
  }

  private Segments averaged(Segments centres) {
    double logScale = Math.min(Cells.SMOOTH_LOG_SCALE, keys.finestLogStep(setting, centres.band()));
    return centres.averaged(instrument, logScale);
  }

  private Supplier<DataSet> ofSeries(SeriesKeys series, Outputs outputs, int periods) {
    String model = options.choice(Segments.MODEL_KEY, MODELS, Segments.MEAN);
    String cause = "a time series gives means over the segments; leave this key out";
    options.require(model.equals(Segments.MEAN), Segments.MODEL_KEY, cause);
    Band band = keys.band(instrument.detector().knownBand());
    Segments all = keys.segments(band, periods, width -> {});
    List<Band> leftOut = series.leftOut(band);
    IntPredicate clear = i -> leftOut.stream().noneMatch(all.span(i, 1 - 1e-6)::overlaps);
    int[] kept = IntStream.range(0, all.size()).filter(clear).toArray();
    options.require(kept.length > 0, "band", "every segment of it is left out");
    Segments centres = all.keeping(Vectors.select(all.centresHz(), kept));
    return () ->
        reduced(
            new Series(series, outputs, Optional.empty(), leftOut),
            band,
            averaged(centres),
            periods);
  }

  private DataSet reduced(Series series, Band band, Segments segments, int periods) {
    double width = segments.widthsHz()[0];
    Cells cells = new Cells(segments.centresHz(), segments.widthsHz(), segments.grid());
    Reducer reducer = new Reducer(series.keys(), series.outputs(), cells, width, periods);
    double seconds = reducer.blocks().keptSeconds();
    requireModes("segment_width", width * seconds / periods);
    Reduced reduced = reduce(reducer, cells);
    Series read = series.reducedTo(reduced.reduction());
    Survey survey = new Survey(instrument, band, seconds).in(segments).with(read);
    Design design = design(survey);
    Observation data = design.observe().apply(reduced.columns());
    read.check(data, instrument, setting.truth());
    return new DataSet(design.measurement(), new DataSource.Stored(data), Optional.of(survey));
  }

  private Supplier<DataSet> ofTable(Series series, int periods) {
    Optional<DataFile> file = keys.file();
    boolean edges = file.filter(BinEdges::areIn).isPresent();
    Optional<FrequencyRows> rows;
    Survey survey;
    Segments centres;
    if (edges) {
      rows = Optional.of(inBand(rows(file.orElseThrow(), null)).used());
      centres = BinEdges.segments(rows.get());
      survey = surveyOfBins(centres, periods).with(series);
    } else {
      survey = keys.survey(instrument, periods, this::requireModes).with(series);
      Segments all = survey.segments().orElseThrow();
      rows = file.map(table -> rows(table, all).used());
      centres = rows.map(FrequencyRows::hz).map(all::keeping).orElse(all);
    }
    Supplier<DataSet> means = () -> dataSet(survey.in(averaged(centres)), rows);
    Optional<String> stated =
        edges
            ? Optional.of(Segments.MEAN)
            : file.flatMap(table -> stated(table, Segments.MODEL_KEY, MODELS));
    if (model(stated).equals(Segments.MEAN)) {
      return means;
    }
    boolean settled = file.isEmpty() || stated.isPresent() || options.has(Segments.MODEL_KEY);
    Optional<DataSet.Unsettled> unsettled =
        settled ? Optional.empty() : Optional.of(new DataSet.Unsettled(keys.sourceText(), means));
    return () -> {
      DataSet set = dataSet(survey.in(centres), rows);
      return new DataSet(set.measurement(), set.source(), set.survey(), unsettled);
    };
  }

  private DataSet dataSet(Survey survey, Optional<FrequencyRows> rows) {
    Design design = design(survey);
    Optional<Observation> data =
        rows.map(read -> design.observe().apply(read.columns().subList(1, read.columns().size())));
    return new DataSet(design.measurement(), keys.source(data), Optional.of(survey));
  }

  /** The word that a file's comment gives for a key, which must be one of some. */
  protected static Optional<String> stated(DataFile file, String key, List<String> words) {
    Optional<String> word = file.stated(key).map(text -> text.replace("center", Segments.CENTRE));
    if (word.isPresent() && !words.contains(word.get())) {
      throw file.error(
          "its %s is '%s', and must be %s".formatted(key, word.get(), String.join(" or ", words)));
    }
    return word;
  }

  private String model(Optional<String> stated) {
    String model = options.choice(Segments.MODEL_KEY, MODELS, stated.orElse(Segments.CENTRE));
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
  private FrequencyRows inBand(FrequencyRows all) {
    Band known = instrument.detector().knownBand();
    Band band = options.has("band") ? keys.band(known) : Band.ALL;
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

  private Survey surveyOfBins(Segments bins, int periods) {
    double duration = options.positive("duration", Unit.SECONDS);
    double narrowest = Vectors.min(bins.widthsHz());
    double widest = Vectors.max(bins.widthsHz());
    OptionalDouble width = options.optionalPositive("segment_width", Unit.HERTZ);
    if (width.isPresent()
        && !(narrowest > 0.98 * width.getAsDouble() && widest < 1.02 * width.getAsDouble())) {
      throw options.error(
          "segment_width",
          "%s gives its own bins, %s wide; leave this key out"
              .formatted(keys.file().orElseThrow().name(), new Band(narrowest, widest)));
    }
    requireModes("duration", narrowest * (duration / periods));
    return new Survey(instrument, bins.band(), duration);
  }
}
