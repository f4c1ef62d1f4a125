package org.relicmc.inference.diagnostics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Quantiles;
import org.relicmc.numerics.Vectors;

/**
 * The autocorrelation along each walker's path, averaged over walkers, and its integrated time with
 * Sokal's window. It differs from emcee's τ only in that deviations are from the mean of all draws,
 * not of each walker.
 */
public final class Autocorrelation {
  private static final double WINDOW_IN_TAUS = 5;
  private static final int LONGEST_WINDOW = 48;
  private static final int LAGS_AT_ONCE = 4;
  private static final int PIECE = 4096;

  private Autocorrelation() {}

  /** The autocorrelation at lags 0 to {@code lags - 1}, about the mean of all draws. */
  public static double[] function(Draws given, int lags) {
    Draws draws = given.rescaled();
    double[] covariances =
        covariances(draws, ArrayMath.mean(draws.values()), 0, Math.min(lags, draws.steps()));
    return Vectors.map(covariances, covariance -> covariance / covariances[0]);
  }

  /**
   * τ in steps, at least 1. When the window would be long, neighbouring steps are averaged first,
   * which keeps the cost linear. NaN for constant or non-finite draws.
   */
  public static double time(Draws given) {
    Draws draws = given.rescaled();
    if (draws.steps() < 2 || !draws.varies()) {
      return Double.NaN;
    }
    Draws series = draws;
    double mean = ArrayMath.mean(draws.values());
    double variance = 0;
    for (int block = 1; ; block *= 4) {
      double[] known = covariances(series, mean, 0, LAGS_AT_ONCE);
      double blockVariance = known[0];
      variance = block == 1 ? blockVariance : variance;
      double tau = 1;
      int longest = Math.min(LONGEST_WINDOW, series.steps() - 1);
      int lag = 0;
      while (lag < longest && lag < WINDOW_IN_TAUS * tau) {
        if (++lag % LAGS_AT_ONCE == 0) {
          known = covariances(series, mean, lag, LAGS_AT_ONCE);
        }
        tau += 2 * known[lag % LAGS_AT_ONCE] / blockVariance;
      }
      if (lag < LONGEST_WINDOW) {
        return Math.max(1, tau * block * blockVariance / variance);
      }
      series = blockMeans(series, mean);
      mean = 0;
    }
  }

  /**
   * Integrated autocorrelation times, in steps.
   *
   * @param slowest the longest among the draws and the indicators of being in either 5% tail; minus
   *     infinity when none is known
   */
  public record Times(double ofDraws, double slowest) {}

  public static Times times(Draws draws) {
    double[] values = draws.values();
    double[] thresholds =
        Quantiles.of(Vectors.select(values, Vectors.evenRows(values.length, 1024)), 0.05, 0.95);
    double ofDraws = time(draws);
    double[] ofTails =
        Vectors.map(thresholds, threshold -> time(draws.with(atMost(values, threshold))));
    return new Times(ofDraws, Vectors.max(new double[] {ofDraws, ofTails[0], ofTails[1]}));
  }

  private static double[] atMost(double[] values, double threshold) {
    double[] below = new double[values.length];
    for (int i = 0; i < below.length; i++) {
      below[i] = values[i] <= threshold ? 1 : 0;
    }
    return below;
  }

  /**
   * The covariances at so many lags from one on. A piece of a chain gives them all while it is in
   * the cache.
   */
  private static double[] covariances(Draws draws, double mean, int firstLag, int lags) {
    int walkers = draws.walkers();
    double[] sums = new double[lags];
    double[] pairs = new double[lags];
    int stride = Math.max(1, Math.min(draws.steps() * walkers, PIECE));
    double[] piece = new double[stride + (firstLag + lags) * walkers];
    for (int c = 0; c < draws.chains(); c++) {
      int end = draws.start(c + 1) * walkers;
      for (int from = draws.start(c) * walkers; from < end; from += stride) {
        int length = Math.min(piece.length, end - from);
        System.arraycopy(draws.values(), from, piece, 0, length);
        subtract(mean, piece, length);
        for (int k = 0; k < lags; k++) {
          int shift = (firstLag + k) * walkers;
          int count = Math.max(0, Math.min(stride, length - shift));
          sums[k] += ArrayMath.dot(piece, 0, piece, shift, count);
          pairs[k] += count;
        }
      }
    }
    return Vectors.of(lags, k -> sums[k] / pairs[k]);
  }

  private static void subtract(double mean, double[] values, int length) {
    for (int i = 0; i < length; i++) {
      values[i] -= mean;
    }
  }

  /** The means of each four steps, less a common one. */
  private static Draws blockMeans(Draws draws, double mean) {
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
              (draws.values()[(from + t) * walkers + w] - mean) / 4;
        }
      }
    }
    return means;
  }
}
