package org.relicmc.numerics;

import java.util.Arrays;

/**
 * A tabulated function of frequency, joined by power laws.
 *
 * @param source where it came from, for messages
 * @param frequencyHz strictly ascending and positive
 * @param value never negative
 */
public record Curve(String source, double[] frequencyHz, double[] value) {
  public Band band() {
    return Band.of(frequencyHz);
  }

  /**
   * The value at a frequency: 0 outside the table by more than a rounding, and linear next to a
   * zero.
   */
  public double at(double hz) {
    int found = Arrays.binarySearch(frequencyHz, hz);
    if (found >= 0) {
      return value[found];
    }
    int above = -found - 1;
    if (above == 0 || above == value.length) {
      int end = Math.max(0, above - 1);
      return Math.abs(hz / frequencyHz[end] - 1) <= 2 * Band.ROUNDING ? value[end] : 0;
    }
    double low = value[above - 1];
    double high = value[above];
    double lowHz = frequencyHz[above - 1];
    double t = Math.log(hz / lowHz) / Math.log(frequencyHz[above] / lowHz);
    return low > 0 && high > 0 ? low * Math.pow(high / low, t) : low + (high - low) * t;
  }

  /** The least step between two rows, in ln f. */
  public double finestLogStep() {
    return Vectors.min(
        Vectors.of(value.length - 1, i -> Math.log(frequencyHz[i + 1] / frequencyHz[i])));
  }
}
