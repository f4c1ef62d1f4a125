package org.relicmc.series;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jtransforms.fft.DoubleFFT_1D;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Fourier;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/**
 * Draws a stationary Gaussian series of any length, a piece at a time, by passing white noise
 * through a filter. Below a quarter of the band's lower end the spectrum levels off.
 */
public final class Synthesiser implements Supplier<double[][]> {
  /** The filter's least length, in cycles of the band's lower end, where the noise is steepest. */
  private static final double CYCLES = 128;

  private static final int LEAST_TAPS = 1 << 14;

  private final Outputs outputs;
  private final int taps;
  private final DoubleFFT_1D fft;
  private final ContinuousSampler normal;

  /** For each output, its filter of each source, packed as JTransforms does; empty for none. */
  private final double[][][] filters;

  /** The last two pieces of each source. */
  private final double[][] white;

  /** With the finest detail of the spectrum that matters, in Hz. */
  public Synthesiser(
      SeriesKeys keys,
      Outputs outputs,
      Band band,
      double detailHz,
      double intervalSeconds,
      Function<double[], Hermitian> covarianceAtHz,
      UniformRandomProvider random) {
    keys.requireSampled(band, intervalSeconds);
    double wanted = Math.max(CYCLES / band.lowHz(), 4 / detailHz) / intervalSeconds;
    if (CYCLES / band.lowHz() / intervalSeconds > Limits.SERIES_BLOCK) {
      String cause =
          "at %s s between samples, its lower end needs a filter beyond the limit of %s rows; raise it, or give a longer sample_interval"
              .formatted(Numbers.brief(intervalSeconds), Limits.SERIES_BLOCK);
      throw keys.options().error("band", cause);
    }
    this.outputs = outputs;
    int capped = (int) Math.min(Limits.SERIES_BLOCK, wanted);
    this.taps = Math.max(LEAST_TAPS, 2 * Integer.highestOneBit(capped - 1));
    this.fft = Fourier.plan(2 * taps);
    this.normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] grid = Vectors.of(taps + 1, k -> k / (2 * taps * intervalSeconds));
    double[] hz = outputs.known(Vectors.map(grid, f -> Math.max(band.lowHz() / 4, f)));
    double[] gain =
        Vectors.map(hz, f -> keys.observable().gain(keys.detector(), f) / (2 * intervalSeconds));
    ComplexMatrices amplitudes = factor(covarianceAtHz.apply(hz));
    double[] roots = Vectors.map(gain, Math::sqrt);
    this.filters = new double[amplitudes.rows()][amplitudes.rows()][];
    for (int c = 0; c < filters.length; c++) {
      for (int s = 0; s < filters.length; s++) {
        filters[c][s] =
            amplitudes.isZero(c, s)
                ? new double[0]
                : filter(roots, amplitudes.real(c, s), amplitudes.imaginary(c, s));
      }
    }
    this.white = new double[filters.length][2 * taps];
    draw();
  }

  /** The Cholesky factor of covariances, which it may change in their last bits. */
  private static ComplexMatrices factor(Hermitian covariance) {
    // A signal that swamps the noise leaves a pair singular to within rounding.
    covariance.powers().forEach(power -> ArrayMath.addScaled(1e-15, power, power));
    return covariance.cholesky();
  }

  /**
   * The transform of a filter whose response is a factor times a complex number, delayed and
   * tapered to fit in the first half of its array.
   */
  private double[] filter(double[] factor, double[] real, double[] imaginary) {
    double[] whole = new double[2 * taps];
    for (int k = 0; k < taps; k++) {
      whole[2 * k] = factor[k] * real[k];
      whole[2 * k + 1] = factor[k] * imaginary[k];
    }
    whole[1] = factor[taps] * real[taps];
    fft.realInverse(whole, true);
    double[] cut = new double[2 * taps];
    for (int n = 0; n < taps; n++) {
      cut[n] =
          whole[Math.floorMod(n - taps / 2, whole.length)]
              * Math.pow(Math.sin(Math.PI * n / taps), 2);
    }
    fft.realForward(cut);
    return cut;
  }

  private void draw() {
    for (double[] source : white) {
      System.arraycopy(source, taps, source, 0, taps);
      for (int i = taps; i < source.length; i++) {
        source[i] = normal.sample();
      }
    }
  }

  /** The next rows of each of the {@link Outputs#drawnNames}, by overlap-save. */
  @Override
  public double[][] get() {
    draw();
    double[][] sources = Arrays.stream(white).map(double[]::clone).toArray(double[][]::new);
    Arrays.stream(sources).forEach(fft::realForward);
    double[][] rows = new double[filters.length][];
    for (int c = 0; c < rows.length; c++) {
      double[] sum = new double[2 * taps];
      for (int s = 0; s < filters[c].length; s++) {
        addProduct(filters[c][s], sources[s], sum);
      }
      fft.realInverse(sum, true);
      rows[c] = Arrays.copyOfRange(sum, taps, 2 * taps);
    }
    return outputs.drawn(rows);
  }

  /** The first two entries hold the real values at zero and at the Nyquist frequency. */
  private static void addProduct(double[] filter, double[] source, double[] sum) {
    for (int k = 0; k < filter.length; k += 2) {
      sum[k] += filter[k] * source[k] - (k == 0 ? 0 : filter[k + 1] * source[k + 1]);
      sum[k + 1] +=
          k == 0 ? filter[1] * source[1] : filter[k] * source[k + 1] + filter[k + 1] * source[k];
    }
  }
}
