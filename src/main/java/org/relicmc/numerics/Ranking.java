package org.relicmc.numerics;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Values in ascending order, with where each came from. Equal values keep their order, and NaN
 * comes last. A bucket sort finds it, since the JDK has no sort of primitives that carries an index
 * along.
 */
public record Ranking(double[] sorted, int[] origin) {

  /** So few values are sorted by insertion. */
  private static final int FEW = 24;

  public static Ranking of(double[] values) {
    Ranking ranking = new Ranking(new double[values.length], new int[values.length]);
    ranking.sortInto(values, null, 0);
    return ranking;
  }

  /** Sorts values into the positions from one on. With no origins they are the whole. */
  private void sortInto(double[] values, int @Nullable [] origins, int first) {
    Buckets buckets =
        Buckets.over(values, Math.min(Buckets.IN_CACHE, 2 * values.length + 4), origins == null);
    int[] next = buckets.starts(values);
    int numbers = next[buckets.count() - 1];
    for (int i = 0; i < values.length; i++) {
      int to = first + next[buckets.of(values[i])]++;
      sorted[to] = values[i];
      origin[to] = origins == null ? i : origins[i];
    }
    if (!buckets.single()) {
      finish(next, first, first + numbers);
    }
  }

  /** Sorts within buckets, given where each ends. */
  private void finish(int[] ends, int first, int last) {
    int done = first;
    int start = first;
    for (int bucket = 0; start < last; bucket++) {
      int end = first + ends[bucket];
      if (end - start > FEW) {
        insert(done, start);
        sortInto(
            Arrays.copyOfRange(sorted, start, end), Arrays.copyOfRange(origin, start, end), start);
        done = end;
      }
      start = end;
    }
    insert(done, last);
  }

  private void insert(int from, int to) {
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
  public double quantile(double fraction) {
    return Quantiles.between(fraction, sorted.length, rank -> sorted[rank]);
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
