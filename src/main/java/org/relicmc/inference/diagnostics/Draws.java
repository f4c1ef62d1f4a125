package org.relicmc.inference.diagnostics;

import org.relicmc.numerics.Vectors;

/**
 * The draws of one quantity, ordered by chain, then step, then walker. Chains are independent of
 * one another; the walkers of one chain are not.
 */
public record Draws(double[] values, int chains, int walkers) {
  public int steps() {
    return values.length / (chains * walkers);
  }

  /** The same layout with other values. */
  public Draws with(double[] others) {
    return new Draws(others, chains, walkers);
  }

  /** Each chain as two halves. The middle step of an odd number is left out. */
  public Draws split() {
    int length = steps() * walkers;
    int half = steps() / 2 * walkers;
    if (2 * half == length) {
      return new Draws(values, 2 * chains, walkers);
    }
    double[] kept = new double[2 * half * chains];
    for (int c = 0; c < chains; c++) {
      System.arraycopy(values, c * length, kept, 2 * c * half, half);
      System.arraycopy(values, (c + 1) * length - half, kept, (2 * c + 1) * half, half);
    }
    return new Draws(kept, 2 * chains, walkers);
  }

  /** Evenly spaced steps: from so many rows to twice as many, and enough steps to diagnose. */
  public Draws thinnedTo(int rows) {
    int stride = Math.min(values.length / rows, steps() / 64);
    if (stride < 2) {
      return this;
    }
    int kept = steps() / stride;
    double[] thinned = new double[chains * kept * walkers];
    for (int t = 0; t < chains * kept; t++) {
      System.arraycopy(
          values,
          (t / kept * steps() + t % kept * stride) * walkers,
          thinned,
          t * walkers,
          walkers);
    }
    return with(thinned);
  }

  /** Whether there is anything to diagnose: finite values that differ. */
  boolean varies() {
    for (double value : values) {
      if (value != values[0]) {
        return Double.isFinite(Vectors.sum(values));
      }
    }
    return false;
  }
}
