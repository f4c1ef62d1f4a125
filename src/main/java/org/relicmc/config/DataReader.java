package org.relicmc.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.DataSet;
import org.relicmc.analysis.Model;
import org.relicmc.config.data.CrossSpectrumFile;
import org.relicmc.config.data.FrequencyRows;
import org.relicmc.config.data.IntegratedFile;
import org.relicmc.config.data.SegmentFiles;
import org.relicmc.detector.Detector;
import org.relicmc.detector.Detectors;
import org.relicmc.estimator.CrossSpectrum;
import org.relicmc.estimator.Instrument;
import org.relicmc.estimator.Integrated;
import org.relicmc.estimator.Segmented;
import org.relicmc.estimator.Segments;
import org.relicmc.estimator.Single;
import org.relicmc.signal.Component;
import org.relicmc.signal.FrequencyGrid;
import org.relicmc.signal.Parameter;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;
import org.relicmc.support.Vectors;

/**
 * Reads one data set. It works in two steps, because a detector adds parameters to the model, and
 * the rest of a data set can depend on the model.
 */
final class DataReader {
  private static final List<String> ESTIMATORS =
      List.of("segmented", "integrated", "cross-spectrum", "single");
  private static final double FEW_MODES = 10;

  private final Section section;
  private final String estimator;
  private final boolean noiseFree;
  private final @Nullable Path file;
  private final @Nullable Instrument instrument;

  /** Reads the estimator, the source and the detector, adding any noise parameters to the list. */
  DataReader(Section section, List<Parameter> parameters) {
    this.section = section;
    this.estimator = section.choice("estimator", ESTIMATORS, null);
    String source = section.keep("source", section.scalar("source").text());
    this.noiseFree = source.equals("noise-free");
    this.file = noiseFree || source.equals("simulated") ? null : section.path("source");
    section.explain("source: " + (file == null ? source : "a file"));
    boolean published =
        estimator.equals("cross-spectrum") && (file != null || section.has("template"));
    this.instrument = published ? null : instrument(parameters);
  }

  private Instrument instrument(List<Parameter> parameters) {
    Section options = section.section("detector", "name");
    Detector detector = Detectors.read(options, !estimator.equals("single"));
    options.explain("estimator: " + estimator);
    if (!detector.hasNoiseModel() || estimator.equals("cross-spectrum")) {
      return new Instrument(detector, -1);
    }
    List<Parameter> noise = Instrument.noiseParameters(options.identifier("noise_suffix"));
    if (!parameters.contains(noise.get(0))) {
      parameters.addAll(noise);
    }
    return new Instrument(detector, parameters.indexOf(noise.get(0)));
  }

  DataSet read(Model model, double[] injection) {
    DataSet set =
        switch (estimator) {
          case "segmented" -> segmented(model.signal());
          case "single" -> single(model.signal());
          case "integrated" -> integrated(model, injection);
          default ->
              instrument == null
                  ? publishedSpectrum(model.signal())
                  : forecastSpectrum(model.signal());
        };
    DataSet.Survey survey = set.survey();
    if (survey != null) {
      warnOfGaps(model.signal(), survey.lowHz(), survey.highHz());
      survey.instrument().detector().caveats(survey.highHz()).forEach(section::warn);
    }
    return set;
  }

  private void warnOfGaps(Signal signal, double lowHz, double highHz) {
    for (Signal.Part part : signal.parts()) {
      double[] known = part.component().knownBandHz();
      if (lowHz < known[0] || highHz > known[1]) {
        section.warn(
            "the "
                + part.name()
                + " signal is known from "
                + span(known[0], known[1])
                + ", and is taken as zero in the rest of the band, "
                + span(lowHz, highHz));
      }
    }
  }

  private static String span(double lowHz, double highHz) {
    return Numbers.brief(lowHz) + " to " + Numbers.brief(highHz) + " Hz";
  }

  private double[] band() {
    double[] band = section.frequencies("band", 2, "[lowest, highest]");
    if (!(band[0] > 1e-20 && band[0] * (1 + 1e-9) < band[1])) {
      throw section.error("band", "the band is empty: it needs 0 < lowest < highest");
    }
    double[] known = instrument == null ? band : instrument.detector().knownBandHz();
    if (band[0] < known[0] || band[1] > known[1]) {
      throw section.error(
          "band",
          "the detector's noise and response are known only from "
              + span(known[0], known[1])
              + ", and are never extrapolated");
    }
    return band;
  }

