package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.relicmc.support.InputException;

/**
 * One chain as a file holds it, ordered by step and then by walker.
 *
 * @param weights absent when all are 1
 */
record RawChain(
    Path path,
    List<String> names,
    List<double[]> columns,
    double @Nullable [] weights,
    double[] logPosterior,
    int walkers) {
  int rows() {
    return logPosterior.length;
  }

  /** Without its first steps: a share of them below 1, and otherwise a number. */
  RawChain afterBurnIn(double burnIn) {
    int steps = rows() / walkers;
    double dropped = burnIn < 1 ? Math.rint(burnIn * steps) : burnIn;
    if (dropped >= steps) {
      throw InputException.at(path, 0, "--burn-in leaves none of its " + steps + " steps");
    }
    UnaryOperator<double[]> rest =
        column -> Arrays.copyOfRange(column, ((int) dropped) * walkers, column.length);
    return dropped == 0
        ? this
        : new RawChain(
            path,
            names,
            columns.stream().map(rest).toList(),
            weights == null ? null : rest.apply(weights),
            rest.apply(logPosterior),
            walkers);
  }
}
