package org.relicmc.inference.diagnostics;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Fourier;
import org.relicmc.numerics.Vectors;

/** The effective sample size of a mean (Vehtari et al. 2021, Bayesian Analysis 16, 667). */
public final class EffectiveSize {
  /** Chains that mix well need no more lags than this. */
  private static final int FEW_LAGS = 24;

  /** For chains up to this length, summing every lag is cheaper than a Fourier transform. */
  private static final int LONGEST_DIRECT = 256;

  private EffectiveSize() {}

  /**
   * The number of independent draws whose mean would be as precise as the mean of these. The
   * precision is measured on the series of means over the walkers, so any dependence between
   * walkers counts. With one walker this is Stan's estimator. NaN for constant or non-finite draws,
   * or fewer than three steps.
   */
  public static double of(StepMeans draws) {
    double[] means = draws.means();
    double variance = Vectors.variance(means);
    boolean varies = Vectors.min(means) < Vectors.max(means) && Double.isFinite(variance);
    if (draws.layout().steps() < 3 || !varies) {
      return Double.NaN;
    }
    return ofSeries(draws) * (1 + draws.scatter() / variance);
  }

  /** The Monte Carlo error of the mean of whole, unsplit chains; 0 for constant draws. */
  public static double errorOfMean(Draws draws) {
    StepMeans halves = StepMeans.of(draws.split());
    double variance = halves.scatter() + Vectors.variance(halves.means());
    return variance == 0 ? 0 : Math.sqrt(variance / of(halves));
  }

  private static double ofSeries(StepMeans series) {
    int all = series.means().length;
    int chains = series.layout().chains();
    double[][] centred = new double[chains][];
    for (int c = 0; c < chains; c++) {
      double[] chain = series.chain(c);
      double mean = Vectors.mean(chain);
      centred[c] = Vectors.map(chain, v -> v - mean);
    }
    int n = Arrays.stream(centred).mapToInt(chain -> chain.length).max().orElseThrow();
    double tau = geyer(directAutocovariance(centred, Math.min(n, FEW_LAGS), all), series, n);
    if (Double.isNaN(tau) && n <= LONGEST_DIRECT) {
      tau = geyer(directAutocovariance(centred, n, all), series, n);
    } else if (Double.isNaN(tau)) {
      tau = geyer(fourierAutocovariance(centred, n, all), series, n);
    }
    return all / Math.max(tau, 1 / Math.log10(all));
  }

  /** Geyer's initial monotone sequence; NaN when it needs more lags than were supplied. */
  private static double geyer(double[] autocovariance, StepMeans series, int n) {
    double length = (double) series.means().length / series.layout().chains();
    double between = series.betweenChains();
    double within = autocovariance[0] * length / (length - 1);
    double[] rho =
        Vectors.map(autocovariance, c -> 1 - (within - c) / (autocovariance[0] + between));
    rho[0] = 1;
    double sum = 0;
    double previous = Double.POSITIVE_INFINITY;
    int lag = 0;
    while (lag < n - 4 && rho[lag] + rho[lag + 1] > 0) {
      previous = Math.min(previous, rho[lag] + rho[lag + 1]);
      sum += previous;
      lag += 2;
      if (lag + 1 >= rho.length) {
        return Double.NaN;
      }
    }
    boolean lastKept = rho[lag] > 0 || rho[lag] + rho[lag + 1] >= 0;
    // With no pair summed there is no estimate, and the draws count as independent at best.
    return lag == 0 ? 1 : -1 + 2 * sum + (lastKept ? rho[lag] : 0);
  }

  private static double[] directAutocovariance(double[][] centred, int lags, int all) {
    double[] result = new double[lags];
    for (double[] chain : centred) {
      for (int lag = 0; lag < Math.min(lags, chain.length); lag++) {
        result[lag] += ArrayMath.dot(chain, 0, chain, lag, chain.length - lag) / all;
      }
    }
    return result;
  }

  private static double[] fourierAutocovariance(double[][] centred, int n, int all) {
    int padded = Integer.highestOneBit(2 * n - 1) << 1;
    DoubleFFT_1D plan = Fourier.plan(padded);
    double[] power = new double[padded];
    for (double[] chain : centred) {
      double[] spectrum = Arrays.copyOf(chain, padded);
      plan.realForward(spectrum);
      // Real and imaginary parts alternate, but the second entry is the real Nyquist term.
      for (int k = 0; k < padded; k++) {
        power[k == 1 ? 1 : k - k % 2] += spectrum[k] * spectrum[k];
      }
    }
    plan.realInverse(power, true);
    return Vectors.of(n, lag -> power[lag] / all);
  }
}
