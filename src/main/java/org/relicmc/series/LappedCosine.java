package org.relicmc.series;

import java.util.function.IntToDoubleFunction;
import org.jtransforms.fft.DoubleFFT_1D;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Fourier;
import org.relicmc.numerics.Vectors;

/**
 * The local cosine transform of one block (Coifman and Meyer 1991; Malvar's lapped transform). Each
 * end has a smooth taper, half of which lies in the next block and is folded back. The coefficients
 * of successive blocks are then one orthonormal basis. So a taper costs no time inside a stretch
 * and correlates no two coefficients, and the number of coefficients is the number of independent
 * data.
 */
final class LappedCosine {
  private final int length;
  private final double[] taper;
  private final double[] cos;
  private final double[] sin;
  private final DoubleFFT_1D fft;

  /** Across a frame: the distance from its middle, the square of the taper, and their product. */
  private final double[] distances;

  private final double[] weights;
  private final double[] moments;
  private final double inertia;

  /** Plans the transform. Both numbers of rows are even, and the roll-off is not the longer. */
  LappedCosine(int length, int rollOff) {
    this.length = length;
    double[] sines = Vectors.of(rollOff, j -> Math.sin(Math.PI * (j + 0.5) / (2 * rollOff)));
    this.taper = Vectors.map(sines, sine -> Math.sin(Math.PI / 2 * Math.pow(sine, 2)));
    this.cos = Vectors.of(length / 2, n -> Math.cos(Math.PI * (n + 0.125) / length));
    this.sin = Vectors.of(length / 2, n -> Math.sin(Math.PI * (n + 0.125) / length));
    this.fft = Fourier.plan(length / 2);
    int size = length + rollOff;
    this.distances = Vectors.of(size, i -> i - (size - 1) / 2.0);
    IntToDoubleFunction weight = depth -> depth < rollOff ? Math.pow(taper[depth], 2) : 1;
    this.weights = Vectors.of(size, i -> weight.applyAsDouble(Math.min(i, size - 1 - i)));
    this.moments = Vectors.of(size, i -> weights[i] * distances[i]);
    this.inertia = ArrayMath.dot(moments, distances);
  }

  /**
   * The variance of the frequencies that one coefficient sees, in (cycles a sample)². It is ∫ w'² /
   * (4π² ∫ w²) for the taper w.
   */
  static double spread(int length, int rollOff) {
    return Math.PI * Math.PI / (128.0 * rollOff * length);
  }

  /**
   * Takes the straight line out of a frame, which is a block with half a roll-off on each side. It
   * is fitted under the taper, so that no power leaks into it.
   */
  void detrend(double[] frame) {
    double mean = ArrayMath.dot(weights, 0, frame, 0, weights.length) / length;
    double slope = ArrayMath.dot(moments, 0, frame, 0, moments.length) / inertia;
    for (int i = 0; i < distances.length; i++) {
      frame[i] -= mean + slope * distances[i];
    }
  }

  /**
   * Writes the coefficients that a frame would have with a sine in place of each cosine. They are
   * those of the frame run backwards, with every other sign changed.
   */
  void sines(double[] frame, double[] out, double[] work) {
    for (int i = 0; i < weights.length; i++) {
      out[i] = frame[weights.length - 1 - i];
    }
    transform(out, work);
    for (int k = 1; k < length; k += 2) {
      out[k] = -out[k];
    }
  }

  /**
   * Replaces the start of a frame by its coefficients, of which the k-th is at (k + ½)/(2 × length)
   * cycles a sample.
   */
  void transform(double[] frame, double[] work) {
    int half = taper.length / 2;
    int end = half + length;
    for (int n = 0; n < half; n++) {
      double inner = taper[half + n];
      double outer = taper[half - 1 - n];
      frame[half + n] = inner * frame[half + n] + outer * frame[half - 1 - n];
      frame[end - 1 - n] = inner * frame[end - 1 - n] - outer * frame[end + n];
    }
    // The type-IV cosine transform, by a complex Fourier transform of half the length.
    for (int n = 0; n < length / 2; n++) {
      double real = frame[half + 2 * n];
      double imaginary = frame[end - 1 - 2 * n];
      work[2 * n] = real * cos[n] + imaginary * sin[n];
      work[2 * n + 1] = imaginary * cos[n] - real * sin[n];
    }
    fft.complexForward(work);
    double scale = Math.sqrt(2.0 / length);
    for (int k = 0; k < length / 2; k++) {
      frame[2 * k] = scale * (work[2 * k] * cos[k] + work[2 * k + 1] * sin[k]);
      frame[length - 1 - 2 * k] = scale * (work[2 * k] * sin[k] - work[2 * k + 1] * cos[k]);
    }
  }
}
