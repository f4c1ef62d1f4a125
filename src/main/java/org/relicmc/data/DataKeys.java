package org.relicmc.data;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.relicmc.detector.Detector;
import org.relicmc.detector.Detectors;
import org.relicmc.detector.NoiseLevels;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.DataFile;
import org.relicmc.input.Options;
import org.relicmc.input.SeriesSource;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.numerics.Band;
import org.relicmc.series.Outputs;
import org.relicmc.series.SeriesKeys;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Sky;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** The keys of one data set, with readers for those that several kinds share. */
public final class DataKeys {
  private static final Set<String> MADE = Set.of("simulated", "noise-free");
  private static final double FEW_MODES = 10;

  private static final double FINEST_LOG_STEP = 2e-4;

  private final Options options;
  private final String kind;
  private final NoiseKeys noise;
  private final List<Instrument> instruments;
  private final String source;
  private final Optional<DataFile> file;
  private final Optional<SeriesSource> series;

  private DataKeys(Options options, DataKind kind, NoiseKeys noise, List<Instrument> instruments) {
    this.instruments = instruments;
    this.options = options;
    this.kind = kind.name();
    this.noise = noise;
    boolean takesSeries = kind.keys().contains(SeriesKeys.SERIES);
    if (options.has(SeriesKeys.SERIES) && !takesSeries) {
      String cause =
          this.kind + " takes no time series; single, covariance, segmented and integrated do";
      throw options.error(SeriesKeys.SERIES, cause);
    }
    boolean ofSeries = options.has(SeriesKeys.SERIES) && !MADE.containsAll(options.texts("source"));
    this.series = ofSeries ? Optional.of(options.files("source").series()) : Optional.empty();
    this.source = ofSeries || !kind.keys().contains(DataKind.SOURCE) ? "" : options.text("source");
    if (takesSeries && source.matches(".*\\.(npy|h5|hdf5?)(:.*)?")) {
      throw options.error(
          "source", "for a time series, say what it holds: 'series: strain', 'tdi-1' or 'tdi-2'");
    }
    boolean ofFile = !source.isEmpty() && !MADE.contains(source);
    this.file = ofFile ? Optional.of(options.files("source").table()) : Optional.empty();
    if (ofSeries || !source.isEmpty()) {
      options.explain("source: " + (ofSeries ? "a time series" : ofFile ? "a file" : source));
    }
  }

  /**
   * Starts to read a data set, adding its instrument to the list, and its noise's parameters to the
   * model.
   */
  public static DataKind.Unfinished read(
      Options options, List<DataKind> kinds, NoiseKeys noise, List<Instrument> instruments) {
    List<String> names = kinds.stream().map(DataKind::name).toList();
    DataKind kind = kinds.get(names.indexOf(options.choice("estimator", names, null)));
    DataKeys keys = new DataKeys(options, kind, noise, instruments);
    DataKind.Unfinished set = kind.reader().apply(keys);
    return setting -> {
      Supplier<DataSet> made = set.finish(setting);
      return () -> keys.withCaveats(made.get(), setting);
    };
  }

  /** Reads the keys of a time series of these outputs. */
  public SeriesKeys series(Outputs outputs) {
    return SeriesKeys.read(options, outputs, series);
  }

  public Options options() {
    return options;
  }

  public boolean noiseFree() {
    return source.equals("noise-free");
  }

  /** The source as the user wrote it. */
  String sourceText() {
    return source;
  }

  /** The data that were read, or with none the way in which they are to be made. */
  public DataSource source(Optional<Observation> stored) {
    DataSource made = noiseFree() ? DataSource.Made.NOISE_FREE : DataSource.Made.SIMULATED;
    return stored.isPresent() ? new DataSource.Stored(stored.get()) : made;
  }

  /** The source, unless that is a time series or the injection. */
  public Optional<DataFile> file() {
    return file;
  }

