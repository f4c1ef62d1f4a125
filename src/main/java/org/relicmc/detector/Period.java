package org.relicmc.detector;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A part of an observation, in seconds since the data start.
 *
 * @param observedSeconds the time within it that counts
 */
public record Period(double startSeconds, double endSeconds, double observedSeconds) {
  /** An observation with no gaps, in so many equal parts. */
  public static List<Period> dividing(double durationSeconds, int count) {
    double each = durationSeconds / count;
    return IntStream.range(0, count)
        .mapToObj(p -> new Period(p * each, (p + 1) * each, each))
        .toList();
  }

  /** The mean over it of cos(ω t + phase), for ω in radians a second. */
  double meanCosine(double omega, double phase) {
    double half = omega * (endSeconds - startSeconds) / 2;
    return Math.cos(omega * startSeconds + half + phase) * (half == 0 ? 1 : Math.sin(half) / half);
  }
}
