package org.relicmc.estimator;

import org.relicmc.support.Vectors;

/**
 * Frequency segments of equal width.
 *
 * @param centresHz ascending, with gaps where a file has notches
 */
public record Segments(double[] centresHz, double widthHz) {
  /** The number of whole segments in a band. Rounding does not lose one that fits exactly. */
  public static double countIn(double lowHz, double highHz, double widthHz) {
    return Math.floor((highHz - lowHz) / widthHz * (1 + 1e-12));
  }

  public static Segments over(double lowHz, double highHz, double widthHz) {
    return new Segments(
        Vectors.of((int) countIn(lowHz, highHz, widthHz), i -> lowHz + (i + 0.5) * widthHz),
        widthHz);
  }

  public int size() {
    return centresHz.length;
  }
}
