package org.relicmc.data.crossspectrum;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.detector.Detector;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.Options;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.Band;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Signal;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** Reads a data set of {@code estimator: cross-spectrum}. */
public final class CrossSpectrumKeys {
  public static final DataKind KIND =
      new DataKind(
          "cross-spectrum",
          Set.of(
              "source detector duration band segment_width template hubble calibration_error alpha reference_frequency frequencies"
                  .split(" ")),
          keys -> {
            if (keys.file().isPresent() || keys.options().has("template")) {
              return setting -> published(keys, setting.model().signal());
            }
            Instrument instrument = keys.network();
            return setting -> forecast(keys, instrument);
          });

  private CrossSpectrumKeys() {}

  /** A cross-spectrum from a file, or one simulated with the frequencies and σ of a file. */
  private static DataSet published(DataKeys keys, Signal signal) {
    Options options = keys.options();
    DataFile file = keys.file().orElseGet(() -> options.file("template"));
    FrequencyRows all =
        file.name().toLowerCase(Locale.ROOT).endsWith(".npz")
            ? pygwb(keys, file)
            : CrossSpectrumFile.table(file);
    Band band = options.has("band") ? keys.band(Band.ALL) : Band.ALL;
    FrequencyRows rows =
        all.keep(
                i -> all.hz()[i] >= band.lowHz() && all.hz()[i] <= band.highHz(),
                "outside the band")
            .used();

    double hubble =
        Cosmology.read(options, signal.cosmology().hubbleKmPerSecondPerMpc())
            .hubbleKmPerSecondPerMpc();
    CrossSpectrum design =
        new CrossSpectrum(rows.hz(), rows.columns().get(2), hubble, calibrationError(options));
    return new DataSet(
        design,
        keys.source(keys.file().map(unused -> design.observe(rows.columns().get(1)))),
        Optional.empty());
  }

  /**
   * pygwb_combine puts the weighting in its file's name, as in spectra_alpha_0.7_fref_25_....npz.
   */
  private static FrequencyRows pygwb(DataKeys keys, DataFile file) {
    CrossSpectrumFile.Weighting weighting = weighting(keys);
    String name = file.name().replaceFirst(".*[/\\\\]", "");
    Map<String, Double> given =
        new TreeMap<>(Map.of("alpha", weighting.alpha(), "fref", weighting.referenceHz()));
    given.forEach(
        (word, value) -> {
          Matcher stated =
              Pattern.compile(word + "[_=]?(-?\\d+(?:[.p](\\d+))?)(?![a-z\\d]|_3_)").matcher(name);
          if (stated.find() && (word.equals("alpha") || weighting.alpha() != 0)) {
            // The name is rounded, or cut, to the decimals that it shows.
            double slack =
                stated.group(2) != null
                    ? 0.7 * Math.pow(10, -stated.group(2).length())
                    : word.equals("alpha") ? 0.05 : 1;
            if (Math.abs(Double.parseDouble(stated.group(1).replace('p', '.')) - value) >= slack) {
              keys.options()
                  .warn(
                      "the name of %s says %s = %s, but the run says %s; the spectrum is right only with the value that pygwb was given"
                          .formatted(name, word, stated.group(1), Numbers.brief(value)));
            }
          }
        });
    return CrossSpectrumFile.pygwb(file, weighting);
  }

  private static CrossSpectrumFile.Weighting weighting(DataKeys keys) {
    Options options = keys.options();
    for (String needed : List.of("alpha", "reference_frequency", "hubble")) {
      if (!options.has(needed)) {
        throw options.error(
            keys.file().isEmpty() ? "template" : "source",
            "a pygwb file does not record its alpha, reference_frequency or hubble; give '"
                + needed
                + "' beside it");
      }
    }
    double[] grid =
        options.has("frequencies")
            ? options.frequencies("frequencies", 3, "[first, last, step]")
            : null;
    return new CrossSpectrumFile.Weighting(
        options.number("alpha"), options.positive("reference_frequency", Unit.HERTZ), grid);
  }

  /** A cross-spectrum simulated with the σ that a pair or a network would give. */
  private static DataSet forecast(DataKeys keys, Instrument instrument) {
    Survey survey = keys.survey(instrument, false);
    if (!instrument.detector().network().isPair()) {
      checkNetwork(keys.options(), survey.segments().orElseThrow(), survey.detector());
    }
    return new DataSet(
        new ForecastSpectrum(survey, calibrationError(keys.options())),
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
    if (!(error >= 0 && error < 1)) {
      throw options.error("calibration_error", "it is a fraction from 0 to below 1, such as 0.148");
    }
    return error;
  }
}
