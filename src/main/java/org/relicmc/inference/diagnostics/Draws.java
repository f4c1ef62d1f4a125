package org.relicmc.inference.diagnostics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * The draws of one quantity, ordered by chain, then step, then walker. Chains are independent of
 * one another; the walkers of one chain are not.
 *
 * @param starts for chains of unequal lengths, the step at which each starts, and then the number
 *     of all steps
 */
public record Draws(double[] values, int chains, int walkers, int @Nullable [] starts) {
  /** Chains of equal lengths. */
  public Draws(double[] values, int chains, int walkers) {
    this(values, chains, walkers, null);
  }

  /** Chains of so many steps each. */
  public static Draws ofLengths(double[] values, int[] steps, int walkers) {
    int[] starts = new int[steps.length + 1];
    Arrays.setAll(starts, c -> c == 0 ? 0 : starts[c - 1] + steps[c - 1]);
    boolean equal = Arrays.stream(steps).allMatch(n -> n == steps[0]);
    return new Draws(values, steps.length, walkers, equal ? null : starts);
  }

  /** The steps of a chain, on average. */
  public int steps() {
    return values.length / (chains * walkers);
  }

  public int steps(int chain) {
    return start(chain + 1) - start(chain);
  }

  /** How many steps the chains before this one hold. */
  public int start(int chain) {
    return starts == null ? chain * steps() : starts[chain];
  }

  /** Other values, laid out in these chains, steps and walkers. */
  public Draws with(double[] others) {
    return new Draws(others, chains, walkers, starts);
  }

  /** These draws times a power of two at which their squares can be summed. */
  Draws rescaled() {
    return with(Vectors.times(Vectors.safeScale(values), values));
  }

  /** Each chain as two halves. The middle step of an odd number is left out. */
  public Draws split() {
    if (starts == null && steps() % 2 == 0) {
      return new Draws(values, 2 * chains, walkers);
    }
    int[] halves = IntStream.range(0, 2 * chains).map(h -> steps(h / 2) / 2).toArray();
    double[] kept = new double[Arrays.stream(halves).sum() * walkers];
    int filled = 0;
    for (int h = 0; h < halves.length; h++) {
      int from = h % 2 == 0 ? start(h / 2) : start(h / 2 + 1) - halves[h];
      System.arraycopy(values, from * walkers, kept, filled, halves[h] * walkers);
      filled += halves[h] * walkers;
    }
    int[] lengths = filled == 0 ? halves : Arrays.stream(halves).filter(n -> n > 0).toArray();
    return ofLengths(kept, lengths, walkers);
  }

  /** Evenly spaced steps: from so many rows to twice as many, and enough steps to diagnose. */
  public Draws thinnedTo(int rows) {
    int stride = Math.min(values.length / rows, steps() / 64);
    if (stride < 2) {
      return this;
    }
    int[] kept = IntStream.range(0, chains).map(c -> steps(c) / stride).toArray();
    double[] thinned = new double[Arrays.stream(kept).sum() * walkers];
    int filled = 0;
    for (int c = 0; c < chains; c++) {
      for (int t = 0; t < kept[c]; t++) {
        System.arraycopy(
            values, (start(c) + t * stride) * walkers, thinned, filled++ * walkers, walkers);
      }
    }
    return ofLengths(thinned, kept, walkers);
  }

  /** Whether there is anything to diagnose: finite values that differ. */
  boolean varies() {
    for (double value : values) {
      if (value != values[0]) {
        return Double.isFinite(ArrayMath.mean(values));
      }
    }
    return false;
  }
}
