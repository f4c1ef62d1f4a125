package org.relicmc.inference.diagnostics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;

/**
 * The autocorrelation along each walker's path, averaged over walkers, and its integrated time with
 * Sokal's window. It differs from emcee's τ only in that deviations are from the mean of all draws,
 * not of each walker.
 */
public final class Autocorrelation {
  private static final double WINDOW_IN_TAUS = 5;
  private static final int LONGEST_WINDOW = 48;

  private Autocorrelation() {}

  /** The autocorrelation at lags 0 to {@code lags - 1}, about the mean of all draws. */
  public static double[] function(Draws draws, int lags) {
    Draws centred = centred(draws);
    double variance = covariance(centred, 0);
    return Vectors.of(Math.min(lags, draws.steps()), lag -> covariance(centred, lag) / variance);
  }

  /**
   * τ in steps, at least 1. When the window would be long, neighbouring steps are averaged first,
   * which keeps the cost linear. NaN for constant or non-finite draws.
   */
  public static double time(Draws draws) {
    if (draws.steps() < 2 || !draws.varies()) {
      return Double.NaN;
    }
    Draws series = centred(draws);
    double variance = covariance(series, 0);
    for (int block = 1; ; block *= 4) {
      double blockVariance = covariance(series, 0);
      double tau = 1;
      int longest = Math.min(LONGEST_WINDOW, series.steps() - 1);
      int lag = 0;
      while (lag < longest && lag < WINDOW_IN_TAUS * tau) {
        lag++;
        tau += 2 * covariance(series, lag) / blockVariance;
      }
      if (lag < LONGEST_WINDOW) {
        return Math.max(1, tau * block * blockVariance / variance);
      }
      series = blockMeans(series);
    }
  }

  /**
   * The longest τ of the draws and of being in either 5% tail; minus infinity when none is known.
   */
  public static double slowestTime(Draws draws) {
    double[] values = draws.values();
    Ranking some = Ranking.of(Vectors.select(values, Vectors.evenRows(values.length, 1024)));
    double[] times = {time(draws), 0, 0};
    for (int side = 1; side <= 2; side++) {
      double threshold = some.quantile(side == 1 ? 0.05 : 0.95);
      double[] below = new double[values.length];
      for (int i = 0; i < below.length; i++) {
        below[i] = values[i] <= threshold ? 1 : 0;
      }
      times[side] = time(draws.with(below));
    }
    return Vectors.max(times);
  }

  private static Draws centred(Draws draws) {
    double mean = Vectors.mean(draws.values());
    double[] values = draws.values().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] -= mean;
    }
    return draws.with(values);
  }

  private static double covariance(Draws centred, int lag) {
    double[] values = centred.values();
    int walkers = centred.walkers();
    double sum = 0;
    double pairs = 0;
    for (int c = 0; c < centred.chains(); c++) {
      int start = centred.start(c) * walkers;
      int count = (centred.steps(c) - lag) * walkers;
      if (count > 0) {
        sum += ArrayMath.dot(values, start, values, start + lag * walkers, count);
        pairs += count;
      }
    }
    return sum / pairs;
  }

  /** The means of each four steps. */
  private static Draws blockMeans(Draws draws) {
    int walkers = draws.walkers();
    int[] blocks = IntStream.range(0, draws.chains()).map(c -> draws.steps(c) / 4).toArray();
    Draws means =
        Draws.ofLengths(new double[Arrays.stream(blocks).sum() * walkers], blocks, walkers);
    for (int c = 0; c < draws.chains(); c++) {
      int from = draws.start(c);
      int to = means.start(c);
      for (int t = 0; t < 4 * blocks[c]; t++) {
        for (int w = 0; w < walkers; w++) {
          means.values()[(to + t / 4) * walkers + w] +=
              draws.values()[(from + t) * walkers + w] / 4;
        }
      }
    }
    return means;
  }
}
