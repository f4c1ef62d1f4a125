package org.relicmc.data.crossspectrum;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.detector.Detector;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.Options;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.Band;
import org.relicmc.signal.Cosmology;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** Reads a data set of {@code estimator: cross-spectrum}. */
public final class CrossSpectrumKeys {
  private static final String KEYS =
      "source detector duration band segment_width template hubble calibration_error alpha"
          + " reference_frequency frequencies";
  public static final DataKind KIND =
      new DataKind("cross-spectrum", Set.of(KEYS.split(" ")), CrossSpectrumKeys::start);

  private CrossSpectrumKeys() {}

  private static DataKind.Unfinished start(DataKeys keys) {
    if (keys.file().isPresent() || keys.options().has("template")) {
      return setting -> published(keys, setting.model().signal().cosmology());
    }
    Instrument instrument = keys.network();
    return setting -> forecast(keys, instrument);
  }

  /** A cross-spectrum from a file, or one simulated with the frequencies and σ of a file. */
  private static Supplier<DataSet> published(DataKeys keys, Cosmology cosmology) {
    Options options = keys.options();
    DataFile file = keys.file().orElseGet(() -> options.files("template").table());
    boolean archive = file.name().toLowerCase(Locale.ROOT).endsWith(".npz");
    DoubleSupplier hubble =
        () ->
            Cosmology.read(options, cosmology.hubbleKmPerSecondPerMpc()).hubbleKmPerSecondPerMpc();
    FrequencyRows all = archive ? pygwb(keys, file) : CrossSpectrumFile.table(file, hubble);
    Band band = options.has("band") ? keys.band(Band.ALL) : Band.ALL;
    IntPredicate inBand = i -> all.hz()[i] >= band.lowHz() && all.hz()[i] <= band.highHz();
    List<double[]> columns = all.keep(inBand, "outside the band").used().columns();

    CrossSpectrum design =
        new CrossSpectrum(
            columns.get(0), columns.get(2), hubble.getAsDouble(), calibrationError(options));
    Optional<Observation> data = keys.file().map(unused -> design.observe(columns.get(1)));
    return () -> new DataSet(design, keys.source(data), Optional.empty());
  }

  private static FrequencyRows pygwb(DataKeys keys, DataFile file) {
    Options options = keys.options();
    String key = keys.file().isEmpty() ? "template" : "source";
    for (String needed : List.of("alpha", "reference_frequency", "hubble")) {
      String cause =
          "a pygwb file does not record its alpha, reference_frequency or hubble; give '";
      options.require(options.has(needed), key, cause + needed + "' beside it");
    }
    String form = "[first, last, step]";
    double[] grid = options.has("frequencies") ? options.frequencies("frequencies", 3, form) : null;
    double alpha = options.number("alpha");
    double referenceHz = options.positive("reference_frequency", Unit.HERTZ);
    String name = file.name().replaceFirst(".*[/\\\\]", "");
    checkName(options, name, "alpha", alpha, 0.05);
    if (alpha != 0) {
      checkName(options, name, "fref", referenceHz, 1);
    }
    return CrossSpectrumFile.pygwb(file, new CrossSpectrumFile.Weighting(alpha, referenceHz, grid));
  }

  /** pygwb_combine puts the weighting in a file's name: spectra_alpha_0.7_fref_25_....npz. */
  private static void checkName(
      Options options, String name, String word, double value, double slackIfWhole) {
    Matcher stated =
        Pattern.compile(word + "[_=]?(-?\\d+(?:[.p](\\d+))?)(?![a-z\\d]|_3_)").matcher(name);
    if (stated.find()) {
      // The name is rounded, or cut, to the decimals that it shows.
      String decimals = stated.group(2);
      double slack = decimals == null ? slackIfWhole : 0.7 * Math.pow(10, -decimals.length());
      if (Math.abs(Double.parseDouble(stated.group(1).replace('p', '.')) - value) >= slack) {
        options.warn(
            "the name of %s says %s = %s, but the run says %s; the spectrum is right only with the value that pygwb was given"
                .formatted(name, word, stated.group(1), Numbers.brief(value)));
      }
    }
  }

  /** A cross-spectrum simulated with the σ that a pair or a network would give. */
  private static Supplier<DataSet> forecast(DataKeys keys, Instrument instrument) {
    Survey survey = keys.survey(instrument, 1);
    if (!instrument.detector().network().isPair()) {
      checkNetwork(keys.options(), survey.segments().orElseThrow(), survey.detector());
    }
    double calibrationError = calibrationError(keys.options());
    return () ->
        new DataSet(
            new ForecastSpectrum(survey, calibrationError),
            keys.source(Optional.empty()),
            Optional.of(survey));
  }

  private static void checkNetwork(Options options, Segments segments, Detector detector) {
    long pairs = detector.network().baselines().size();
    if (pairs * segments.size() > Limits.FREQUENCIES_TIMES_PAIRS) {
      throw options.error(
          "segment_width",
          "%s segments for %s pairs pass the limit of %s frequencies times pairs"
              .formatted(segments.size(), pairs, Limits.FREQUENCIES_TIMES_PAIRS));
    } else if (segments.widthsHz()[0] > detector.smoothOverHz()) {
      options.warn(
          "each segment stands for its centre, but the noise and the overlaps can change within %s Hz; make segment_width well below that"
              .formatted(Numbers.significant(detector.smoothOverHz(), 2)));
    }
  }

  private static double calibrationError(Options options) {
    double error = options.number("calibration_error", 0);
    String rule = "it is a fraction from 0 to below 1, such as 0.148";
    options.require(error >= 0 && error < 1, "calibration_error", rule);
    return error;
  }
}
