package org.relicmc.numerics;

import java.util.function.IntToDoubleFunction;

/** A few quantiles of many values, for which only their neighbours are sorted. */
public final class Quantiles {

  private Quantiles() {}

  /** The quantile at each fraction, with linear interpolation between order statistics. */
  public static double[] of(double[] values, double... fractions) {
    int n = values.length;
    Buckets buckets = Buckets.over(values, Math.min(Buckets.IN_CACHE, n / 8 + 4), true);
    int[] starts = buckets.starts(values);
    boolean[] wanted = new boolean[buckets.count()];
    for (double fraction : fractions) {
      int below = (int) (fraction * (n - 1));
      wanted[holding(starts, below)] = true;
      wanted[holding(starts, Math.min(below + 1, n - 1))] = true;
    }
    // For each bucket, how many of the values before it are left out.
    int[] skipped = new int[starts.length];
    for (int bucket = 0; bucket < wanted.length; bucket++) {
      skipped[bucket + 1] =
          skipped[bucket] + (wanted[bucket] ? 0 : starts[bucket + 1] - starts[bucket]);
    }
    double[] near = gather(values, buckets, wanted, n - skipped[wanted.length]);
    IntToDoubleFunction ofRank = rank -> near[rank - skipped[holding(starts, rank)]];
    return Vectors.map(fractions, fraction -> between(fraction, n, ofRank));
  }

  private static int holding(int[] starts, int rank) {
    int bucket = 0;
    while (starts[bucket + 1] <= rank) {
      bucket++;
    }
    return bucket;
  }

  private static double[] gather(double[] values, Buckets buckets, boolean[] wanted, int count) {
    double[] near = new double[count];
    int filled = 0;
    for (double value : values) {
      if (wanted[buckets.of(value)]) {
        near[filled++] = value;
      }
    }
    return Ranking.of(near).sorted();
  }

  /** Linear interpolation between two of so many order statistics. */
  static double between(double fraction, int count, IntToDoubleFunction ofRank) {
    double position = fraction * (count - 1);
    int below = (int) position;
    double low = ofRank.applyAsDouble(below);
    return low + (position - below) * (ofRank.applyAsDouble(Math.min(below + 1, count - 1)) - low);
  }
}
