package org.relicmc.series;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.relicmc.detector.Detector;
import org.relicmc.input.Options;
import org.relicmc.input.SeriesSource;
import org.relicmc.numerics.Band;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * What a data set says of its time series.
 *
 * @param source absent when the data are made from the injection
 * @param durationSeconds what the run says of a series that is read, which must be its span
 * @param columns names for the files' columns; empty to use those in the files
 */
public record SeriesKeys(
    Options options,
    Detector detector,
    Optional<SeriesSource> source,
    Observable observable,
    OptionalDouble intervalSeconds,
    OptionalDouble durationSeconds,
    List<String> columns,
    List<double[]> excludedTimes) {
  public static final String SERIES = "series";
  public static final String INTERVAL = "sample_interval";
  public static final String TIMES = "exclude_times";
  public static final String FREQUENCIES = "exclude_frequencies";
  public static final String COLUMNS = "columns";

  /** The key that gives a reduced table of joint outputs the times of its series' blocks. */
  public static final String OBSERVED = "observed_times";

  public static final Set<String> KEYS = Set.of(SERIES, INTERVAL, TIMES, FREQUENCIES, COLUMNS);

  /** The channels whose TDI has the gain of {@link Observable}. */
  private static final Set<String> MICHELSONS = Set.of("michelson", "A", "E", "T");

  /**
   * Reads the keys for some outputs. Simulated data take only those that 'simulate --series' needs.
   */
  public static SeriesKeys read(Options options, Outputs outputs, Optional<SeriesSource> source) {
    Detector detector = outputs.detector();
    Observable usual = outputs.joint().map(JointSpectra::observable).orElse(Observable.STRAIN);
    List<String> names = Stream.of(Observable.values()).map(Observable::key).toList();
    int chosen = options.has(SERIES) ? names.indexOf(options.choice(SERIES, names, null)) : -1;
    Observable observable = chosen < 0 ? usual : List.of(Observable.values()).get(chosen);
    if (observable != Observable.STRAIN && !hasTdi(detector, outputs.channelNames())) {
      throw options.error(
          SERIES,
          "TDI is known only for a triangle's channels michelson, A, E and T; write 'series:"
              + " strain' for a series of strain");
    }
    boolean read = source.isPresent();
    boolean timed = read || options.has(SERIES);
    OptionalDouble interval =
        timed ? options.optionalPositive(INTERVAL, Unit.SECONDS) : OptionalDouble.empty();
    List<String> columns = read && options.has(COLUMNS) ? options.texts(COLUMNS) : List.of();
    List<double[]> times = read ? options.ranges(TIMES, Unit.SECONDS) : List.of();
    OptionalDouble duration =
        read ? options.optionalPositive("duration", Unit.SECONDS) : OptionalDouble.empty();
    return new SeriesKeys(
        options, detector, source, observable, interval, duration, columns, times);
  }

  static boolean hasTdi(Detector detector, List<String> channels) {
    return detector.tdiArmMetres().isPresent() && MICHELSONS.containsAll(channels);
  }

  /** The ranges of frequency that the user leaves out. */
  public static List<Band> excluded(Options options) {
    List<double[]> ranges = options.ranges(FREQUENCIES, Unit.HERTZ);
    return ranges.stream().map(range -> new Band(range[0], range[1])).toList();
  }

  /**
   * The ranges of frequency that the user leaves out, and those about TDI's zeros, which get a
   * note.
   */
  public List<Band> leftOut(Band band) {
    List<Band> blind = observable.blindSpots(detector, band);
    if (!blind.isEmpty() && source.isPresent()) {
      String zeros = blind.size() == 1 ? "the zero" : blind.size() + " zeros";
      String ranges = String.join(", ", blind.stream().limit(4).map(Band::toString).toList());
      String note =
          "the data near %s of %s are left out, since they hold little but leakage: %s%s"
              .formatted(zeros, observable.key(), ranges, blind.size() > 4 ? ", and so on" : "");
      source.get().note(note);
    }
    return Stream.concat(excluded(options).stream(), blind.stream()).toList();
  }

  /** Refuses a band that samples so far apart cannot hold. */
  void requireSampled(Band band, double interval) {
    if (band.highHz() > 0.5 / interval * (1 + 1e-9)) {
      String nyquist = Numbers.brief(0.5 / interval);
      throw options.error(
          options.has("band") ? "band" : SERIES,
          "the band reaches %s Hz, above the Nyquist frequency of samples %s s apart, which is %s Hz"
              .formatted(Numbers.brief(band.highHz()), Numbers.brief(interval), nyquist));
    }
  }
}
