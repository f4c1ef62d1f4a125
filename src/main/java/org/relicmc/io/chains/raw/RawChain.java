package org.relicmc.io.chains.raw;

import java.util.Arrays;
import org.relicmc.numerics.Vectors;

/**
 * One independent chain among the rows of a file.
 *
 * @param rows by step, then walker
 */
public record RawChain(RawTable table, int[] rows, int walkers) {
  public int steps() {
    return rows.length / walkers;
  }

  public RawChain with(int[] others) {
    return new RawChain(table, others, walkers);
  }

  /** Without its first steps: a share of them below 1, and otherwise a number. */
  public RawChain afterBurnIn(double burnIn) {
    double dropped = Math.min(steps(), burnIn < 1 ? Math.rint(burnIn * steps()) : burnIn);
    return with(Arrays.copyOfRange(rows, ((int) dropped) * walkers, rows.length));
  }

  public double[] select(double[] column) {
    return Vectors.select(column, rows);
  }
}