  /**
   * Reads a detector whose channels, however many, are cross-correlated. Its noise is nominal, and
   * has no parameters, unless it is given a factor.
   */
  public Instrument network() {
    Options section = options.section("detector", "name");
    Detector detector = detector(section, true);
    int index = instruments.size();
    return added(
        NoiseKeys.hasFactor(section)
            ? noise.read(section, detector, index)
            : new Instrument(index, detector, NoiseLevels.NOMINAL));
  }

  /**
   * Reads the detector, and refuses a network of more than a pair. Its noise parameters join the
   * model, unless they are there already.
   *
   * @param paired whether it is cross-correlated
   */
  public Instrument instrument(boolean paired) {
    Options section = options.section("detector", "name");
    Detector detector = detector(section, paired);
    if (!detector.network().isPair()) {
      throw options.error(
          "estimator",
          "%s takes %s, and cannot take a network of %s channels; use 'estimator: cross-spectrum' or 'covariance', with duration, band and segment_width"
              .formatted(
                  kind, paired ? "one pair" : "one detector", detector.network().names().size()));
    }
    return added(noise.read(section, detector, instruments.size()));
  }

  /** Reads a detector whose channels are all measured together, and adds its noise parameters. */
  public Instrument wholeInstrument() {
    Options section = options.section("detector", "name");
    Detector detector = Detectors.readWhole(section);
    section.explain("estimator: " + kind);
    int index = instruments.size();
    return added(
        detector.noiseParameters().isEmpty() && !NoiseKeys.hasFactor(section)
            ? new Instrument(
                index, detector, NoiseLevels.fixedSources(detector.network().names().size()))
            : noise.read(section, detector, index));
  }

  private Detector detector(Options section, boolean paired) {
    Detector detector = Detectors.read(section, paired);
    section.explain("estimator: " + kind);
    return detector;
  }

  private Instrument added(Instrument instrument) {
    instruments.add(instrument);
    return instrument;
  }

  /** Adds a parameter of the data's own to the model, unless it is there already. */
  public void add(Parameter parameter) {
    noise.add(options, parameter);
  }

  /** Reads the band, which must lie where the detector is known. */
  public Band band(Band known) {
    Band band = Band.of(options.frequencies("band", 2, "[lowest, highest]"));
    boolean ordered = band.lowHz() > 1e-20 && band.lowHz() * (1 + 1e-9) < band.highHz();
    options.require(ordered, "band", "the band is empty: it needs 0 < lowest < highest");
    if (!known.covers(band)) {
      String cause =
          "the detector's noise and response are known only from %s, and are never extrapolated";
      throw options.error("band", cause.formatted(known));
    }
    return band;
  }

  /** Reads the number of periods into which the observation is divided. */
  public int periods() {
    return (int) options.whole("periods", 1, Limits.PERIODS);
  }

  /** The detector's band, divided into segments that are at least a mode wide in one period. */
  public Survey survey(Instrument instrument, int periods) {
    return survey(instrument, periods, this::requireModes);
  }

  /**
   * The detector's band in segments, with a check of their modes in one period that is told the
   * key.
   */
  Survey survey(Instrument instrument, int periods, ObjDoubleConsumer<String> check) {
    double duration = options.positive("duration", Unit.SECONDS);
    Band band = band(instrument.detector().knownBand());
    Segments segments =
        segments(band, periods, width -> check.accept("segment_width", width * duration / periods));
    return new Survey(instrument, band, duration).in(segments);
  }

  /** Reads the width of a band's segments, which the caller may check before they are made. */
  Segments segments(Band band, int periods, DoubleConsumer check) {
    double width = options.positive("segment_width", Unit.HERTZ);
    double count = Segments.countIn(band, width);
    options.require(
        count >= 1, "segment_width", "the band is empty: it is narrower than one segment");
    check.accept(width);
    if (count > Limits.FREQUENCIES || count * periods > Limits.SEGMENTS_TIMES_PERIODS) {
      throw options.error(
          "segment_width",
          "%s segments in %s period(s) pass the limit of %s segments, or of %s segments times periods"
              .formatted(
                  Numbers.exact(count),
                  periods,
                  Limits.FREQUENCIES,
                  Limits.SEGMENTS_TIMES_PERIODS));
    }
    Segments.largeRemainder(band, width)
        .ifPresent(
            rest ->
                options.warn(
                    "the band holds %s segments, so its part from %s is left out; choose a segment_width that divides it"
                        .formatted(
                            Numbers.significant((band.highHz() - band.lowHz()) / width, 3), rest)));
    return Segments.over(band, width);
  }

