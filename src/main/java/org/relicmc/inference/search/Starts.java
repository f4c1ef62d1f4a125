package org.relicmc.inference.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.Vectors;

/**
 * Chooses where to climb from, by nearest-better clustering (Preuss 2010, Proc. GECCO Companion,
 * 1711): a draw that is far from every better draw is likely to be the best of its own basin,
 * however low it lies.
 */
final class Starts {
  /**
   * The cost of the choice grows as the square of the draws, so more than this are taken in
   * batches.
   */
  private static final int BATCH = 32_768;

  private record Draw(double[] point, double[] scaled, double density) {}

  private record Start(double[] point, double isolation) {}

  private Starts() {}

  /** At most so many starts, the most isolated first. */
  static List<double[]> choose(
      Supplier<double[]> prior, LogDensity density, double[] priorSigma, int draws, int count) {
    if (draws > BATCH) {
      return Stream.of(0, 1)
          .flatMap(half -> choose(prior, density, priorSigma, draws / 2, count / 2).stream())
          .toList();
    }
    List<Draw> all = new ArrayList<>();
    List<double[]> points = Stream.generate(prior).limit(draws).toList();
    double[] values = density.atEach(points);
    for (int i = 0; i < draws; i++) {
      double[] point = points.get(i);
      double value = values[i];
      if (Double.isFinite(value)) {
        all.add(new Draw(point, Vectors.of(point.length, a -> point[a] / priorSigma[a]), value));
      }
    }
    all.sort(Comparator.comparingDouble(draw -> draw.scaled[0]));
    Draw[] sorted = all.toArray(new Draw[0]);
    PriorityQueue<Start> best = new PriorityQueue<>(Comparator.comparingDouble(Start::isolation));
    for (int i = 0; i < sorted.length && count > 0; i++) {
      double enough = best.size() < count ? 0 : best.element().isolation();
      double isolation = isolation(sorted, i, enough);
      if (isolation > enough) {
        best.add(new Start(sorted[i].point, isolation));
      }
      if (best.size() > count) {
        best.remove();
      }
    }
    return best.stream()
        .sorted(Comparator.comparingDouble(start -> -start.isolation))
        .map(Start::point)
        .toList();
  }

  /**
   * The other maxima of a density along one coordinate through a peak, the highest first.
   *
   * @param count the number of evenly spaced quantiles of that coordinate's prior to try
   */
  static Stream<double[]> along(
      double[] peak, int axis, FreeParameter parameter, LogDensity density, int count) {
    double[][] points = new double[count][];
    for (int i = 0; i < count; i++) {
      points[i] = peak.clone();
      points[i][axis] = parameter.coordinate(parameter.prior().quantile((i + 0.5) / count));
    }
    double[] values = density.atEach(List.of(points));
    return IntStream.range(1, count - 1)
        .filter(i -> values[i] > values[i - 1] && values[i] >= values[i + 1])
        .filter(i -> peak[axis] < points[i - 1][axis] || peak[axis] > points[i + 1][axis])
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -values[i]))
        .map(i -> points[i]);
  }

  /**
   * The squared distance to the nearest better draw, or anything not above {@code enough} if it is
   * that near.
   */
  private static double isolation(Draw[] sorted, int index, double enough) {
    Draw draw = sorted[index];
    double nearest = Double.POSITIVE_INFINITY;
    boolean open = true;
    for (int apart = 1; open && nearest > enough; apart++) {
      open = false;
      for (int i = index - apart; i <= index + apart; i += 2 * apart) {
        if (i >= 0
            && i < sorted.length
            && Math.pow(sorted[i].scaled[0] - draw.scaled[0], 2) < nearest) {
          open = true;
          // On a plateau the order decides.
          if (sorted[i].density > draw.density
              || (sorted[i].density == draw.density && i < index)) {
            double distance = MathArrays.distance(sorted[i].scaled, draw.scaled);
            nearest = Math.min(nearest, distance * distance);
          }
        }
      }
    }
    return nearest;
  }
}
