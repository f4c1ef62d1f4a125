package org.relicmc.data;

import java.util.Optional;
import org.relicmc.detector.Detector;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.Band;

/** A fitted detector that observes a band for a time, in any segments and with any time series. */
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
