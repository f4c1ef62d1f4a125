package org.relicmc.data;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.input.Options;
import org.relicmc.input.SeriesSource;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Outputs;
import org.relicmc.series.Reduction;
import org.relicmc.series.SeriesChecks;
import org.relicmc.series.SeriesKeys;
import org.relicmc.series.Synthesiser;
import org.relicmc.series.Timeline;
import org.relicmc.signal.Signal;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * A data set's place in the time domain.
 *
 * @param reduction what was measured, if its data were read from a series
 * @param leftOut the frequencies that are not used
 */
public record Series(
    SeriesKeys keys, Outputs outputs, Optional<Reduction> reduction, List<Band> leftOut) {
  /** Of data that are not read from one. */
  public static Series unread(SeriesKeys keys, Outputs outputs) {
    return new Series(keys, outputs, Optional.empty(), List.of());
  }

  /** Of data that were, with a note of the time that counts and any warnings. */
  public static Series read(
      SeriesKeys keys,
      Reduction reduction,
      List<Band> leftOut,
      Observation data,
      Instrument instrument,
      DataKind.Setting setting) {
    SeriesSource source = keys.source().orElseThrow();
    Options options = keys.options();
    double span = reduction.blocks().timeline().spanSeconds();
    if (Math.abs(options.optionalPositive("duration", Unit.SECONDS).orElse(span) / span - 1)
        > 0.01) {
      throw options.error(
          "duration",
          "the series gives the duration, %s s; leave this key out, or use 'exclude_times' for a part"
              .formatted(Numbers.brief(span)));
    }
    source.note(reduction.account());
    source
        .used()
        .accept(
            Stream.concat(
                    data.table().names().stream().map(data.table()::column),
                    Stream.of(reduction.blocks().periodSeconds()))
                .toList());
    Series series = new Series(keys, reduction.outputs(), Optional.of(reduction), leftOut);
    boolean injected = !Double.isNaN(Vectors.sum(setting.injection()));
    SeriesChecks.of(
            reduction,
            series.expected(
                instrument,
                injected ? setting.signal() : setting.signal().none(),
                setting.injection()))
        .forEach(warning -> options.warn(source.name() + ": " + warning));
    return series;
  }

  /** The power that a sky and the noise give each output in each cell of its reduction. */
  public List<double[]> expected(Instrument instrument, Signal sky, double[] values) {
    BinGrid grid = reduction.orElseThrow().cells().grid();
    return outputs
        .power(
            grid.hz(),
            strainPower(sky, values, grid.hz()),
            part -> noiseFactor(instrument, part, values))
        .stream()
        .map(grid::mean)
        .toList();
  }

  /** A spectrum that fails, as a user's may outside the band, counts as zero. */
  private static double[] strainPower(Signal sky, double[] values, double[] hz) {
    double[] omega = sky.omega(values, hz);
    return Vectors.of(
        hz.length, i -> omega[i] > 0 ? omega[i] * sky.cosmology().strainPowerPerOmega(hz[i]) : 0);
  }

  private static double noiseFactor(Instrument instrument, int part, double[] values) {
    double factor = instrument.noiseFactor(part, values);
    return Double.isNaN(factor) ? 1 : factor;
  }

  /** A series that is being drawn, with its time as the first column. */
  public record Draw(
      List<String> names, long rows, double intervalSeconds, Supplier<double[][]> pieces) {}

  /**
   * Draws a series with no gaps. Unless something gives its interval, that is the roundest one that
   * holds the band with a fifth to spare.
   */
  public Draw draw(
      DataSet.Survey survey, Signal sky, double[] values, UniformRandomProvider random) {
    Optional<Timeline> timeline = reduction.map(own -> own.blocks().timeline());
    double longest = 0.4 / survey.band().highHz();
    double decade = Double.parseDouble("1e" + Numbers.decade(longest));
    double interval =
        timeline
            .map(Timeline::intervalSeconds)
            .orElse(
                keys.intervalSeconds()
                    .orElse(decade * (longest >= 5 * decade ? 5 : longest >= 2 * decade ? 2 : 1)));
    long rows =
        Math.round(timeline.map(Timeline::spanSeconds).orElse(survey.durationSeconds()) / interval);
    if (rows > Limits.SERIES_ROWS) {
      throw keys.options()
          .error(
              "duration",
              "at %s s between samples, the series would pass the limit of %s rows"
                  .formatted(Numbers.brief(interval), Limits.SERIES_ROWS));
    }
    Segments segments = survey.segments();
    Synthesiser synthesiser =
        new Synthesiser(
            keys,
            outputs,
            survey.band(),
            segments == null ? survey.band().lowHz() : Vectors.min(segments.widthsHz()),
            interval,
            new Synthesiser.Sky(
                hz -> strainPower(sky, values, hz),
                part -> noiseFactor(survey.instrument(), part, values)),
            random);
    double start = timeline.map(Timeline::startSeconds).orElse(0.0);
    AtomicLong done = new AtomicLong();
    return new Draw(
        Stream.concat(Stream.of("t"), outputs.names().stream()).toList(),
        rows,
        interval,
        () -> {
          double[][] piece = synthesiser.get();
          long first = done.getAndAdd(piece[0].length);
          return Stream.concat(
                  Stream.of(
                      Vectors.of(piece[0].length, i -> start + interval * (double) (first + i))),
                  Arrays.stream(piece))
              .toArray(double[][]::new);
        });
  }
}