  /** The detector's band, divided into segments that are at least a mode wide in one period. */
  private DataSet.Survey segmentedSurvey(boolean hasPeriods) {
    double duration = section.positive("duration", Unit.SECONDS);
    long periods = hasPeriods ? section.whole("periods", 1, Limits.PERIODS) : 1;
    double[] band = band();
    double width = section.positive("segment_width", Unit.HERTZ);
    double count = Segments.countIn(band[0], band[1], width);
    double modes = width * duration / periods;
    if (count < 1) {
      throw section.error("segment_width", "the band is empty: it is narrower than one segment");
    } else if (modes < 1 - 1e-9) {
      throw section.error(
          "segment_width",
          "a segment is narrower than one mode: it holds "
              + Numbers.brief(modes)
              + " (width times the length of a period; a bare duration is seconds)");
    } else if (count > Limits.FREQUENCIES || count * periods > Limits.SEGMENTS_TIMES_PERIODS) {
      throw section.error(
          "segment_width",
          Numbers.exact(count)
              + " segments in "
              + periods
              + " period(s) pass the limit of "
              + Limits.FREQUENCIES
              + " segments, or of "
              + Limits.SEGMENTS_TIMES_PERIODS
              + " segments times periods");
    } else if (modes < FEW_MODES) {
      section.warn(
          "a segment has only "
              + Numbers.brief(modes)
              + " modes; with fewer than ten the Gaussian likelihood is a poor approximation");
    }
    return new DataSet.Survey(
        Objects.requireNonNull(instrument),
        band[0],
        band[1],
        duration,
        Segments.over(band[0], band[1], width));
  }

  private DataSet segmented(Signal signal) {
    DataSet.Survey survey = segmentedSurvey(true);
    Segments segments = Objects.requireNonNull(survey.segments());
    int periods = (int) section.whole("periods", 1, Limits.PERIODS);
    // It also matters for the other sources, since calibrate always simulates.
    boolean exact = section.choice("draw", List.of("exact", "gaussian"), "exact").equals("exact");
    if (file == null) {
      return new DataSet(
          new Segmented(
              signal, survey.instrument(), segments, survey.durationSeconds(), periods, exact),
          null,
          noiseFree,
          survey);
    }
    FrequencyRows rows =
        kept("source", SegmentFiles.segmented(file, segments, periods, section.reading.notes::add));
    Segmented design =
        new Segmented(
            signal,
            survey.instrument(),
            new Segments(rows.hz(), segments.widthHz()),
            survey.durationSeconds(),
            periods,
            exact);
    return new DataSet(
        design, design.observe(rows.columns().get(1), rows.columns().get(2)), false, survey);
  }

  private DataSet single(Signal signal) {
    Detector detector = Objects.requireNonNull(instrument).detector();
    List<String> channels =
        section.has("channels")
            ? section.choices("channels", detector.channels())
            : section.keep("channels", detector.channels().subList(0, 1));
    if (channels.size() > 1 && !detector.independentChannels().containsAll(channels)) {
      throw section.error(
          "channels",
          String.join(" and ", channels)
              + " are not independent, so they cannot be combined; only A, E and T can");
    }
    DataSet.Survey survey = segmentedSurvey(false);
    Segments segments = Objects.requireNonNull(survey.segments());
    if (file == null) {
      return new DataSet(
          new Single(signal, survey.instrument(), channels, segments, survey.durationSeconds()),
          null,
          noiseFree,
          survey);
    }
    FrequencyRows rows =
        kept("source", SegmentFiles.single(file, segments, channels, section.reading.notes::add));
    Single design =
        new Single(
            signal,
            survey.instrument(),
            channels,
            new Segments(rows.hz(), segments.widthHz()),
            survey.durationSeconds());
    return new DataSet(
        design, design.observe(rows.columns().subList(1, rows.columns().size())), false, survey);
  }

  private DataSet integrated(Model model, double[] injection) {
    IntegratedFile stored =
        file == null ? null : IntegratedFile.read(file, section.reading.notes::add);
    double[] durations = durations(stored);
    double[] band = band();
    Detector detector = Objects.requireNonNull(instrument).detector();
    double[][] ranges = model.ranges();
    double narrowest =
        Stream.concat(
                model.signal().features(ranges[0], ranges[1]).stream(),
                model.signal().features(injection, injection).stream())
            .mapToDouble(Component.Feature::logWidth)
            .filter(width -> width > 0)
            .min()
            .orElse(1);
    FrequencyGrid grid =
        FrequencyGrid.over(
            band[0],
            band[1],
            Math.max(2e-4, Math.min(0.05, narrowest)),
            detector.smoothOverHz(),
            detector.breaksHz());
    Integrated design =
        Integrated.of(model.signal(), instrument, grid, durations, filter(model, injection));
    DataSet.Survey survey =
        new DataSet.Survey(instrument, band[0], band[1], Vectors.sum(durations), null);
    if (stored == null || file == null) {
      return new DataSet(design, null, noiseFree, survey);
    }
    section.keep("source", InputFile.of(file, List.of(durations, stored.c())));
    try {
      return new DataSet(design, design.observe(stored.c()), false, survey);
    } catch (InputException e) {
      throw section.error("filter", String.valueOf(e.getMessage()));
    }
  }

