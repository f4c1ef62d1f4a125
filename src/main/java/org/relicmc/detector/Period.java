package org.relicmc.detector;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A part of an observation.
 *
 * @param spans the times within it that count, in order
 */
public record Period(List<Span> spans) {
  /** A time with no gap, in seconds since the data start. */
  public record Span(double fromSeconds, double toSeconds) {
    double seconds() {
      return toSeconds - fromSeconds;
    }
  }

  /** A period with no gap. */
  public Period(double fromSeconds, double toSeconds) {
    this(List.of(new Span(fromSeconds, toSeconds)));
  }

  /** An observation with no gaps, in so many equal parts. */
  public static List<Period> dividing(double durationSeconds, int count) {
    double each = durationSeconds / count;
    return IntStream.range(0, count).mapToObj(p -> new Period(p * each, (p + 1) * each)).toList();
  }

  /** So many periods, among which some spans are dealt in order, in numbers as equal as can be. */
  public static List<Period> gathering(List<Span> spans, int count) {
    IntUnaryOperator first = p -> (int) (((long) p * spans.size() + count - 1) / count);
    return IntStream.range(0, count)
        .mapToObj(p -> new Period(spans.subList(first.applyAsInt(p), first.applyAsInt(p + 1))))
        .toList();
  }

  public double startSeconds() {
    return spans.get(0).fromSeconds;
  }

  public double endSeconds() {
    return spans.get(spans.size() - 1).toSeconds;
  }

  /** The time that counts, in seconds. */
  public double observedSeconds() {
    return spans.stream().mapToDouble(Span::seconds).sum();
  }

  /** The mean of cos(ω t + phase) over the time that counts, for ω > 0 in radians a second. */
  double meanCosine(double omega, double phase) {
    double sum = 0;
    double seconds = 0;
    for (Span span : spans) {
      double half = omega * span.seconds() / 2;
      sum += Math.cos(omega * span.fromSeconds + half + phase) * 2 * Math.sin(half) / omega;
      seconds += span.seconds();
    }
    return sum / seconds;
  }
}
