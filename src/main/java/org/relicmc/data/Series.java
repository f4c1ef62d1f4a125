package org.relicmc.data;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.relicmc.input.Options;
import org.relicmc.input.SeriesSource;
import org.relicmc.model.Instrument;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.BinGrid;
import org.relicmc.series.Outputs;
import org.relicmc.series.Reduction;
import org.relicmc.series.SeriesChecks;
import org.relicmc.series.SeriesKeys;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * A data set in the time domain.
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
      Truth truth) {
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
            Stream.concat(data.numbers().stream(), Stream.of(reduction.blocks().periodSeconds()))
                .toList());
    Series series = new Series(keys, reduction.outputs(), Optional.of(reduction), leftOut);

    SeriesChecks.of(reduction, series.expected(instrument, truth.orNoiseAlone()))
        .forEach(warning -> options.warn(source.name() + ": " + warning));
    return series;
  }

  /**
   * The power that a truth's sky and noise give each output in each cell of the reduction, in 1/Hz.
   */
  public List<double[]> expected(Instrument instrument, Truth truth) {
    BinGrid grid = reduction.orElseThrow().cells().grid();
    return outputs.crossSpectra(instrument, truth, grid.hz()).powers().stream()
        .map(grid::mean)
        .toList();
  }
}
