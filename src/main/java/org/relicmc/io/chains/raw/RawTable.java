package org.relicmc.io.chains.raw;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/**
 * The rows of one file, as columns with roles. A format's reader adds what else the file states.
 */
public final class RawTable {
  /** What made the rows. */
  public enum Origin {
    UNKNOWN,
    MARKOV_CHAIN,
    /** Nested or importance sampling, or any other source of draws whose order means nothing. */
    DRAWS
  }

  /** One column. Several of weights multiply. */
  public record Column(String name, Role role, double[] values) {
    public Column as(Role other) {
      return new Column(name, other, values);
    }
  }

  public final Path path;
  public final List<Column> columns;
  public final Map<String, Traits> traits = new HashMap<>();

  /** The comments among and below the rows, each with the number of rows above it. */
  public final List<Map.Entry<Long, String>> laterRemarks = new ArrayList<>();

  /** The format, as the user is told it. */
  public String format;

  public Origin origin = Origin.UNKNOWN;

  /** In each step, where rows go step by step; 0 when the file does not say. */
  public int walkers;

  /** The sampler's steps for each stored step. */
  public int thin = 1;

  /** How many rows at the start are no samples. */
  public int skipped;

  private double @Nullable [] lines;

  public RawTable(Path path, String format, List<Column> columns) {
    this.path = path;
    this.format = format;
    this.columns = new ArrayList<>(columns);
  }

  void setLines(double[] numbers) {
    lines = numbers;
  }

  public int rows() {
    return columns.get(0).values().length;
  }

  /** Where a row stands, for a message. */
  public String place(int row) {
    return lines == null ? path + ", row " + (row + 1) : path + ":" + (long) lines[row];
  }

  public List<Column> all(Role role) {
    return columns.stream().filter(column -> column.role() == role).toList();
  }

  public Optional<double[]> first(Role role) {
    return all(role).stream().findFirst().map(Column::values);
  }

  public Optional<double[]> named(String name) {
    return columns.stream()
        .filter(column -> column.name().equals(name))
        .findFirst()
        .map(Column::values);
  }

  public List<Column> quantities() {
    return columns.stream().filter(column -> column.role().isQuantity()).toList();
  }

  public void describe(String name, UnaryOperator<Traits> change) {
    traits.put(name, change.apply(traits.getOrDefault(name, Traits.NONE)));
  }

  /** Marks every parameter but these as derived, unless none is given. */
  public void sampledOnly(Collection<String> sampled) {
    columns.replaceAll(
        column ->
            column.role() == Role.PARAMETER
                    && !sampled.isEmpty()
                    && !sampled.contains(column.name())
                ? column.as(Role.DERIVED)
                : column);
  }

  /** Says that the rows of a walker stand together, each walker's after the last one's. */
  public void walkersInTurn(int count) {
    int steps = rows() / count;
    if (rows() % count != 0) {
      throw InputException.at(
          path,
          0,
          "its %s rows are not whole paths of %s walkers; is the file truncated?"
              .formatted(rows(), count));
    }
    columns.add(
        new Column(
            "(row order)", Role.WALKER, Vectors.of(rows(), row -> Math.floorDiv(row, steps))));
  }

  /**
   * Reweights samples of the posterior to the power 1/T, whose logarithm the rows hold, to T = 1.
   */
  public void cool(double temperature, Findings findings) {
    if (!(temperature > 0) || Double.isInfinite(temperature)) {
      throw InputException.at(
          path, 0, "its side file gives a temperature that is no positive number");
    } else if (temperature != 1) {
      double[] cost = first(Role.MINUS_LOG_POSTERIOR).orElseThrow();
      columns.replaceAll(
          column ->
              column.role() == Role.MINUS_LOG_POSTERIOR
                  ? new Column(
                      column.name(), column.role(), Vectors.map(cost, v -> temperature * v))
                  : column);
      columns.add(
          new Column(
              "(temperature)", Role.LOG_WEIGHT, Vectors.map(cost, v -> (1 - temperature) * v)));
      findings
          .notes()
          .add(
              "The chains were sampled at a temperature of "
                  + Numbers.brief(temperature)
                  + ", and are reweighted to 1.");
    }
  }
}
