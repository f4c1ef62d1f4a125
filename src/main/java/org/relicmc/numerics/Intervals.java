package org.relicmc.numerics;

/** Finds a value among the intervals between ascending edges. */
public final class Intervals {
  private Intervals() {}

  /**
   * The index i of the interval from edges[i] up to edges[i + 1] that holds a value, or of the
   * nearest one.
   */
  public static int holding(double[] edges, double value) {
    int low = 0;
    for (int count = edges.length - 1; count > 1; count -= count / 2) {
      int middle = low + count / 2;
      low = edges[middle] <= value ? middle : low;
    }
    return low;
  }
}
