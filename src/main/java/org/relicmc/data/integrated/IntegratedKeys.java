package org.relicmc.data.integrated;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.Instrument;
import org.relicmc.detector.Detector;
import org.relicmc.input.Options;
import org.relicmc.input.ParameterValues;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.FrequencyGrid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** Reads a data set of {@code estimator: integrated}. */
public final class IntegratedKeys {
  public static final DataKind KIND =
      new DataKind(
          "integrated",
          Set.of("detector", "duration", "periods", "band", "filter"),
          keys -> {
            Instrument instrument = keys.instrument(true);
            return setting -> read(keys, instrument, setting);
          });

  private IntegratedKeys() {}

  private static DataSet read(DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    IntegratedFile stored = keys.file().map(IntegratedFile::read).orElse(null);
    double[] durations = durations(keys, stored);
    Detector detector = instrument.detector();
    Band band = keys.band(detector.knownBand());

    if (Vectors.mean(durations) * band.highHz() < 1) {
      keys.options()
          .warn(
              "a period of %s s is shorter than one cycle of any frequency in the band; a bare duration is seconds"
                  .formatted(Numbers.brief(Vectors.mean(durations))));
    }
    FrequencyGrid grid =
        FrequencyGrid.over(
            band,
            Math.min(0.05, keys.finestLogStep(setting, band)),
            detector.smoothOverHz(),
            detector.breaksHz());
    Integrated design =
        Integrated.of(
            setting.signal(), instrument, grid, durations, filter(keys.options(), setting));
    DataSet.Survey survey = new DataSet.Survey(instrument, band, Vectors.sum(durations), null);
    try {
      return new DataSet(
          design, stored == null ? null : design.observe(stored.c()), keys.noiseFree(), survey);
    } catch (InputException e) {
      throw keys.options().error("filter", String.valueOf(e.getMessage()));
    }
  }

  /** The length of each period. A file has its own, and the run's must then agree with them. */
  private static double[] durations(DataKeys keys, @Nullable IntegratedFile stored) {
    Options options = keys.options();
    if (stored == null) {
      double duration = options.positive("duration", Unit.SECONDS);
      int periods = (int) options.whole("periods", keys.noiseFree() ? 2 : 1, Limits.PERIODS);
      return Vectors.filled(periods, duration / periods);
    }
    String file = keys.file().orElseThrow().name();
    double total = Vectors.sum(stored.durationsSeconds());
    if (options.whole("periods", 1, Limits.PERIODS, stored.c().length) != stored.c().length) {
      throw options.error("periods", file + " has " + stored.c().length + " rows");
    } else if (Math.abs(options.positive("duration", Unit.SECONDS, total) / total - 1) > 1e-3) {
      throw options.error(
          "duration",
          "the durations in %s add up to %s s; leave the key out to use that"
              .formatted(file, Numbers.exact(total)));
    }
    return stored.durationsSeconds();
  }

  private static Integrated.Filter filter(Options options, DataKind.Setting setting) {
    if (options.isMap("filter")) {
      return new Integrated.Filter(
          ParameterValues.read(
              options.optionalSection("filter"), setting.parameters(), setting.injection()),
          false,
          false);
    }
    boolean tracking =
        options.choice("filter", List.of("fixed", "tracking"), "fixed").equals("tracking");
    if (tracking) {
      options.warn(
          "filter: tracking is the paper's likelihood, in which the filter follows the parameters."
              + " It measures the filter and not the sky: its errors are far too small, and it"
              + " finds the filter's signal even in pure noise");
    }
    return new Integrated.Filter(setting.injection(), true, tracking);
  }
}
