package org.relicmc.io.chains;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/** Splits the rows of a file into its chains, and puts each in order of step and walker. */
final class Stacking {
  /** How many rows are searched for the repeats that show an ensemble's number of walkers. */
  private static final int SEARCHED_ROWS = 4000;

  private final RawTable table;
  private final Source source;
  private final int askedWalkers;

  private Stacking(RawTable table, Source source) {
    this.table = table;
    this.source = source;
    this.askedWalkers = source.request().walkers();
  }

  static List<RawChain> split(RawTable table, Source source) {
    Stacking stacking = new Stacking(table, source);
    int[] all = IntStream.range(table.skipped, table.rows()).toArray();
    return all.length == 0
        ? List.of()
        : stacking.chains(all).stream().map(stacking::ordered).toList();
  }

  private List<int[]> chains(int[] all) {
    Optional<double[]> chain = table.first(Role.CHAIN);
    if (chain.isPresent()) {
      return grouped(all, chain.get());
    }
    // Tables that were joined end to end show it by a count that starts again.
    Optional<double[]> count =
        Stream.of(Role.STEP, Role.ROW)
            .flatMap(role -> table.all(role).stream())
            .map(Column::values)
            .filter(Stacking::risesOrRestarts)
            .findFirst();
    if (count.isEmpty() || table.first(Role.WALKER).isPresent()) {
      return List.of(all);
    }
    double[] values = count.get();
    double[] part = new double[values.length];
    Arrays.setAll(part, i -> i == 0 ? 0 : part[i - 1] + (values[i] < values[i - 1] ? 1 : 0));
    if (part[part.length - 1] > 0) {
      source.note(
          table.path + ": a new chain is taken to begin wherever its count of rows starts again");
    }
    return grouped(all, part);
  }

  private static boolean risesOrRestarts(double[] count) {
    return IntStream.range(1, count.length)
        .allMatch(i -> count[i] >= count[i - 1] || count[i] == count[0]);
  }

  private static List<int[]> grouped(int[] rows, double[] key) {
    Map<Double, IntStream.Builder> groups = new TreeMap<>();
    for (int row : rows) {
      groups.computeIfAbsent(key[row], unused -> IntStream.builder()).add(row);
    }
    return groups.values().stream().map(group -> group.build().toArray()).toList();
  }

  private RawChain ordered(int[] rows) {
    Optional<double[]> walker = table.first(Role.WALKER);
    if (walker.isEmpty()) {
      int[] sorted = byStep(rows);
      return stepByStep(sorted, walkers(sorted));
    }
    List<int[]> paths = grouped(rows, walker.get()).stream().map(this::byStep).toList();
    paths.forEach(path -> requireRowsInStep(path, 1));
    int walkers = paths.size();
    int steps = paths.stream().mapToInt(path -> path.length).min().orElseThrow();
    if (paths.stream().anyMatch(path -> path.length > steps + 1)) {
      throw table.error(
          "its walkers differ in length; if they are independent, call their column 'chain' with"
              + " --columns");
    } else if (steps * walkers < rows.length) {
      warnOfUnfinishedStep();
    }
    if (askedWalkers > 0 && askedWalkers != walkers) {
      source.warn(table.path + " marks " + walkers + " walkers, so --walkers is not used");
    }
    return new RawChain(
        table,
        IntStream.range(0, steps * walkers).map(i -> paths.get(i % walkers)[i / walkers]).toArray(),
        walkers);
  }

  private int[] byStep(int[] rows) {
    double[] step = table.first(Role.STEP).orElse(null);
    return step == null
            || IntStream.range(1, rows.length).allMatch(i -> step[rows[i]] >= step[rows[i - 1]])
        ? rows
        : Arrays.stream(rows)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> step[row]))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  private int walkers(int[] rows) {
    int stated = table.walkers;
    if (askedWalkers > 0 && stated > 0 && askedWalkers != stated) {
      source.warn(
          "%s states %s walkers, but --walkers says %s"
              .formatted(table.path, stated, askedWalkers));
    }
    int given = askedWalkers > 0 ? askedWalkers : stated;
    if (table.first(Role.STEP).isPresent()) {
      double[] step = table.first(Role.STEP).get();
      int together = (int) Arrays.stream(rows).takeWhile(row -> step[row] == step[rows[0]]).count();
      boolean ensemble =
          table.first(Role.CHAIN).isEmpty()
              && table.columns.stream()
                  .noneMatch(
                      column ->
                          column.name().matches("(?i).*_dim_\\d+|\\.?(variable|parameter|value)"));
      requireRowsInStep(rows, given > 0 ? given : ensemble ? together : 1);
      return given > 0 ? given : together;
    }
    return given > 0 ? given : table.origin == Origin.UNKNOWN ? inferredWalkers(rows) : 1;
  }

  private void requireRowsInStep(int[] rows, int most) {
    double[] step = table.first(Role.STEP).orElse(null);
    for (int i = most; step != null && i < rows.length; i++) {
      if (step[rows[i]] == step[rows[i - most]]) {
        throw new InputException(
            table.location(rows[i])
                + ": step "
                + Numbers.exact(step[rows[i]])
                + " is there more than once; give one row for each draw, and one column for each"
                + " parameter and each element of a vector");
      }
    }
  }

  /** A flattened ensemble repeats the row of one step before whenever a walker stays. */
  private int inferredWalkers(int[] rows) {
    List<double[]> columns = table.all(Role.PARAMETER).stream().map(Column::values).toList();
    int searched = Math.min(rows.length, SEARCHED_ROWS);
    IntToDoubleFunction repeats =
        lag ->
            IntStream.range(rows.length - searched + lag, rows.length)
                    .filter(i -> same(columns, rows[i], rows[i - lag]))
                    .count()
                / (double) (searched - lag);
    if (searched < 200 || repeats.applyAsDouble(1) > 0.01) {
      return 1;
    }
    int walkers =
        IntStream.rangeClosed(2, searched / 4)
            .filter(lag -> rows.length % lag == 0 && repeats.applyAsDouble(lag) > 0.1)
            .findFirst()
            .orElse(1);
    if (walkers > 1) {
      source.warn(
          "%s: rows often repeat %2$s rows later, so they are taken as steps of %2$s walkers; --walkers gives another number"
              .formatted(table.path, walkers));
    }
    return walkers;
  }

  /** Whether two rows are equal in all of some columns. */
  static boolean same(List<double[]> columns, int a, int b) {
    for (double[] column : columns) {
      if (column[a] != column[b]) {
        return false;
      }
    }
    return true;
  }

  private RawChain stepByStep(int[] rows, int walkers) {
    int whole = rows.length / walkers * walkers;
    if (whole < rows.length && (askedWalkers > 0 || whole == 0)) {
      throw table.error(
          "its %s rows are not whole steps of %s walkers; is the file truncated?"
              .formatted(rows.length, walkers));
    } else if (whole < rows.length) {
      warnOfUnfinishedStep();
    }
    return new RawChain(table, Arrays.copyOf(rows, whole), walkers);
  }

  private void warnOfUnfinishedStep() {
    source.warn(
        table.path
            + ": its last step lacks some walkers, and is left out; it is truncated, or still"
            + " being written");
  }
}
