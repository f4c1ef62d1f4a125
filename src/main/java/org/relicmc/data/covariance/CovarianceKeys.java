package org.relicmc.data.covariance;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.SegmentKeys;
import org.relicmc.data.Segments;
import org.relicmc.data.Series;
import org.relicmc.data.Survey;
import org.relicmc.detector.Arms;
import org.relicmc.detector.Detector;
import org.relicmc.detector.Period;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.Options;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.series.Cells;
import org.relicmc.series.Observable;
import org.relicmc.series.Outputs;
import org.relicmc.series.Reducer;
import org.relicmc.series.Reduction;
import org.relicmc.series.SeriesKeys;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** Reads a data set of {@code estimator: covariance}, and its file or its time series. */
public final class CovarianceKeys extends SegmentKeys {
  private static final Set<String> KEYS =
      DataKind.withSeries(
          "detector duration periods band segment_width segment_model observable observed_times");

  public static final DataKind KIND = new DataKind("covariance", KEYS, CovarianceKeys::start);

  private final Options options;
  private final int periods;
  private final SeriesSpectra spectra;
  private final List<String> names;
  private final boolean whitened;

  /**
   * The times that the run says were observed; empty if that is all of the duration, or a series
   * knows.
   */
  private final List<Period.Span> observed;

  private CovarianceKeys(DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    super(keys, instrument, setting);
    options = keys.options();
    periods = (int) options.whole("periods", 1, Limits.PERIODS, 1);
    Detector detector = instrument.detector();
    Observable observable = observable(keys.file(), detector.arms().isPresent());
    spectra = new SeriesSpectra(instrument, observable);
    names = Layout.group(detector, observable).names();
    Detector ofTruth = setting.truth().model().counterpart(instrument).detector();
    options.require(
        Layout.group(ofTruth, observable).names().equals(names),
        "detector",
        "the truth's detector lacks the channels of the fitted one");
    options.require(
        observable != Observable.STRAIN
            || Stream.of(detector, ofTruth)
                .flatMap(one -> one.arms().stream())
                .allMatch(Arms::equal),
        options.has(SeriesKeys.SERIES) ? SeriesKeys.SERIES : Layout.OBSERVABLE,
        "with unequal arms no factor turns TDI into strain; use tdi-1 or tdi-2");
    whitened =
        keys.file()
            .flatMap(file -> stated(file, Layout.WEIGHTING, List.of("plain", Layout.WHITENED)))
            .filter(Layout.WHITENED::equals)
            .isPresent();
    observed = options.has(SeriesKeys.OBSERVED) ? observed() : List.of();
  }

  private static DataKind.Unfinished start(DataKeys keys) {
    Instrument instrument = keys.wholeInstrument();
    Detector detector = instrument.detector();
    return setting -> {
      CovarianceKeys reader = new CovarianceKeys(keys, instrument, setting);
      // Only the two Michelsons of a pair go by names that are no channel's.
      boolean twins = !detector.channels().containsAll(reader.names);
      return reader.read(
          new Outputs(detector, reader.names, twins, Optional.of(reader.spectra)), reader.periods);
    };
  }

  /**
   * What the matrices are of, as the run, its series or its file says. Those of a triangle's file
   * have no default.
   */
  private Observable observable(Optional<DataFile> file, boolean ofTriangle) {
    List<Observable> known =
        ofTriangle
            ? List.of(Observable.TDI_1, Observable.TDI_2, Observable.STRAIN)
            : List.of(Observable.STRAIN);
    List<String> words = known.stream().map(Observable::key).toList();
    boolean bySeries = ofTriangle && options.has(SeriesKeys.SERIES);
    Optional<String> stated =
        bySeries
            ? Optional.of(options.choice(SeriesKeys.SERIES, words, null))
            : file.flatMap(table -> stated(table, Layout.OBSERVABLE, words));
    if (ofTriangle && file.isPresent() && stated.isEmpty() && !options.has(Layout.OBSERVABLE)) {
      throw options.error(
          DataKind.SOURCE,
          "say what its matrices are of: 'observable: tdi-1', 'tdi-2' or 'strain'; a time series"
              + " needs the key 'series'");
    }
    String word = options.choice(Layout.OBSERVABLE, words, stated.orElse(words.get(0)));
    options.require(
        word.equals(stated.orElse(word)),
        Layout.OBSERVABLE,
        (bySeries ? "'series' says " : "the file says that it holds ")
            + stated.orElse(word)
            + "; leave this key out");
    return known.get(words.indexOf(word));
  }

