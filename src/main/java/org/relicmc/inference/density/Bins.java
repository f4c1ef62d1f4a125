package org.relicmc.inference.density;

import org.relicmc.numerics.Vectors;

/** Equal cells along one coordinate. */
record Bins(double low, double width, int count) {
  /** A density estimate gains nothing visible from more samples than this. */
  private static final int MOST_SAMPLES = 100_000;

  /**
   * Cells over the bulk of the samples, with room for the tails, that stop at the bounds or reach
   * {@code beyond} cells past them.
   */
  static Bins covering(
      double[] x, Weights weights, double minimum, double maximum, int count, int beyond) {
    double[] ends = weights.roughQuantiles(x, 0.005, 0.995);
    if (!(ends[1] - ends[0] > 1e-12 * Math.abs(ends[0]))) {
      ends = new double[] {Vectors.min(x), Vectors.max(x)};
    }
    double margin = Math.max(0.3 * (ends[1] - ends[0]), 1e-11 * Math.abs(ends[0]) + 1e-300);
    double low = Math.max(minimum, ends[0] - margin);
    double width = (Math.min(maximum, ends[1] + margin) - low) / (count - 2 * beyond);
    return new Bins(low - beyond * width, width, count);
  }

  /** Evenly spaced rows, and no more than a density needs. */
  static int[] rowsToUse(int rows) {
    return Vectors.evenRows(rows, MOST_SAMPLES);
  }

  double high() {
    return low + count * width;
  }

  /** Evenly spaced points across the part of these cells that lies between the bounds. */
  double[] grid(double minimum, double maximum, int points) {
    return Vectors.linear(Math.max(minimum, low), Math.min(maximum, high()), points);
  }

  double centre(double cell) {
    return low + (cell + 0.5) * width;
  }

  /** x in units of cells, from the centre of the first. */
  double position(double x) {
    return (x - low) / width - 0.5;
  }

  /** The cell that holds x, or −1. */
  int cell(double x) {
    double offset = (x - low) / width;
    return offset >= 0 && offset <= count + 1e-9 ? Math.min(count - 1, (int) offset) : -1;
  }

  /** The fraction of a cell that lies between the bounds. */
  double fractionInside(int cell, double minimum, double maximum) {
    double inside =
        Math.min(cell + 1, (maximum - low) / width) - Math.max(cell, (minimum - low) / width);
    return inside > 1e-9 ? inside : 0;
  }
}
