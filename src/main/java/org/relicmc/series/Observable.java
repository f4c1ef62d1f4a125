package org.relicmc.series;

import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.detector.Detector;
import org.relicmc.numerics.Band;
import org.relicmc.support.Keys;
import org.relicmc.support.Unit;

/**
 * What a time series holds. TDI is time-delay interferometry with equal arms, in fractional
 * frequency.
 */
public enum Observable {
  STRAIN,
  TDI_1,
  TDI_2;

  /** How much is left out on each side of a zero, as a fraction of the distance between zeros. */
  private static final double MARGIN = 0.03;

  /** The value of the run file's key 'series'. */
  public String key() {
    return Keys.of(this);
  }

  /** The observable's power spectral density over the strain's, at a frequency. */
  public double gain(Detector detector, double hz) {
    if (this == STRAIN) {
      return 1;
    }
    double arm = detector.tdiArmMetres().orElseThrow();
    double x = 2 * Math.PI * hz * arm / Unit.LIGHT_METRES_PER_SECOND;
    double sin = Math.sin(x);
    double first = 16 * x * x * sin * sin;
    return this == TDI_1 ? first : first * 16 * sin * sin * (1 - sin * sin);
  }

  /**
   * The ranges around the zeros of the gain that reach into a band. There leakage is all there is.
   */
  public List<Band> blindSpots(Detector detector, Band band) {
    if (this == STRAIN) {
      return List.of();
    }
    double arm = detector.tdiArmMetres().orElseThrow();
    double spacing = Unit.LIGHT_METRES_PER_SECOND / arm / (this == TDI_1 ? 2 : 4);
    return IntStream.rangeClosed(1, (int) (band.highHz() / spacing) + 1)
        .mapToObj(k -> new Band((k - MARGIN) * spacing, (k + MARGIN) * spacing))
        .filter(band::overlaps)
        .toList();
  }
}
