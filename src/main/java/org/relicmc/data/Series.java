package org.relicmc.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.relicmc.detector.Period;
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
import org.relicmc.signal.Sky;
import org.relicmc.support.Numbers;

/** A data set in the time domain, with what was measured of it and the bands that are unused. */
public record Series(
    SeriesKeys keys, Outputs outputs, Optional<Reduction> reduction, List<Band> leftOut) {
  /** The time domain of data that are not read from a series. */
  public static Series unread(SeriesKeys keys, Outputs outputs) {
    return new Series(keys, outputs, Optional.empty(), List.of());
  }

  /** This series with what was measured of it. */
  public Series reducedTo(Reduction measured) {
    return new Series(keys, outputs, Optional.of(measured), leftOut);
  }

  /** Checks a series that was reduced to these data; notes the time that counts, and warns. */
  public void check(Observation data, Instrument instrument, Truth truth) {
    Reduction measured = reduction.orElseThrow();
    SeriesSource source = keys.source().orElseThrow();
    Options options = keys.options();
    double span = measured.blocks().timeline().spanSeconds();
    if (Math.abs(keys.durationSeconds().orElse(span) / span - 1) > 0.01) {
      throw options.error(
          "duration",
          "the series gives the duration, %s s; leave this key out, or use 'exclude_times' for a part"
              .formatted(Numbers.brief(span)));
    }
    source.note(measured.account());
    List<double[]> numbers = new ArrayList<>(data.numbers());
    numbers.add(measured.blocks().periodSeconds());
    source.used().accept(numbers);
    SeriesChecks.of(measured, expected(instrument, truth.orNoiseAlone()), seasonal(truth))
        .forEach(warning -> options.warn(source.name() + ": " + warning));
  }

  /** Whether a truth makes the power of its outputs change over the year. */
  boolean seasonal(Truth truth) {
    return outputs.detector().arms().isPresent()
        && truth.signal().parts().stream().anyMatch(part -> part.sky() != Sky.ISOTROPIC);
  }

  /** The power in 1/Hz that a truth gives each output in each cell of the reduction. */
  public List<double[]> expected(Instrument instrument, Truth truth) {
    BinGrid grid = reduction.orElseThrow().cells().grid();
    Period kept = new Period(reduction.orElseThrow().blocks().spans());
    List<double[]> powers = outputs.covariance(instrument, truth, grid.hz(), kept).powers();
    return powers.stream().map(grid::mean).toList();
  }
}
