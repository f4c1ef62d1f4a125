package org.relicmc.numerics;

import java.util.Arrays;
import java.util.Comparator;

/**
 * Values in ascending order, with where each came from. A radix sort finds it, since the JDK has no
 * sort of primitives that carries an index along.
 */
public record Ranking(double[] sorted, int[] origin) {
  private static final int BITS = 11;

  public static Ranking of(double[] values) {
    int n = values.length;
    // Sorting on the leading bits of (value − least) leaves only short runs to finish by
    // comparison.
    double least = Vectors.min(values);
    long[] keys = new long[n];
    for (int i = 0; i < n; i++) {
      keys[i] = (Double.doubleToRawLongBits(values[i] - least + 0.0) >>> 30 << 31) | i;
    }
    long[] spare = new long[n];
    for (int shift = 31; shift < 64; shift += BITS) {
      scatter(keys, spare, shift);
      long[] filled = spare;
      spare = keys;
      keys = filled;
    }
    int[] origin = new int[n];
    double[] sorted = new double[n];
    for (int i = 0; i < n; i++) {
      origin[i] = (int) (keys[i] & Integer.MAX_VALUE);
      sorted[i] = values[origin[i]];
    }
    int start = 0;
    for (int i = 1; i <= n; i++) {
      if (i == n || keys[i] >>> 31 != keys[start] >>> 31) {
        finish(values, sorted, origin, start, i);
        start = i;
      }
    }
    return new Ranking(sorted, origin);
  }

  private static void scatter(long[] from, long[] to, int shift) {
    int mask = (1 << BITS) - 1;
    int[] next = new int[mask + 2];
    for (long key : from) {
      next[((int) (key >>> shift) & mask) + 1]++;
    }
    for (int digit = 0; digit <= mask; digit++) {
      next[digit + 1] += next[digit];
    }
    for (long key : from) {
      to[next[(int) (key >>> shift) & mask]++] = key;
    }
  }

  /** Orders one run of nearly equal values. */
  private static void finish(double[] values, double[] sorted, int[] origin, int from, int to) {
    if (to - from > 64) {
      Integer[] run = Arrays.stream(origin, from, to).boxed().toArray(Integer[]::new);
      Arrays.sort(run, Comparator.comparingDouble(i -> values[i]));
      for (int i = from; i < to; i++) {
        origin[i] = run[i - from];
        sorted[i] = values[origin[i]];
      }
      return;
    }
    for (int i = from + 1; i < to; i++) {
      double value = sorted[i];
      int source = origin[i];
      int j = i;
      for (; j > from && sorted[j - 1] > value; j--) {
        sorted[j] = sorted[j - 1];
        origin[j] = origin[j - 1];
      }
      sorted[j] = value;
      origin[j] = source;
    }
  }

  /** The quantile with linear interpolation between order statistics, as in R and NumPy. */
  public double quantile(double share) {
    double position = share * (sorted.length - 1);
    int below = (int) position;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
  }

  /** How many values are at or below a threshold. */
  public int countAtMost(double threshold) {
    int found = Arrays.binarySearch(sorted, threshold);
    int count = found < 0 ? -found - 1 : found;
    while (count < sorted.length && sorted[count] <= threshold) {
      count++;
    }
    return count;
  }
}
