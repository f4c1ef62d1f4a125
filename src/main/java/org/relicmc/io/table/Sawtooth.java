package org.relicmc.io.table;

import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;

/**
 * Recognises rows that belong to more than one curve, as those of a band's outline do. A row's
 * <em>bend</em> is how far its ln value lies from the power law through its two neighbours.
 */
final class Sawtooth {
  /** A mean bend that rounding and careful digitising stay below. */
  private static final double SMALL_BEND = 0.02;

  /** A bend that a measured noise spectrum has only at its lines. */
  private static final double LARGE_BEND = 0.2;

  private static final int FEWEST_TEETH = 4;

  private Sawtooth() {}

  /** Whether rows, which are given in the order of their file, zigzag once they are sorted. */
  static boolean isIn(double[] hz, double[] value) {
    double[] x = Vectors.map(hz, Math::log);
    double[] y = Vectors.map(value, Math::log);
    int[] order = Ranking.of(hz).origin();
    int teeth = 0;
    int steady = 0;
    int moved = 0;
    double excess = 0;
    double last = 0;
    for (int k = 1; k + 1 < order.length; k++) {
      int row = order[k];
      double sorted = bend(x, y, order[k - 1], row, order[k + 1]);
      teeth += sorted * last < 0 && Math.min(Math.abs(sorted), Math.abs(last)) > LARGE_BEND ? 1 : 0;
      last = sorted;
      double written =
          row == 0 || row + 1 == order.length ? Double.NaN : bend(x, y, row - 1, row, row + 1);
      steady += Double.isNaN(written) ? 0 : 1;
      if (Math.abs(Math.abs(sorted) - Math.abs(written)) > 1e-9) {
        moved++;
        excess += Math.abs(sorted) - 2 * Math.abs(written) - SMALL_BEND;
      }
    }
    // Sorting brings the rows of one curve nearer their neighbours, so it makes them no rougher.
    // Of rows in a random order, only a third lie between their neighbours.
    boolean roughened = moved >= FEWEST_TEETH && excess > 0 && steady > 0.6 * (order.length - 4);
    return roughened || teeth > Math.max(FEWEST_TEETH, 0.3 * order.length);
  }

  /** The bend of a row; NaN next to a zero, or unless it lies between the two in frequency. */
  private static double bend(double[] x, double[] y, int before, int row, int after) {
    double fraction = (x[row] - x[before]) / (x[after] - x[before]);
    double bend = y[row] - y[before] - fraction * (y[after] - y[before]);
    return fraction > 0 && fraction < 1 && Double.isFinite(bend) ? bend : Double.NaN;
  }
}
