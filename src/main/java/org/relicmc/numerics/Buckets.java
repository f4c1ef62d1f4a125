package org.relicmc.numerics;

/**
 * Ranges that partition some values, in ascending order. NaN has the last one to itself.
 *
 * @param perUnit the buckets in a unit of the values; 0 where they are equal ranges of the values'
 *     bits instead, which is a logarithmic scale
 * @param single whether all values but NaN are equal
 */
public record Buckets(
    int count, double least, double perUnit, long leastKey, int shift, boolean single) {
  /** Writing to more buckets than this at once would leave the cache. */
  static final int IN_CACHE = 4096;

  /**
   * No more than so many, and at least four.
   *
   * @param mayBeLinear whether to divide values of both signs evenly. Dividing the bits shortens
   *     any range by the same factor, so only that can be repeated safely
   */
  public static Buckets over(double[] values, int most, boolean mayBeLinear) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
      greatest = value > greatest ? value : greatest;
    }
    if (!(least < greatest)) {
      return new Buckets(2, least, 0, key(least), 0, true);
    }
    double perUnit = (most - 2) / (greatest - least);
    if (mayBeLinear && least <= 0 && greatest >= 0 && perUnit > 0 && Double.isFinite(perUnit)) {
      return new Buckets(most, least, perUnit, 0, 0, false);
    }
    long span = key(greatest) - key(least);
    int shift =
        Math.max(0, Long.numberOfLeadingZeros(most - 1L) + 1 - Long.numberOfLeadingZeros(span));
    return new Buckets((int) (span >>> shift) + 2, least, 0, key(least), shift, false);
  }

  /** A whole number in the same order as the values. */
  private static long key(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return bits ^ (bits >> 63 >>> 1);
  }

  public int of(double value) {
    if (Double.isNaN(value)) {
      return count - 1;
    }
    return perUnit > 0
        ? (int) ((value - least) * perUnit)
        : (int) ((key(value) - leastKey) >>> shift);
  }

  /** How many of some values lie before each bucket, and then how many there are. */
  public int[] starts(double[] values) {
    int[] starts = new int[count + 1];
    for (double value : values) {
      starts[of(value) + 1]++;
    }
    for (int bucket = 0; bucket < count; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    return starts;
  }
}
