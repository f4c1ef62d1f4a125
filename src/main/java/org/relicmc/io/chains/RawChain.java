package org.relicmc.io.chains;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.relicmc.numerics.Vectors;

/**
 * One independent chain among the rows of a file.
 *
 * @param rows by step, then walker
 */
record RawChain(RawTable table, int[] rows, int walkers) {
  int steps() {
    return rows.length / walkers;
  }

  RawChain with(int[] others) {
    return new RawChain(table, others, walkers);
  }

  /**
   * This chain without its burn-in, which is a fraction of its steps below 1, and otherwise their
   * number.
   */
  RawChain afterBurnIn(double burnIn) {
    double dropped = Math.min(steps(), burnIn < 1 ? Math.rint(burnIn * steps()) : burnIn);
    return with(Arrays.copyOfRange(rows, ((int) dropped) * walkers, rows.length));
  }

  double[] select(double[] column) {
    return Vectors.select(column, rows);
  }

  /** A column of each chain's table at that chain's rows, one chain after another. */
  static double[] joined(List<RawChain> chains, Function<RawTable, double[]> column) {
    Map<RawTable, double[]> whole = new HashMap<>();
    return chains.stream()
        .map(chain -> chain.select(whole.computeIfAbsent(chain.table(), column)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
