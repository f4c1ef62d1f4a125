package org.relicmc.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/**
 * Measures the sharpest feature of a spectrum that cannot declare it, on a fine grid in ln f. It
 * starts from draws within the bounds, and then pushes each parameter to whichever end sharpens the
 * sharpest of them.
 */
public final class FeatureFinder {
  private static final double FINEST_STEP = 4e-4;
  private static final int MOST_POINTS = 1 << 16;
  private static final int DRAWS = 32;
  private static final int MOST_REMEMBERED = 64;

  /** No detector comes near this Ω, so the shape below it does not matter. */
  private static final double NEGLIGIBLE = 1e-30;

  /** A kink has no width, but cannot hide between nodes either. It counts as this wide. */
  private static final double KINK_WIDTH = 0.01;

  /** The same for a step, whose place an integral knows only as well as its nodes are spaced. */
  private static final double STEP_WIDTH = 0.001;

  /** The fourth difference of ln Ω, between neighbours, that no kink gives. */
  private static final double JUMP = 0.1;

  /** The fourth difference of ln Ω at which a cubic no longer follows it. */
  private static final double ROUGH = 1e-3;

  /** A Gaussian's width over the step at which its fourth difference is that share of its peak. */
  private static final double STEPS_IN_WIDTH = 7.4;

  /** The least height in ln Ω of a peak or a ripple that counts. */
  private static final double LEAST_PEAK = 0.005;

  private final Spectrum spectrum;
  private final Map<List<Double>, Spectrum.Feature> remembered = new ConcurrentHashMap<>();

  FeatureFinder(Spectrum spectrum) {
    this.spectrum = spectrum;
  }

  Spectrum.Feature sharpest(Bounds bounds, Band band) {
    if (Double.isNaN(Vectors.sum(bounds.lower()))) {
      return Spectrum.Feature.NONE;
    } else if (remembered.size() > MOST_REMEMBERED) {
      remembered.clear();
    }
    List<Double> key =
        Stream.of(bounds.lower(), bounds.upper(), new double[] {band.lowHz(), band.highHz()})
            .flatMapToDouble(Arrays::stream)
            .boxed()
            .toList();
    return remembered.computeIfAbsent(key, unused -> scan(bounds, band));
  }

  private Spectrum.Feature scan(Bounds bounds, Band band) {
    double span = Math.log(band.highHz() / band.lowHz());
    int points = (int) Math.min(MOST_POINTS, 2 + span / FINEST_STEP);
    double step = span / (points - 1);
    Spectrum.Evaluator evaluator = spectrum.at(band.grid(points));
    Function<double[], double[]> logOmega =
        own -> {
          double[] omega = new double[points];
          evaluator.omega(own, omega);
          return Vectors.map(omega, value -> Math.log(Math.max(value, 1e-3 * NEGLIGIBLE)));
        };

    double[] sharpest = bounds.lower();
    double least = Double.POSITIVE_INFINITY;
    double[] first = new double[0];
    boolean moves = false;
    for (double[] own : bounds.spread(DRAWS)) {
      double[] y = logOmega.apply(own);
      boolean opening = first.length == 0;
      first = opening ? y : first;
      moves = moves || differsInShape(first, y);
      double width = width(y, step);
      if (width < least || opening) {
        least = width;
        sharpest = own;
      }
    }
    for (int p = 0; p < sharpest.length; p++) {
      for (double end :
          bounds.lower()[p] < bounds.upper()[p]
              ? new double[] {bounds.lower()[p], bounds.upper()[p]}
              : new double[0]) {
        double[] own = sharpest.clone();
        own[p] = end;
        double width = width(logOmega.apply(own), step);
        if (width < 0.8 * least) {
          least = width;
          sharpest = own;
        }
      }
    }
    return Double.isFinite(least) ? new Spectrum.Feature(least, moves) : Spectrum.Feature.NONE;
  }

  /** Whether two spectra differ by more than a factor. */
  private static boolean differsInShape(double[] first, double[] second) {
    double floor = Math.log(NEGLIGIBLE);
    double factor = Double.NaN;
    for (int i = 0; i < first.length; i++) {
      if (first[i] > floor && second[i] > floor) {
        factor = Double.isNaN(factor) ? first[i] - second[i] : factor;
        if (Math.abs(first[i] - second[i] - factor) > 1e-6) {
          return true;
        }
      } else if (first[i] > floor || second[i] > floor) {
        return true;
      }
    }
    return false;
  }

  /** The least width that ln Ω shows on a grid of this step, or infinity if it is above about 3. */
  private static double width(double[] y, double step) {
    double width = Double.POSITIVE_INFINITY;
    for (int s = 1; step > 0 && 2 * s < y.length && s * step < Math.min(3, width); s += 1 + s / 3) {
      if (hasPeak(y, s)) {
        width = Math.min(width, s * step * (s == 1 ? 0.5 : 0.85));
      } else if (s * step < 0.4 && Double.isInfinite(width) && isRough(y, s, ROUGH)) {
        width =
            s == 1 && isRough(y, s, JUMP)
                ? STEP_WIDTH
                : Math.max(KINK_WIDTH, STEPS_IN_WIDTH * s * step);
      }
    }
    return width;
  }

  /** A peak falls on both sides within s points: by half an e-fold, or by most of its height. */
  private static boolean hasPeak(double[] y, int s) {
    double floor = Math.log(NEGLIGIBLE);
    for (int i = s; i + s < y.length; i += 1 + s / 4) {
      double fall = y[i] - Math.max(y[i - s], y[i + s]);
      if (fall > LEAST_PEAK
          && y[i] > floor
          && (fall > 0.5
              || (i >= 4 * s
                  && i + 4 * s < y.length
                  && y[i] - Math.max(y[i - 4 * s], y[i + 4 * s]) < 2 * fall))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isRough(double[] y, int s, double least) {
    double floor = Math.log(NEGLIGIBLE);
    for (int i = 2 * s; i + 2 * s < y.length; i += 1 + s / 2) {
      double fourth = y[i - 2 * s] - 4 * y[i - s] + 6 * y[i] - 4 * y[i + s] + y[i + 2 * s];
      // A smooth tail that meets the floor is no edge, but a fall to it from far above is.
      if (Math.abs(fourth) > least
          && (Math.min(Math.min(y[i - 2 * s], y[i + 2 * s]), y[i]) > floor
              || (s == 1 && y[i] > floor + 10))) {
        return true;
      }
    }
    return false;
  }
}
