package org.relicmc.numerics;

/**
 * One logarithm from a table and a short polynomial (Tang 1990, ACM TOMS 16, 378), in about a third
 * of the time of the JDK's. It serves sums, which the JIT does not vectorise.
 */
final class TableLog {
  private static final int CELLS = 256;

  /** The bits of a fraction that lie below the number of its cell. */
  private static final int BELOW = 52 - Integer.numberOfTrailingZeros(CELLS);

  private static final long HALF_CELL = 1L << (BELOW - 1);
  private static final double LOG_TWO = StrictMath.log(2);

  /** The lower end of the cells, which span one octave and have 1 at a centre. */
  private static final long START = Double.doubleToRawLongBits(0.75) - HALF_CELL;

  private static final double[] CENTRES =
      Vectors.of(CELLS, i -> Double.longBitsToDouble(START + (2 * i + 1) * HALF_CELL));
  private static final double[] INVERSES = Vectors.map(CENTRES, centre -> 1 / centre);
  private static final double[] LOGS = Vectors.map(CENTRES, StrictMath::log);

  private TableLog() {}

  /** ln(x) to an absolute 1e-13. */
  static double of(double x) {
    if (!(x > 1e-300 && x < 1e300)) {
      return Math.log(x);
    }
    // x = 2^e c (1 + rest), where c is the centre of a cell.
    long bits = Double.doubleToRawLongBits(x);
    long offset = bits - START;
    int cell = (int) (offset >>> BELOW) & (CELLS - 1);
    double rest = Double.longBitsToDouble(bits - (offset & (-1L << 52))) * INVERSES[cell] - 1;
    double square = rest * rest;
    return ((int) (offset >> 52) * LOG_TWO + LOGS[cell] + rest)
        + square * (rest * (1.0 / 3) - 0.5 - 0.25 * square);
  }
}
