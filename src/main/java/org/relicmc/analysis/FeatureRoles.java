package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Spectrum;

/**
 * Finds by trial what the parameters of a user's spectrum do to its sharpest features. A feature
 * shows as a bend: the second difference of Ω across its width. A parameter that can reverse the
 * bend moves the feature; one that scales it alike across two spans raises it; any other that
 * changes it widens it.
 */
final class FeatureRoles {
  private static final int MOST_POINTS = 1 << 16;
  private static final int DRAWS = 32;
  private static final int REFERENCES = 3;
  private static final int SHARES = 32;

  /**
   * The points of the grid in one width of the sharpest feature, and in the span that holds it
   * whole.
   */
  private static final int NEAR = 2;

  private static final int FAR = 8;

  /** Share of a parameter's range by which it is moved to see what it does. */
  private static final double NUDGE = 0.05;

  private final Signal signal;
  private final Bounds ranges;
  private final int[] free;
  private final Band band;
  private final int points;
  private final Signal.Evaluator evaluator;

  /**
   * A feature at one point of the grid, for some values, and how far a parameter must go to undo
   * it.
   */
  private record Sighting(double[] values, int at, double share) {}

  private FeatureRoles(Signal signal, Bounds ranges, int[] free, Band band, double logWidth) {
    this.signal = signal;
    this.ranges = ranges;
    this.free = free;
    this.band = band;
    this.points =
        (int)
            Math.max(
                8 * FAR,
                Math.min(MOST_POINTS, NEAR * Math.log(band.highHz() / band.lowHz()) / logWidth));
    this.evaluator = signal.at(band.grid(points));
  }

  /**
   * The features in a band of a signal of one component, whose free parameters are at these places.
   */
  static List<MovingFeature> of(Signal signal, Bounds ranges, int[] free, Band band) {
    Spectrum.Feature sharpest = signal.features(ranges, band).get(0);
    return sharpest.moves() && sharpest.logWidth() > 0
        ? new FeatureRoles(signal, ranges, free, band, sharpest.logWidth()).features()
        : List.of();
  }

  private List<MovingFeature> features() {
    List<double[]> references =
        ranges.spread(DRAWS).stream()
            .map(values -> Map.entry(values, sharpness(values)))
            .sorted(Comparator.comparingDouble(draw -> -draw.getValue()))
            .limit(REFERENCES)
            .map(draw -> sharpened(draw.getKey()))
            .toList();
    Map<Integer, Sighting> movers = new TreeMap<>();
    for (int place : free) {
      references.stream()
          .flatMap(values -> reversal(values, place).stream())
          .min(Comparator.comparingDouble(Sighting::share))
          .ifPresent(seen -> movers.put(place, seen));
    }
    int[] others = Arrays.stream(free).filter(place -> !movers.containsKey(place)).toArray();
    return movers.entrySet().stream()
        .map(mover -> describe(mover.getKey(), mover.getValue(), others))
        .toList();
  }

  private double[] omega(double[] values) {
    double[] omega = new double[points];
    evaluator.omega(values, omega);
    return omega;
  }

  private double[] moved(double[] values, int place, double share) {
    double[] moved = values.clone();
    moved[place] = ranges.between(place, share);
    return moved;
  }

  private static double bend(double[] omega, int i, int span) {
    return omega[i - span] - 2 * omega[i] + omega[i + span];
  }

  /** The bend over the greatest Ω nearby, so that the steep tail of a peak counts for little. */
  private static double contrast(double[] omega, int i) {
    if (i < FAR || i + FAR >= omega.length) {
      return 0;
    }
    double top = 1e-30;
    for (int j = i - FAR; j <= i + FAR; j++) {
      top = omega[j] > top ? omega[j] : top;
    }
    double contrast = bend(omega, i, NEAR) / top;
    return Double.isNaN(contrast) ? 0 : contrast;
  }

  private double[] sizes(double[] omega) {
    return Vectors.of(points, i -> Math.abs(contrast(omega, i)));
  }

  private double sharpness(double[] values) {
    return Vectors.max(sizes(omega(values)));
  }

  /** With each parameter at an end of its range, where that makes the feature much sharper. */
  private double[] sharpened(double[] start) {
    double[] best = start;
    double most = sharpness(start);
    for (int place : free) {
      for (int end = 0; end <= 1; end++) {
        double[] values = moved(best, place, end);
        double sharpness = sharpness(values);
        if (sharpness > 1.3 * most) {
          best = values;
          most = sharpness;
        }
      }
    }
    return best;
  }

