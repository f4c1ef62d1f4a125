package org.relicmc.data.integrated;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.data.Series;
import org.relicmc.data.Survey;
import org.relicmc.inference.prior.Values;
import org.relicmc.input.Options;
import org.relicmc.input.ParameterValues;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.FrequencyGrid;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Cells;
import org.relicmc.series.Outputs;
import org.relicmc.series.SeriesKeys;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** Reads a data set of {@code estimator: integrated}. */
public final class IntegratedKeys {
  private static final Set<String> KEYS =
      DataKind.withSeries("detector duration periods band filter");
  public static final DataKind KIND = new DataKind("integrated", KEYS, IntegratedKeys::start);

  private final DataKeys keys;
  private final Instrument instrument;
  private final DataKind.Setting setting;
  private final Series series;
  private final Band band;
  private final List<Band> pieces;
  private final Integrated.Filter filter;

  private IntegratedKeys(DataKeys keys, Instrument instrument, DataKind.Setting setting) {
    this.keys = keys;
    this.instrument = instrument;
    this.setting = setting;
    Outputs outputs = Outputs.ofPair(instrument.detector());
    SeriesKeys given = keys.series(outputs);
    band = keys.band(instrument.detector().knownBand());
    List<Band> leftOut =
        given.source().isPresent() ? given.leftOut(band) : SeriesKeys.excluded(keys.options());
    series = new Series(given, outputs, Optional.empty(), leftOut);
    pieces = band.without(leftOut);
    keys.options().require(!pieces.isEmpty(), "band", "all of it is left out");
    filter = filter(keys.options(), setting);
  }

  private static DataKind.Unfinished start(DataKeys keys) {
    Instrument instrument = keys.instrument(true);
    return setting -> new IntegratedKeys(keys, instrument, setting).read();
  }

  private Supplier<DataSet> read() {
    if (series.keys().source().isPresent()) {
      int periods = keys.periods();
      return () -> reduced(periods);
    }
    IntegratedFile stored = keys.file().map(IntegratedFile::read).orElse(null);
    double[] durations = durations(keys, stored);
    if (Vectors.mean(durations) * band.highHz() < 1) {
      keys.options()
          .warn(
              "a period of %s s is shorter than one cycle of any frequency in the band; a bare duration is seconds"
                  .formatted(Numbers.brief(Vectors.mean(durations))));
    }
    return () -> dataSet(series, durations, stored);
  }

  private double logStep() {
    return Math.min(0.05, keys.finestLogStep(setting, band));
  }

  private DataSet reduced(int periods) {
    Instrument assumed = filter.assumed().model().counterpart(instrument);
    Cells cells = IntegratedSeries.cells(assumed.detector(), pieces, logStep());
    IntegratedSeries reduced =
        IntegratedSeries.of(series.keys(), assumed, cells, periods, filter.assumed());
    Series read = series.reducedTo(reduced.reduction());
    DataSet set = dataSet(read, reduced.data().durationsSeconds(), reduced.data());
    read.check(set.stored().orElseThrow(), instrument, setting.truth());
    return set;
  }

  private DataSet dataSet(Series read, double[] durations, @Nullable IntegratedFile stored) {
    Integrated design =
        new Integrated(
            instrument, step -> grid(pieces, instrument, step), logStep(), durations, filter);
    if (stored != null && !filter.tracking()) {
      try {
        design.fixedFilter(setting.model());
      } catch (InputException e) {
        throw keys.options().error("filter", String.valueOf(e.getMessage()));
      }
    }
    Optional<Observation> data = Optional.ofNullable(stored).map(file -> design.observe(file.c()));
    Survey survey = new Survey(instrument, band, Vectors.sum(durations)).with(read);
    return new DataSet(design, keys.source(data), Optional.of(survey));
  }

  private static FrequencyGrid grid(List<Band> pieces, Instrument instrument, double logStep) {
    double smoothHz = instrument.detector().smoothOverHz();
    List<FrequencyGrid> grids = new ArrayList<>();
    for (Band piece : pieces) {
      grids.add(FrequencyGrid.over(piece, logStep, smoothHz, instrument.breaksHz()));
    }
    return FrequencyGrid.joined(grids);
  }

  /** The length of each period. A file gives them, and the run's must then agree with them. */
  private static double[] durations(DataKeys keys, @Nullable IntegratedFile stored) {
    Options options = keys.options();
    if (stored == null) {
      double duration = options.positive("duration", Unit.SECONDS);
      int periods = (int) options.whole("periods", keys.noiseFree() ? 2 : 1, Limits.PERIODS);
      return Vectors.filled(periods, duration / periods);
    }
    String file = keys.file().orElseThrow().name();
    double total = Vectors.sum(stored.durationsSeconds());
    int rows = stored.c().length;
    long periods = options.whole("periods", 1, Limits.PERIODS, rows);
    options.require(periods == rows, "periods", file + " has " + rows + " rows");
    if (Math.abs(options.positive("duration", Unit.SECONDS, total) / total - 1) > 1e-3) {
      String cause = "the durations in %s add up to %s s; leave the key out to use that";
      throw options.error("duration", cause.formatted(file, Numbers.exact(total)));
    }
    return stored.durationsSeconds();
  }

  private static Integrated.Filter filter(Options options, DataKind.Setting setting) {
    if (options.isMap("filter")) {
      Model model = setting.model();
      Values given = ParameterValues.read(options.optionalSection("filter"), model.parameters());
      // A truth of another model has no value for a parameter of the fit alone.
      Values defaults = Values.of(model.names(), i -> model.parameters().get(i).fallback());
      Truth assumed =
          new Truth(model, defaults.with(setting.fixed()).with(setting.truth().values()));
      return new Integrated.Filter(assumed.with(given), false, false);
    }
    boolean tracking =
        options.choice("filter", List.of("fixed", "tracking"), "fixed").equals("tracking");
    if (tracking) {
      options.warn(
          "filter: tracking is the paper's likelihood, in which the filter follows the parameters."
              + " It measures the filter and not the sky: its errors are far too small, and it"
              + " finds the filter's signal even in pure noise");
    }
    return new Integrated.Filter(setting.truth(), true, tracking);
  }
}
