package org.relicmc.inference.diagnostics;

import java.util.Arrays;
import java.util.Comparator;
import org.relicmc.support.Vectors;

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

  /** The ranking of the distances from a centre, by merging the two sides. */
  Ranking folded(double centre) {
    int n = sorted.length;
    int right = 0;
    while (right < n && sorted[right] < centre) {
      right++;
    }
    int left = right - 1;
    double[] distances = new double[n];
    int[] sources = new int[n];
    for (int i = 0; i < n; i++) {
      int next =
          right == n || (left >= 0 && centre - sorted[left] < sorted[right] - centre)
              ? left--
              : right++;
      distances[i] = Math.abs(sorted[next] - centre);
      sources[i] = origin[next];
    }
    return new Ranking(distances, sources);
  }

  /** The normal scores of the ranks, in the values' original order. Ties share their mean rank. */
  double[] normalScores(NormalScores scores) {
    double[] result = new double[sorted.length];
    int start = 0;
    for (int i = 1; i <= sorted.length; i++) {
      if (i == sorted.length || sorted[i] != sorted[start]) {
        double score = scores.ofRun(start, i);
        for (; start < i; start++) {
          result[origin[start]] = score;
        }
      }
    }
    return result;
  }
}
