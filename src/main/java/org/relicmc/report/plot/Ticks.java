package org.relicmc.report.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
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

  /** The parts into which minor ticks divide each of those steps. */
  private static final int[] PARTS = {5, 3, 4, 5, 3, 4, 5, 3, 4};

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

  /** These ticks without the labels that overhang; null if any of the others would touch. */
  private @Nullable Ticks fitted(Scale scale, Room room) {
    List<Tick> kept = new ArrayList<>();
    double reached = Double.NEGATIVE_INFINITY;
    for (Tick tick : major) {
      double position = scale.fraction(tick.coordinate) * room.length;
      double half = room.halfExtent(tick.label);
      if (position < -1e-6 || position > room.length + 1e-6) {
        continue;
      } else if (position - half < reached + GAP) {
        return null;
      }
      reached = position + half;
      boolean inside = position - half >= -room.overhang && reached <= room.length + room.overhang;
      kept.add(inside ? tick : new Tick(tick.coordinate, ""));
    }
    return new Ticks(kept, minor, axisLabel);
  }

  private static Ticks decades(Scale scale, Room room) {
    int first = (int) Math.floor(scale.low() / Math.log(10));
    int last = (int) Math.ceil(scale.high() / Math.log(10));
    int each = last - first >= 60 ? 0 : last - first > 9 ? 1 : 9;
    double[] minor =
        Vectors.of((last - first + 1) * each, i -> decade(first + i / each, 1 + i % each));
    Ticks best = new Ticks(List.of(), minor, scale.label());
    for (int every = 1; best.major.isEmpty() && every <= last - first; every++) {
      Ticks ticks = best.powers(first, last, every, List.of(1)).fitted(scale, room);
      best = ticks != null && ticks.major.size() <= 12 ? ticks : best;
    }
    Ticks finer =
        best.labels() >= 2 ? null : best.powers(first, last, 1, List.of(1, 3)).fitted(scale, room);
    return finer != null && finer.labels() > best.labels() ? finer : best;
  }

  /** The axis coordinate of multiple × 10^power. */
  private static double decade(int power, int multiple) {
    return power * Math.log(10) + Math.log(multiple);
  }

  /** These ticks, with major ones at some multiples of every so many powers of ten. */
  private Ticks powers(int first, int last, int every, List<Integer> multiples) {
    List<Tick> ticks = new ArrayList<>();
    for (int k = Math.floorDiv(first, every) * every; k <= last; k += every) {
      for (int m : multiples) {
        String power = (m == 1 ? "" : m + "\\times ") + "10^{" + k + "}";
        boolean plain = multiples.size() > 1 && Math.abs(k) <= 2;
        ticks.add(new Tick(decade(k, m), plain ? Numbers.brief(m * Math.pow(10, k)) : power));
      }
    }
    return new Ticks(ticks, minor, axisLabel);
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
    String label = offset == 0 ? scale.label() : lessOffset(scale.label(), offset, coarse);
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
        List<Tick> major = new ArrayList<>();
        for (int n = 0; n < count; n++) {
          String text = Numbers.fixed((start + n) * step, decimals);
          major.add(new Tick(coordinate.applyAsDouble(n), text));
        }
        int parts = odd ? 4 : PARTS[choice];
        double[] minor =
            Vectors.of(parts * count, n -> coordinate.applyAsDouble((double) n / parts));
        Ticks candidate = new Ticks(major, minor, label).fitted(scale, room);
        // Enough labels come first, then round steps, then not too many.
        long labels = candidate == null ? 0 : candidate.labels();
        double roundness = odd ? -0.2 : multiple == 1 || multiple == 2 || multiple == 5 ? 0.6 : 0;
        double score =
            Math.min(labels, odd ? 2 : 3) + roundness - 0.02 * Math.abs(labels - room.length / 45);
        if (candidate != null && score > bestScore) {
          best = candidate;
          bestScore = score;
        }
      }
    }
    return best;
  }

  private static String lessOffset(String label, double offset, double precision) {
    int digits = Numbers.decade(offset) - Numbers.decade(precision) + 1;
    String size = ConstraintText.power(Numbers.significant(Math.abs(offset), digits));
    return "(" + label + (offset < 0 ? "+" : "-") + size + ")";
  }

  /** The width of the widest label. */
  double widest() {
    return major.stream().mapToDouble(t -> MathText.math(t.label, SIZE).width()).max().orElse(0);
  }
}
