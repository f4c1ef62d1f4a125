package org.relicmc.numerics;

import java.util.Arrays;

/** The least and the greatest value of each coordinate, which may be infinite. */
public record Bounds(double[] lower, double[] upper) {
  public boolean contain(double[] point) {
    boolean outside = false;
    for (int i = 0; i < point.length; i++) {
      outside |= point[i] < lower[i] || point[i] > upper[i];
    }
    return !outside;
  }

  /** Those of coordinates {@code from} to {@code to - 1}. */
  public Bounds slice(int from, int to) {
    return new Bounds(Arrays.copyOfRange(lower, from, to), Arrays.copyOfRange(upper, from, to));
  }
}
