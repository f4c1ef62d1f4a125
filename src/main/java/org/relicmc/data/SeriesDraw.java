package org.relicmc.data;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.detector.Period;
import org.relicmc.model.Model;
import org.relicmc.model.NoiseFactor;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Outputs;
import org.relicmc.series.SeriesKeys;
import org.relicmc.series.Synthesiser;
import org.relicmc.series.Timeline;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** A series that is being drawn, with its time as the first column. */
public record SeriesDraw(
    List<String> names, long rows, double intervalSeconds, Supplier<double[][]> pieces) {

  /**
   * Draws a series with no gaps. Unless something gives its interval, that is the roundest one that
   * holds the band with a fifth to spare.
   */
  public static SeriesDraw of(Survey survey, Truth truth, UniformRandomProvider random) {
    Series series = survey.series().orElseThrow();
    SeriesKeys keys = series.keys();
    Outputs outputs = series.outputs();
    if (series.seasonal(truth)) {
      throw keys.options()
          .error(
              "estimator",
              "a series is drawn with steady spectra, so no component of it can have a 'sky'; leave"
                  + " out --series for a table of periods");
    }
    Optional<Timeline> timeline = series.reduction().map(read -> read.blocks().timeline());
    Band band = survey.band();
    double longest = 0.4 / band.highHz();
    double decade = Double.parseDouble("1e" + Numbers.decade(longest));
    double roundest = decade * (longest >= 5 * decade ? 5 : longest >= 2 * decade ? 2 : 1);
    double interval =
        timeline.map(Timeline::intervalSeconds).orElse(keys.intervalSeconds().orElse(roundest));
    long rows =
        Math.round(timeline.map(Timeline::spanSeconds).orElse(survey.durationSeconds()) / interval);
    if (rows > Limits.SERIES_ROWS) {
      String cause = "at %s s between samples, the series would pass the limit of %s rows";
      throw keys.options()
          .error("duration", cause.formatted(Numbers.brief(interval), Limits.SERIES_ROWS));
    }

    double finestHz = survey.segments().map(s -> Vectors.min(s.widthsHz())).orElse(band.lowHz());
    Model model =
        truth.model().withFactors(one -> one.factors().stream().map(NoiseFactor::orOne).toList());
    Truth beyondBand = new Truth(model, truth.values());
    Synthesiser synthesiser =
        new Synthesiser(
            keys,
            outputs,
            band,
            finestHz,
            interval,
            hz ->
                outputs.covariance(
                    survey.instrument(), beyondBand, hz, new Period(0, interval * (double) rows)),
            random);
    double start = timeline.map(Timeline::startSeconds).orElse(0.0);
    AtomicLong done = new AtomicLong();
    List<String> names = Stream.concat(Stream.of("t"), outputs.drawnNames().stream()).toList();
    return new SeriesDraw(
        names, rows, interval, () -> timed(synthesiser.get(), start, interval, done));
  }

  /** A piece with its times in front, after the rows that are done, to which its rows are added. */
  private static double[][] timed(
      double[][] piece, double start, double interval, AtomicLong done) {
    long first = done.getAndAdd(piece[0].length);
    double[] times = Vectors.of(piece[0].length, i -> start + interval * (double) (first + i));
    return Stream.concat(Stream.of(times), Arrays.stream(piece)).toArray(double[][]::new);
  }
}