  /** The length of each period. A file has its own, and the run's must then agree with them. */
  private double[] durations(@Nullable IntegratedFile stored) {
    if (stored == null) {
      double duration = section.positive("duration", Unit.SECONDS);
      int periods = (int) section.whole("periods", noiseFree ? 2 : 1, Limits.PERIODS);
      return Vectors.filled(periods, duration / periods);
    }
    double total = Vectors.sum(stored.durationsSeconds());
    if (section.whole("periods", 1, Limits.PERIODS, stored.c().length) != stored.c().length) {
      throw section.error("periods", file + " has " + stored.c().length + " rows");
    } else if (Math.abs(section.positive("duration", Unit.SECONDS, total) / total - 1) > 1e-3) {
      throw section.error(
          "duration",
          "the durations in "
              + file
              + " add up to "
              + Numbers.exact(total)
              + " s; leave the key out to use that");
    }
    return stored.durationsSeconds();
  }

  private Integrated.Filter filter(Model model, double[] injection) {
    if (section.isMap("filter")) {
      return new Integrated.Filter(
          ModelReader.values(section.optionalSection("filter"), model.parameters(), injection),
          false,
          false);
    }
    boolean tracking =
        section.choice("filter", List.of("fixed", "tracking"), "fixed").equals("tracking");
    if (tracking) {
      section.warn(
          "filter: tracking is the paper's likelihood, in which the filter follows the parameters."
              + " It measures the filter and not the sky: its errors are far too small, and it"
              + " finds the filter's signal even in pure noise");
    }
    return new Integrated.Filter(injection, true, tracking);
  }

  /** A cross-spectrum from a file, or one simulated with the frequencies and σ of a file. */
  private DataSet publishedSpectrum(Signal signal) {
    String key = file == null ? "template" : "source";
    Path path = file == null ? section.path(key) : file;
    double hubble = signal.cosmology().hubbleKmPerSecondPerMpc();
    FrequencyRows all;
    if (path.toString().toLowerCase(Locale.ROOT).endsWith(".npz")) {
      for (String needed : List.of("alpha", "reference_frequency", "hubble")) {
        if (!section.has(needed)) {
          throw section.error(
              key,
              "a pygwb file does not record its alpha, reference_frequency or hubble; give '"
                  + needed
                  + "' beside it");
        }
      }
      double[] grid =
          section.has("frequencies")
              ? section.frequencies("frequencies", 3, "[first, last, step]")
              : null;
      all =
          CrossSpectrumFile.pygwb(
              path,
              new CrossSpectrumFile.Weighting(
                  section.number("alpha"),
                  section.positive("reference_frequency", Unit.HERTZ),
                  grid),
              section.reading.notes::add);
    } else {
      all = CrossSpectrumFile.table(path, section.reading.notes::add);
    }
    double[] band = section.has("band") ? band() : new double[] {0, Double.POSITIVE_INFINITY};
    FrequencyRows rows =
        kept(
            key,
            all.keep(
                i -> all.hz()[i] >= band[0] && all.hz()[i] <= band[1],
                "outside the band",
                section.reading.notes::add));
    warnOfGaps(signal, rows.hz()[0], rows.hz()[rows.size() - 1]);
    CrossSpectrum design =
        new CrossSpectrum(
            signal,
            rows.hz(),
            rows.columns().get(2),
            section.positive("hubble", Unit.NONE, hubble),
            calibrationError());
    return new DataSet(
        design, file == null ? null : design.observe(rows.columns().get(1)), noiseFree, null);
  }

  /** A cross-spectrum simulated with the σ that a detector would give. */
  private DataSet forecastSpectrum(Signal signal) {
    DataSet.Survey survey = segmentedSurvey(false);
    Segments segments = Objects.requireNonNull(survey.segments());
    double[] sigma =
        CrossSpectrum.sigmaOf(
            signal, survey.instrument().detector(), segments, survey.durationSeconds());
    return new DataSet(
        new CrossSpectrum(
            signal,
            segments.centresHz(),
            sigma,
            signal.cosmology().hubbleKmPerSecondPerMpc(),
            calibrationError()),
        null,
        noiseFree,
        survey);
  }

  private double calibrationError() {
    double error = section.number("calibration_error", 0);
    if (!(error >= 0 && error < 1)) {
      throw section.error("calibration_error", "it is a fraction from 0 to below 1, such as 0.148");
    }
    return error;
  }

  private FrequencyRows kept(String key, FrequencyRows rows) {
    section.keep(key, InputFile.of(rows.path(), rows.columns()));
    return rows;
  }
}