  /** Checks the number of modes that the narrowest segment holds in one period. */
  void requireModes(String key, double modes) {
    if (modes < 1 - 1e-9) {
      throw options.error(
          key,
          "a segment is narrower than one mode: it holds %s (width times the length of a period; a bare duration is seconds)"
              .formatted(Numbers.brief(modes)));
    } else if (modes < FEW_MODES) {
      options.warn(
          "a segment has only %s modes; with fewer than ten the Gaussian likelihood is a poor approximation, while that of 'estimator: covariance' is exact"
              .formatted(Numbers.brief(modes)));
    }
  }

  /** The step in ln f that an integral needs, to follow the signal's sharpest feature. */
  public double finestLogStep(DataKind.Setting setting, Band band) {
    List<Spectrum.Feature> features = setting.features().apply(band);
    DoubleStream widths = features.stream().mapToDouble(Spectrum.Feature::logWidth);
    double narrowest = widths.filter(width -> width > 0).min().orElse(1);
    if (narrowest < FINEST_LOG_STEP / 4) {
      options.warn(
          "the signal can have a feature only %s wide in ln f, which integrals over frequency in steps of %s may miss"
              .formatted(Numbers.brief(narrowest), Numbers.brief(FINEST_LOG_STEP)));
    }
    return Math.max(FINEST_LOG_STEP, narrowest);
  }

  private DataSet withCaveats(DataSet set, DataKind.Setting setting) {
    for (Model model : List.of(setting.model(), setting.truth().model())) {
      set.band()
          .ifPresent(band -> checkSignal(set.measurement().quantity().of(model.signal()), band));
      if (set.band().isPresent() && !set.measurement().seesSky()) {
        set.measurement().quantity().of(model.signal()).parts().stream()
            .filter(part -> part.sky() != Sky.ISOTROPIC)
            .forEach(this::warnOfSky);
      }
      set.survey()
          .ifPresent(
              survey -> checkDetector(model.counterpart(survey.instrument()).detector(), survey));
    }
    return set;
  }

  private void warnOfSky(SignalPart part) {
    options.warn(
        "these %s data take the %s signal as isotropic, and ignore its 'sky: %s'; only 'estimator: covariance' of a single triangle sees a sky"
            .formatted(kind, part.name(), part.sky().key()));
  }

  /**
   * Refuses a version of a survey's detector that cannot give its data, and warns of its caveats.
   */
  private void checkDetector(Detector version, Survey survey) {
    Detector fitted = survey.detector();
    if (version != fitted) {
      options.require(
          version.knownBand().covers(survey.band()),
          "detector",
          "the truth's detector is known only from %s, and is never extrapolated"
              .formatted(version.knownBand()));
      options.require(
          version.channels().containsAll(fitted.channels())
              && version.network().names().size() == fitted.network().names().size(),
          "detector",
          "the truth's detector lacks the channels of the fitted one");
    }
    version.caveats(survey.band()).forEach(options::warn);
  }

  /** Refuses, or warns of, each component that does not hold in the whole band. */
  private void checkSignal(Signal signal, Band band) {
    for (SignalPart part : signal.parts()) {
      Optional<String> refusal = part.spectrum().refusal(band);
      if (refusal.isPresent()) {
        String cause = "the data reach down to " + Numbers.brief(band.lowHz()) + " Hz, but ";
        throw options.error(options.has("band") ? "band" : "source", cause + refusal.get());
      }
      part.spectrum().caveats(band).forEach(options::warn);
    }
    for (SignalPart part : signal.parts()) {
      Band known = part.spectrum().knownBand();
      if (!known.covers(band)) {
        options.warn(
            "the %s signal is known from %s, and is taken as zero in the rest of the band, %s"
                .formatted(part.name(), known, band));
      }
    }
  }
}
