package org.relicmc.io.chains;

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
final class RawTable {
  /** What made the rows. */
  enum Origin {
    UNKNOWN,
    MARKOV_CHAIN,
    /** Nested or importance sampling, or any other source of draws whose order means nothing. */
    DRAWS
  }

  /** One column. Several of weights multiply. */
  record Column(String name, Role role, double[] values) {
    Column as(Role other) {
      return new Column(name, other, values);
    }

    Column with(double[] others) {
      return new Column(name, role, others);
    }
  }

  final Path path;
  final List<Column> columns;
  final Map<String, Traits> traits = new HashMap<>();

  /** The comments among and below the rows, each with the number of rows above it. */
  final List<Map.Entry<Long, String>> laterRemarks = new ArrayList<>();

  /** The format, as the user is told it. */
  String format;

  Origin origin = Origin.UNKNOWN;

  /** In each step, where rows go step by step; 0 when the file does not say. */
  int walkers;

  /** The sampler's steps for each stored step. */
  int thin = 1;

  /** How many rows at the start are no samples. */
  int skipped;

  private double @Nullable [] lines;

  RawTable(Path path, String format, List<Column> columns) {
    this.path = path;
    this.format = format;
    this.columns = new ArrayList<>(columns);
  }

  void setLines(double[] numbers) {
    lines = numbers;
  }

  /** An error in the file as a whole. */
  InputException error(String cause) {
    return InputException.in(path, cause);
  }

  int rows() {
    return columns.get(0).values().length;
  }

  /** The file and the line or number of a row, for a message. */
  String location(int row) {
    return lines == null ? path + ", row " + (row + 1) : path + ":" + (long) lines[row];
  }

  List<Column> all(Role role) {
    return columns.stream().filter(column -> column.role() == role).toList();
  }

  Optional<double[]> first(Role role) {
    return all(role).stream().findFirst().map(Column::values);
  }

  Optional<double[]> named(String name) {
    return columns.stream()
        .filter(column -> column.name().equals(name))
        .findFirst()
        .map(Column::values);
  }

  boolean isWeighted() {
    return first(Role.WEIGHT).isPresent() || first(Role.LOG_WEIGHT).isPresent();
  }

  /** The values of the parameter or derived quantity of this name, which must exist. */
  double[] quantity(String name) {
    return quantities().stream()
        .filter(one -> one.name.equals(name))
        .findAny()
        .orElseThrow()
        .values;
  }

  List<Column> quantities() {
    return columns.stream().filter(column -> column.role().isQuantity()).toList();
  }

  void describe(String name, UnaryOperator<Traits> change) {
    traits.put(name, change.apply(traits.getOrDefault(name, Traits.NONE)));
  }

  /** Marks every parameter but these as derived, unless none is given. */
  void sampledOnly(Collection<String> sampled) {
    columns.replaceAll(
        column ->
            column.role() == Role.PARAMETER
                    && !sampled.isEmpty()
                    && !sampled.contains(column.name())
                ? column.as(Role.DERIVED)
                : column);
  }

  /** Says that the rows of a walker stand together, each walker's after the last one's. */
  void walkersInTurn(int count) {
    int steps = rows() / count;
    if (rows() % count != 0) {
      throw error(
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
  void cool(double temperature, Findings findings) {
    if (!(temperature > 0) || Double.isInfinite(temperature)) {
      throw error("its side file gives a temperature that is no positive number");
    } else if (temperature != 1) {
      double[] cost = first(Role.MINUS_LOG_POSTERIOR).orElseThrow();
      columns.replaceAll(
          column ->
              column.role() == Role.MINUS_LOG_POSTERIOR
                  ? column.with(Vectors.map(cost, v -> temperature * v))
                  : column);
      columns.add(
          new Column(
              "(temperature)", Role.LOG_WEIGHT, Vectors.map(cost, v -> (1 - temperature) * v)));
      findings.note(
          "The chains were sampled at a temperature of "
              + Numbers.brief(temperature)
              + ", and are reweighted to 1.");
    }
  }
}
