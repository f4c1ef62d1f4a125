package org.relicmc.data;

import java.util.Optional;
import org.relicmc.detector.Detector;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.Band;

/**
 * A detector that observes a band for a time.
 *
 * @param instrument as it is fitted
 * @param segments empty for data that do not resolve frequency
 * @param series empty for a kind of data that no time series gives
 */
public record Survey(
    Instrument instrument,
    Band band,
    double durationSeconds,
    Optional<Segments> segments,
    Optional<Series> series) {
  public Survey(Instrument instrument, Band band, double durationSeconds) {
    this(instrument, band, durationSeconds, Optional.empty(), Optional.empty());
  }

  public Detector detector() {
    return instrument.detector();
  }

  public Survey in(Segments others) {
    return new Survey(instrument, band, durationSeconds, Optional.of(others), series);
  }

  public Survey with(Series other) {
    return new Survey(instrument, band, durationSeconds, segments, Optional.of(other));
  }
}
