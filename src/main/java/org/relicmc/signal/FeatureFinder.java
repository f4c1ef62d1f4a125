package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.PointKey;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Spectrum.Feature;
import org.relicmc.signal.Spectrum.Role;

/**
 * Measures what a spectrum does not declare of its features, on a grid in ln f. It draws values
 * within the bounds, and pushes each parameter of the sharpest draws to whichever end sharpens
 * them.
 *
 * <p>A feature shows as a bend: the second difference of Ω across its width. A parameter that can
 * reverse the bend moves the feature; one that scales it alike across two spans raises it; any
 * other that changes it widens it.
 */
public final class FeatureFinder {
  private static final double FINEST_STEP = 4e-4;
  private static final int MOST_POINTS = 1 << 16;
  private static final int DRAWS = 32;
  private static final int MOST_REMEMBERED = 64;

  /** The points in one width of the sharpest feature, and in the span that holds it whole. */
  private static final int NEAR = 2;

  private static final int FAR = 8;

  /** The fraction of a parameter's range by which it is moved to see what it does. */
  private static final double NUDGE = 0.05;

  private final Map<PointKey, Feature> remembered = new ConcurrentHashMap<>();

  FeatureFinder() {}

  /** The width of a spectrum's sharpest feature for values within bounds, and whether it moves. */
  Feature sharpest(Spectrum spectrum, Bounds bounds, Band band) {
    if (remembered.size() > MOST_REMEMBERED) {
      remembered.clear();
    }
    double[] key =
        Stream.of(bounds.lower(), bounds.upper(), new double[] {band.lowHz(), band.highHz()})
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return remembered.computeIfAbsent(
        new PointKey(key),
        unused -> new Scan(SignalPart.of(spectrum), bounds, band, FINEST_STEP, 2).feature());
  }

  /** One feature for each parameter that moves a component's sharpest features, of this width. */
  static List<Feature> moving(SignalPart part, Bounds bounds, Band band, double logWidth) {
    return new Scan(part, bounds, band, logWidth / NEAR, 8 * FAR).movingFeatures(logWidth);
  }

  /** Values, with a measure of their spectrum that is smaller where it is sharper. */
  private record Draw(double[] values, double width) {}

  /** A bend at a point of the grid, which a parameter reverses over a fraction of its range. */
  private record Reversal(double[] values, int point, double fraction) {}

  /** One component on one grid. */
  private static final class Scan {
    private final SignalPart part;
    private final Bounds bounds;
    private final Band band;
    private final int[] free;
    private final int points;
    private final double step;
    private final PartEvaluator evaluator;

    Scan(SignalPart part, Bounds bounds, Band band, double wantedStep, int leastPoints) {
      double span = Math.log(band.highHz() / band.lowHz());
      this.part = part;
      this.bounds = bounds;
      this.band = band;
      this.free =
          Arrays.stream(part.binding().inputs())
              .filter(i -> bounds.lower()[i] < bounds.upper()[i])
              .sorted()
              .toArray();
      this.points = (int) Math.max(leastPoints, Math.min(MOST_POINTS, 2 + span / wantedStep));
      this.step = span / (points - 1);
      this.evaluator = new PartEvaluator(part, band.grid(points));
    }

    /** Values across the bounds, or the only ones that they hold, announced as one batch. */
    private List<double[]> draws() {
      List<double[]> draws = bounds.spread(free.length == 0 ? 1 : DRAWS);
      evaluator.expect(draws);
      return draws;
    }

    private double[] omega(double[] values) {
      return evaluator.omega(values).clone();
    }

    private LogSpectrum shape(double[] values) {
      return LogSpectrum.of(omega(values), step);
    }

    /** The values with one at a fraction of its range. */
    private double[] with(double[] values, int index, double fraction) {
      double[] moved = values.clone();
      moved[index] = fraction == 1 ? bounds.upper()[index] : bounds.between(index, fraction);
      return moved;
    }

    /** Ω with one value moved towards the middle of its range, by a fraction of that. */
    private double[] nudged(double[] values, int index, double fraction) {
      double start = bounds.fraction(index, values[index]);
      return omega(with(values, index, start < 0.5 ? start + fraction : start - fraction));
    }

    /** The draws of least width, each with its values at the ends that make it much less. */
    private List<Draw> sharpest(int count, ToDoubleFunction<double[]> width) {
      Function<double[], Draw> measure = values -> new Draw(values, width.applyAsDouble(values));
      List<Draw> sharpest = new ArrayList<>();
      for (Draw draw :
          draws().stream()
              .map(measure)
              .sorted(Comparator.comparingDouble(Draw::width))
              .limit(count)
              .toList()) {
        Draw best = draw;
        for (int k = 0; k < 2 * free.length; k++) {
          Draw atEnd = measure.apply(with(best.values, free[k / 2], k % 2));
          best = atEnd.width < 0.8 * best.width ? atEnd : best;
        }
        sharpest.add(best);
      }
      return sharpest;
    }

    Feature feature() {
      double width = sharpest(1, values -> shape(values).width()).get(0).width;
      if (Double.isInfinite(width)) {
        return Feature.NONE;
      }
      List<double[]> draws = draws();
      LogSpectrum first = shape(draws.get(0));
      return new Feature(
          width, draws.stream().skip(1).map(this::shape).anyMatch(first::differsInShape));
    }