  private List<Period.Span> observed() {
    List<Period.Span> spans =
        options.ranges(SeriesKeys.OBSERVED, Unit.SECONDS).stream()
            .map(range -> new Period.Span(range[0], range[1]))
            .toList();
    options.require(
        spans.size() >= periods, SeriesKeys.OBSERVED, "each period needs at least one range");
    for (int k = 1; k < spans.size(); k++) {
      double overlap = spans.get(k - 1).toSeconds() - spans.get(k).fromSeconds();
      options.require(
          overlap <= 1e-6 * Math.abs(spans.get(k).toSeconds()),
          SeriesKeys.OBSERVED,
          "the ranges must ascend, and not overlap");
    }
    return spans;
  }

  /** The likelihood is exact for any number of modes that gives a covariance. */
  @Override
  protected void requireModes(String key, double modes) {
    Optional<String> fault = SampleCovariance.tooFewModes(modes, names.size());
    if (fault.isPresent()) {
      throw options.error(key, fault.get());
    }
  }

  @Override
  protected Reduced reduce(Reducer reducer, Cells cells) {
    options.require(
        observed.isEmpty(),
        SeriesKeys.OBSERVED,
        "the series gives the times; leave this key out, or use 'exclude_times'");
    requireRoom(cells.size());
    ComplexMatrices colouring = spectra.colouring(cells.grid());
    List<double[]> columns = new ArrayList<>();
    Reduction reduction =
        reducer.reduceJointly(white -> columns.addAll(List.of(white.under(colouring).parts())));
    return new Reduced(columns, reduction);
  }

  private void requireRoom(int segments) {
    double cells = (double) segments * periods;
    if (cells > Limits.FREQUENCIES
        || cells * names.size() * names.size() > Limits.COVARIANCE_VALUES) {
      throw options.error(
          periods > 1 ? "periods" : "segment_width",
          "%s matrices, one for each segment in each period, pass the limit of %s, or of %s numbers in all; an isotropic sky needs only one period"
              .formatted(Numbers.exact(cells), Limits.FREQUENCIES, Limits.COVARIANCE_VALUES));
    }
  }

  @Override
  protected Design design(Survey survey) {
    requireRoom(survey.segments().orElseThrow().size());
    Optional<Reduction> reduction = survey.series().flatMap(Series::reduction);
    List<Period.Span> spans = reduction.map(read -> read.blocks().spans()).orElse(observed);
    if (!spans.isEmpty()) {
      double seconds = new Period(spans).observedSeconds();
      options.require(
          Math.abs(seconds / survey.durationSeconds() - 1) < 1e-3,
          "duration",
          "it must be the total of %s, which is %s s"
              .formatted(SeriesKeys.OBSERVED, Numbers.brief(seconds)));
    }
    List<Period> parts =
        spans.isEmpty()
            ? Period.dividing(survey.durationSeconds(), periods)
            : Period.gathering(spans, periods);
    SampleCovariance design =
        new SampleCovariance(
            survey, new Layout(spectra.observable(), whitened || reduction.isPresent(), parts));
    return new Design(design, design::ofColumns);
  }

  @Override
  protected FrequencyRows rows(DataFile file, @Nullable Segments segments) {
    return CovarianceFile.read(file, segments, names, periods);
  }
}