  /** The least change of a parameter that reverses the bend at the core of some feature. */
  private Optional<Sighting> reversal(double[] values, int place) {
    double[] before = omega(values);
    double[] sizes = sizes(before);
    double least = Vectors.max(sizes) / 4;
    int[] cores =
        IntStream.range(FAR, points - FAR)
            .filter(
                i ->
                    sizes[i] > least
                        && IntStream.rangeClosed(i - FAR, i + FAR)
                            .allMatch(j -> sizes[j] <= sizes[i]))
            .toArray();
    double start = ranges.share(place, values[place]);
    for (double share = 0.05 / points; share < 0.5; share *= 1.6) {
      double[] after = omega(moved(values, place, start < 0.5 ? start + share : start - share));
      for (int i : cores) {
        if (contrast(after, i) / contrast(before, i) < -0.1) {
          return Optional.of(new Sighting(values, i, share));
        }
      }
    }
    return Optional.empty();
  }

  private MovingFeature describe(int position, Sighting seen, int[] others) {
    double[] before = omega(seen.values);
    int i = seen.at;
    int width = -1;
    int height = -1;
    double widest = 0.02;
    double highest = 0;
    for (int place : others) {
      double share = ranges.share(place, seen.values[place]);
      double[] after =
          omega(moved(seen.values, place, share < 0.5 ? share + NUDGE : share - NUDGE));
      double near = Math.log(bend(after, i, NEAR) / bend(before, i, NEAR));
      double far = Math.log(bend(after, i, FAR) / bend(before, i, FAR));
      double beside = Math.log(after[i - FAR] / before[i - FAR]);
      // Of two factors, the one that leaves the rest of the spectrum alone is the feature's own.
      double own = 1e-3 * Math.abs(near) + (Double.isFinite(beside) ? Math.abs(near - beside) : 0);
      if (Math.abs(near) > 0.01 && Math.abs(near - far) < 0.2 * Math.abs(near)) {
        height = own > highest ? place : height;
        highest = Math.max(highest, own);
      } else if (Math.abs(near) > widest) {
        width = place;
        widest = Math.abs(near);
      }
    }
    // A bend is reversed after a move of one or two widths.
    double cells = 2.5 / seen.share;
    return new MovingFeature(
        position,
        width < 0 ? List.of(new MovingFeature.Rung(Map.of(), cells)) : rungs(seen, width, cells),
        height < 0 ? Optional.empty() : strength(seen, height));
  }

  private double logWidth(double[] values) {
    return signal.features(new Bounds(values, values), band).get(0).logWidth();
  }

  /** Widths that differ by about threes, from the narrowest. */
  private List<MovingFeature.Rung> rungs(Sighting seen, int place, double cells) {
    TreeMap<Double, Double> byWidth = new TreeMap<>();
    for (double share : Vectors.linear(0, 1, SHARES / 2)) {
      double[] values = moved(seen.values, place, share);
      byWidth.putIfAbsent(logWidth(values), values[place]);
    }
    double own = logWidth(seen.values);
    List<MovingFeature.Rung> rungs = new ArrayList<>();
    double last = 0;
    for (Map.Entry<Double, Double> rung : byWidth.entrySet()) {
      if (rung.getKey() > 2.5 * last) {
        last = rung.getKey();
        rungs.add(
            new MovingFeature.Rung(
                Map.of(place, rung.getValue()), Double.isFinite(own) ? cells * own / last : cells));
      }
    }
    return rungs;
  }

  /** The feature's size along a parameter, if it grows steadily from one end to the other. */
  private Optional<MovingFeature.Strength> strength(Sighting seen, int place) {
    double[] bends =
        Vectors.of(
            SHARES + 1,
            k -> bend(omega(moved(seen.values, place, (double) k / SHARES)), seen.at, NEAR));
    double sign = Math.signum(bend(omega(seen.values), seen.at, NEAR));
    boolean rises = sign * bends[SHARES] > sign * bends[0];
    double[] sizes =
        Vectors.of(
            SHARES + 1,
            k -> sign * (rises ? bends[k] - bends[0] : bends[SHARES - k] - bends[SHARES]));
    if (!(sizes[SHARES] > 0)
        || !IntStream.range(0, SHARES)
            .allMatch(k -> sizes[k + 1] >= sizes[k] - 1e-9 * sizes[SHARES])) {
      return Optional.empty();
    }
    Arrays.parallelPrefix(sizes, Math::max);
    DoubleUnaryOperator value =
        size -> {
          int k = 0;
          while (k + 1 < SHARES && sizes[k + 1] < size) {
            k++;
          }
          double part =
              size <= sizes[k]
                  ? 0
                  : sizes[k] > 0
                      ? Math.log(size / sizes[k]) / Math.log(sizes[k + 1] / sizes[k])
                      : size / sizes[k + 1];
          double share = (k + Math.min(1, part)) / SHARES;
          return ranges.between(place, rises ? share : 1 - share);
        };
    return Optional.of(
        new MovingFeature.Strength(
            place, Math.max(sizes[1], 1e-30 * sizes[SHARES]), sizes[SHARES], value));
  }
}
