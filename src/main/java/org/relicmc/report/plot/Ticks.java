package org.relicmc.report.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.ConstraintText;
import org.relicmc.report.typeset.MathText;
import org.relicmc.support.Numbers;

/**
 * The ticks of an axis. Labels are measured, and only a set that does not collide is used.
 *
 * @param axisLabel the scale's label, with any offset or power of ten that the ticks leave out
 */
record Ticks(List<Tick> major, double[] minor, String axisLabel) {
  static final double SIZE = 9;

  private static final double GAP = 3.5;
  private static final double[] STEPS = {1, 1.5, 2, 2.5, 3, 4, 5, 6, 8};

  /** A tick at an axis coordinate. Its label is empty where that would reach past the panel. */
  record Tick(double coordinate, String label) {}

  /**
   * The room that labels have.
   *
   * @param length of the axis, in points
   * @param overhang how far a label may reach past either end
   */
  record Room(double length, boolean horizontal, double overhang) {
    double halfExtent(String label) {
      return horizontal ? MathText.math(label, SIZE).width() / 2 : SIZE / 2;
    }
  }

  static Ticks of(Scale scale, Room room) {
    if (scale.logarithmic() && scale.high() - scale.low() > Math.log(12)) {
      return decades(scale, room);
    }
    double low = scale.value(scale.low());
    Ticks plain = even(scale, room, Math.abs(low) > 2e4 * (scale.value(scale.high()) - low));
    return plain.labels() >= 2 ? plain : even(scale, room, true);
  }

  private long labels() {
    return major.stream().filter(tick -> !tick.label.isEmpty()).count();
  }

  /** These ticks without the labels that overhang; nothing if any of the others would touch. */
  private Optional<Ticks> fitted(Scale scale, Room room) {
    List<Tick> kept = new ArrayList<>();
    double reached = Double.NEGATIVE_INFINITY;
    for (Tick tick : major) {
      double position = scale.share(tick.coordinate) * room.length;
      double half = room.halfExtent(tick.label);
      if (position < -1e-6 || position > room.length + 1e-6) {
        continue;
      } else if (position - half < reached + GAP) {
        return Optional.empty();
      }
      reached = position + half;
      kept.add(
          position - half >= -room.overhang && reached <= room.length + room.overhang
              ? tick
              : new Tick(tick.coordinate, ""));
    }
    return Optional.of(new Ticks(kept, minor, axisLabel));
  }

  private static Ticks decades(Scale scale, Room room) {
    int first = (int) Math.floor(scale.low() / Math.log(10));
    int last = (int) Math.ceil(scale.high() / Math.log(10));
    double[] minor =
        IntStream.rangeClosed(first, last)
            .boxed()
            .flatMapToDouble(
                k ->
                    IntStream.range(1, last - first > 9 ? 2 : 10)
                        .mapToDouble(m -> k * Math.log(10) + Math.log(m)))
            .filter(x -> last - first < 60)
            .toArray();
    Ticks best = new Ticks(List.of(), minor, scale.label());
    for (int every = 1; best.major.isEmpty() && every <= last - first; every++) {
      best =
          powers(scale, first, last, every, List.of(1), minor)
              .fitted(scale, room)
              .filter(ticks -> ticks.major.size() <= 12)
              .orElse(best);
    }
    Ticks whole = best;
    return best.labels() >= 2
        ? best
        : powers(scale, first, last, 1, List.of(1, 3), minor)
            .fitted(scale, room)
            .filter(ticks -> ticks.labels() > whole.labels())
            .orElse(best);
  }

  private static Ticks powers(
      Scale scale, int first, int last, int every, List<Integer> multiples, double[] minor) {
    List<Tick> major = new ArrayList<>();
    for (int k = Math.floorDiv(first, every) * every; k <= last; k += every) {
      for (int m : multiples) {
        String label =
            multiples.size() > 1 && Math.abs(k) <= 2
                ? Numbers.brief(m * Math.pow(10, k))
                : (m == 1 ? "" : m + "\\times ") + "10^{" + k + "}";
        major.add(new Tick(k * Math.log(10) + Math.log(m), label));
      }
    }
    return new Ticks(major, minor, scale.label());
  }

  /** Evenly spaced values. Taking a round offset from them makes long labels short. */
  private static Ticks even(Scale scale, Room room, boolean offsetWanted) {
    double low = scale.value(scale.low());
    double high = scale.value(scale.high());
    double span = high - low;
    double coarse = Math.pow(10, Numbers.decade(span) + 1);
    double offset = offsetWanted ? Math.rint(low / coarse) * coarse : 0;
    int size = Numbers.decade(Math.max(Math.abs(low - offset), Math.abs(high - offset)));
    int exponent = size >= 5 || size <= (offsetWanted ? -2 : -4) ? size : 0;
    double unit = Math.pow(10, exponent);
    String label =
        offset == 0
            ? scale.label()
            : "(" + scale.label() + (offset < 0 ? "+" : "-") + offsetText(offset, coarse) + ")";
    label += exponent == 0 ? "" : "\\,/\\,10^{" + exponent + "}";
    Ticks best = new Ticks(List.of(), new double[0], label);
    double bestScore = 0;
    for (int k = Numbers.decade(span / unit) - 1; k <= Numbers.decade(span / unit); k++) {
      for (int choice = 0; choice <= STEPS.length; choice++) {
        // The last choice is the odd numbers, for a panel that has room for only two labels.
        boolean odd = choice == STEPS.length;
        double multiple = odd ? 2 : STEPS[choice];
        double step = multiple * Math.pow(10, k);
        int decimals = Math.max(0, -k + (multiple % 1 > 0 ? 1 : 0));
        double start = Math.floor((low - offset) / unit / step) - (odd ? 0.5 : 0);
        int count = (int) (span / unit / step) + 3;
        if (count > 12) {
          continue;
        }
        DoubleUnaryOperator coordinate = n -> scale.coordinate(offset + (start + n) * step * unit);
        List<Tick> major =
            IntStream.range(0, count)
                .mapToObj(
                    n ->
                        new Tick(
                            coordinate.applyAsDouble(n),
                            Numbers.fixed((start + n) * step, decimals)))
                .toList();
        double parts =
            multiple == 1 || multiple == 2.5
                ? 5
                : multiple == 2 || multiple == 8
                    ? 4
                    : multiple == 6 || multiple == 1.5 ? 3 : multiple;
        Optional<Ticks> candidate =
            new Ticks(
                    major,
                    Vectors.of(((int) parts) * count, n -> coordinate.applyAsDouble(n / parts)),
                    label)
                .fitted(scale, room);
        // Enough labels come first, then round steps, then not too many.
        double score =
            candidate
                .map(
                    t ->
                        Math.min(t.labels(), odd ? 2 : 3)
                            + (odd
                                ? -0.2
                                : multiple == 1 || multiple == 2 || multiple == 5 ? 0.6 : 0)
                            - 0.02 * Math.abs(t.labels() - room.length / 45))
                .orElse(0.0);
        if (score > bestScore) {
          best = candidate.orElseThrow();
          bestScore = score;
        }
      }
    }
    return best;
  }

  private static String offsetText(double offset, double precision) {
    return ConstraintText.power(
        Numbers.significant(
            Math.abs(offset), Numbers.decade(offset) - Numbers.decade(precision) + 1));
  }

  /** The width of the widest label. */
  double widest() {
    return major.stream()
        .mapToDouble(tick -> MathText.math(tick.label, SIZE).width())
        .max()
        .orElse(0);
  }
}
