package org.relicmc.numerics;

import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** JTransforms' fast Fourier transforms. */
public final class Fourier {
  static {
    // Its own threads would ignore --threads, and keep the program alive.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private Fourier() {}

  /** A plan, which several threads may use at once. */
  public static DoubleFFT_1D plan(int length) {
    return new DoubleFFT_1D(length);
  }

  /** The greatest length up to a limit that has no prime factor above 5, and so is fast. */
  public static int fastLength(int most) {
    long best = 1;
    for (long fives = 1; fives <= most; fives *= 5) {
      for (long odd = fives; odd <= most; odd *= 3) {
        best = Math.max(best, odd * Long.highestOneBit(most / odd));
      }
    }
    return (int) best;
  }
}
