package org.relicmc.data.covariance;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.SegmentKeys;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.detector.Arms;
import org.relicmc.detector.Detector;
import org.relicmc.detector.Period;
import org.relicmc.detector.Tdi;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.Options;
import org.relicmc.model.Instrument;
import org.relicmc.series.Cells;
import org.relicmc.series.Observable;
import org.relicmc.series.Reducer;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** Reads a data set of {@code estimator: covariance}, and its file. */
public final class CovarianceKeys extends SegmentKeys {
  private static final String OBSERVABLE = SampleCovariance.OBSERVABLE;
  private static final Set<String> KEYS =
      Set.of(
          DataKind.SOURCE,
          "detector",
          "duration",
          "periods",
          "band",
          "segment_width",
          Segments.MODEL_KEY,
          OBSERVABLE);

  public static final DataKind KIND = new DataKind("covariance", KEYS, CovarianceKeys::start);

  private final Options options;
  private final int periods;
  private final Observable observable;
  private final List<String> names;

  private CovarianceKeys(DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    super(keys, instrument, setting);
    options = keys.options();
    periods = (int) options.whole("periods", 1, Limits.PERIODS, 1);
    Detector detector = instrument.detector();
    observable = observable(keys.file(), detector.arms().isPresent());
    Tdi tdi = SampleCovariance.tdi(observable);
    names = detector.group(tdi).names();
    Detector ofTruth = setting.truth().model().counterpart(instrument).detector();
    options.require(
        ofTruth.group(tdi).names().equals(names),
        "detector",
        "the truth's detector lacks the channels of the fitted one");
    options.require(
        observable != Observable.STRAIN
            || Stream.of(detector, ofTruth)
                .flatMap(one -> one.arms().stream())
                .allMatch(Arms::equal),
        OBSERVABLE,
        "with unequal arms no factor turns TDI into strain; use tdi-1 or tdi-2");
  }

  private static DataKind.Unfinished start(DataKeys keys) {
    Instrument instrument = keys.wholeInstrument();
    return setting -> {
      CovarianceKeys reader = new CovarianceKeys(keys, instrument, setting);
      return reader.readTable(reader.periods);
    };
  }

  /**
   * What the matrices are of, as the run or its file says. Those of a triangle's file have no
   * default.
   */
  private Observable observable(Optional<DataFile> file, boolean ofTriangle) {
    List<Observable> known =
        ofTriangle
            ? List.of(Observable.TDI_1, Observable.TDI_2, Observable.STRAIN)
            : List.of(Observable.STRAIN);
    List<String> words = known.stream().map(Observable::key).toList();
    Optional<String> stated = file.flatMap(table -> table.stated(OBSERVABLE));
    if (stated.isPresent() && !words.contains(stated.get())) {
      throw file.orElseThrow()
          .error(
              "its observable is '%s', and for this detector must be %s"
                  .formatted(stated.get(), String.join(" or ", words)));
    } else if (ofTriangle && file.isPresent() && stated.isEmpty() && !options.has(OBSERVABLE)) {
      throw options.error(
          DataKind.SOURCE,
          "say what its matrices are of: 'observable: tdi-1', 'tdi-2' or 'strain'");
    }
    String word = options.choice(OBSERVABLE, words, stated.orElse(words.get(0)));
    options.require(
        word.equals(stated.orElse(word)),
        OBSERVABLE,
        "the file says that it holds " + stated.orElse(word));
    return known.get(words.indexOf(word));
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
    throw options.error(DataKind.SOURCE, "covariance takes no time series");
  }

  @Override
  protected Design design(Survey survey) {
    double cells = (double) survey.segments().orElseThrow().size() * periods;
    if (cells > Limits.FREQUENCIES
        || cells * names.size() * names.size() > Limits.COVARIANCE_VALUES) {
      throw options.error(
          periods > 1 ? "periods" : "segment_width",
          "%s matrices, one for each segment in each period, pass the limit of %s, or of %s numbers in all; an isotropic sky needs only one period"
              .formatted(Numbers.exact(cells), Limits.FREQUENCIES, Limits.COVARIANCE_VALUES));
    }
    SampleCovariance design =
        new SampleCovariance(
            survey, observable, Period.dividing(survey.durationSeconds(), periods));
    return new Design(design, design::ofColumns);
  }

  @Override
  protected FrequencyRows rows(DataFile file, @Nullable Segments segments) {
    return CovarianceFile.read(file, segments, names, periods);
  }
}