    List<Feature> movingFeatures(double logWidth) {
      List<Draw> sharpest = sharpest(3, values -> 1 / Vectors.max(contrasts(omega(values))));
      Map<Integer, Reversal> positions = new TreeMap<>();
      for (int index : free) {
        sharpest.stream()
            .flatMap(draw -> reversal(draw.values, index).stream())
            .min(Comparator.comparingDouble(Reversal::fraction))
            .ifPresent(reversal -> positions.put(index, reversal));
      }
      int[] others = Arrays.stream(free).filter(index -> !positions.containsKey(index)).toArray();
      return positions.entrySet().stream()
          .map(one -> describe(one.getKey(), one.getValue(), others, logWidth))
          .toList();
    }

    private static double bend(double[] omega, int i, int span) {
      return omega[i - span] - 2 * omega[i] + omega[i + span];
    }

    /** The bend over the greatest Ω nearby, so that the steep tail of a peak counts for little. */
    private static double contrast(double[] omega, int i) {
      double top = LogSpectrum.NEGLIGIBLE;
      for (int j = i - FAR; j <= i + FAR; j++) {
        top = omega[j] > top ? omega[j] : top;
      }
      double contrast = bend(omega, i, NEAR) / top;
      return Double.isNaN(contrast) ? 0 : contrast;
    }

    private double[] contrasts(double[] omega) {
      return Vectors.of(
          points, i -> i < FAR || i + FAR >= points ? 0 : Math.abs(contrast(omega, i)));
    }

    /** The least change of a parameter that reverses the bend at the core of some feature. */
    private Optional<Reversal> reversal(double[] values, int index) {
      double[] before = omega(values);
      double[] sizes = contrasts(before);
      double least = Vectors.max(sizes) / 4;
      int[] cores =
          IntStream.range(FAR, points - FAR)
              .filter(i -> sizes[i] > least)
              .filter(
                  i -> IntStream.rangeClosed(i - FAR, i + FAR).allMatch(j -> sizes[j] <= sizes[i]))
              .toArray();
      for (double fraction = 0.05 / points; fraction < 0.5; fraction *= 1.6) {
        double[] after = nudged(values, index, fraction);
        for (int i : cores) {
          if (contrast(after, i) / contrast(before, i) < -0.1) {
            return Optional.of(new Reversal(values, i, fraction));
          }
        }
      }
      return Optional.empty();
    }

    /** The feature that a parameter moves, with those of the others that widen and raise it. */
    private Feature describe(int position, Reversal seen, int[] others, double logWidth) {
      double[] before = omega(seen.values);
      int i = seen.point;
      OptionalInt widens = OptionalInt.empty();
      OptionalInt raises = OptionalInt.empty();
      double widest = 0.02;
      double highest = 0;
      for (int index : others) {
        double[] after = nudged(seen.values, index, NUDGE);
        double near = Math.log(bend(after, i, NEAR) / bend(before, i, NEAR));
        double far = Math.log(bend(after, i, FAR) / bend(before, i, FAR));
        double beside = Math.log(after[i - FAR] / before[i - FAR]);
        // Of two factors, the feature's is the one that leaves the rest of the spectrum alone.
        double alone =
            1e-3 * Math.abs(near) + (Double.isFinite(beside) ? Math.abs(near - beside) : 0);
        if (Math.abs(near) > 0.01 && Math.abs(near - far) < 0.2 * Math.abs(near)) {
          raises = alone > highest ? OptionalInt.of(index) : raises;
          highest = Math.max(highest, alone);
        } else if (Math.abs(near) > widest) {
          widens = OptionalInt.of(index);
          widest = Math.abs(near);
        }
      }
      Optional<Role> width = widens.stream().mapToObj(index -> widthRole(seen, index)).findAny();
      // A bend is reversed after a move of one or two widths, of the draw in which it was seen.
      double seenWidth =
          logWidth * Math.exp(width.map(role -> role.logGrowth(seen.values)).orElse(0.0));
      return new Feature(
          logWidth,
          true,
          Optional.of(role(position, 2.5 * seenWidth / seen.fraction)),
          width,
          raises.stream().mapToObj(index -> amplitudeRole(seen, index)).findAny());
    }

    /** The role of a parameter across whose range the logarithm of a property changes so much. */
    private Role role(int index, double change) {
      return change < 0
          ? new Role(index, bounds.upper()[index], bounds.lower()[index], -change)
          : new Role(index, bounds.lower()[index], bounds.upper()[index], change);
    }

    /** Takes the slope of ln width between the farthest two values at which a feature shows. */
    private Role widthRole(Reversal seen, int index) {
      double[] logs = new double[9];
      for (int k = 0; k < logs.length; k++) {
        double[] values = with(seen.values, index, k / 8.0);
        logs[k] = Math.log(part.sharpest(new Bounds(values, values), band).logWidth());
      }
      int[] shown = IntStream.range(0, 9).filter(k -> Double.isFinite(logs[k])).toArray();
      int last = shown.length - 1;
      return role(
          index,
          last < 1 ? 0 : 8 * (logs[shown[last]] - logs[shown[0]]) / (shown[last] - shown[0]));
    }

    /** Fits a + b exp(rate × fraction of the range) to the bend at three nearby values. */
    private Role amplitudeRole(Reversal seen, int index) {
      double[] y =
          Vectors.of(3, k -> bend(nudged(seen.values, index, k * NUDGE), seen.point, NEAR));
      double sense = Math.signum(y[1] / y[0] - 1);
      double rate = sense * Math.log((y[2] - y[1]) / (y[1] - y[0])) / NUDGE;
      double direction = bounds.fraction(index, seen.values[index]) < 0.5 ? sense : -sense;
      // A rate near 0 is a straight line, which also stands in for anything slower.
      return role(index, direction * (rate > 1e-3 ? Math.min(rate, 300) : 1e-3));
    }
  }
}
