package org.relicmc.io.chains;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.inference.density.Weights;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * Any other table, whose header or {@code --columns} gives the roles: the stacked chains of R,
 * cmdstanpy, ArviZ and pandas, and weighted samples. With no names, it goes by the numbers.
 */
final class TableFormat implements ChainFormat {
  private static final Pattern SIDE_BY_SIDE = Pattern.compile("X?(\\d{1,4})\\.(.+)");
  private static final String REMEDY =
      "name the columns with --columns, as in --columns weight,-,a,b";

  @Override
  public boolean recognises(Source source) {
    return true;
  }

  @Override
  public RawTable read(Source source) {
    Source.Head head = source.head();
    List<String> given = source.request().columns();
    if (!given.isEmpty() && given.size() != head.width()) {
      throw source.error(
          "it has %s columns, and --columns names %s; '-' skips one"
              .formatted(head.width(), given.size()));
    } else if (given.isEmpty() && head.header().isEmpty()) {
      return unnamed(source);
    } else if (given.isEmpty() && head.guessed()) {
      source.warn(
          "%s: of several comments, '%s' is assumed to be the header; if it is not, %s"
              .formatted(source.path(), String.join(" ", head.header()), REMEDY));
    }
    RawTable table =
        TextChains.byName(
            source,
            given.isEmpty() ? "a table with a header" : "a table named by --columns",
            given.isEmpty() ? head.header() : given);
    for (Role role : List.of(Role.WEIGHT, Role.LOG_WEIGHT)) {
      if (table.all(role).size() > 1) {
        throw source.error("several columns could be the weight; " + REMEDY);
      }
    }

    for (Column column : table.all(Role.PARAMETER)) {
      if (given.isEmpty()
          && !table.isWeighted()
          && column.name().matches("(?i).*weight.*|w|lw|prob(ability)?")
          && (column.name().length() > 1 || Vectors.min(column.values()) >= 0)) {
        source.warn(
            "%s: '%s' is assumed to be a parameter; if it is the weight, %s"
                .formatted(source.path(), column.name(), REMEDY));
      }
    }
    RawTable whole = stacked(table);
    GetDistFormat.readRanges(source, whole);
    return whole;
  }

  /** R writes an array of draws with its chains side by side, as 1.mu, 2.mu, 1.tau, 2.tau. */
  private static RawTable stacked(RawTable table) {
    Map<String, List<double[]>> parts = new LinkedHashMap<>();
    for (Column column : table.columns) {
      Matcher name = SIDE_BY_SIDE.matcher(column.name());
      if (name.matches()) {
        parts.computeIfAbsent(name.group(2), unused -> new ArrayList<>()).add(column.values());
      } else if (column.role() != Role.ROW) {
        return table;
      }
    }
    int[] counts = parts.values().stream().mapToInt(List::size).distinct().toArray();
    if (counts.length != 1 || counts[0] < 2) {
      return table;
    }
    List<Column> columns = new ArrayList<>();
    parts.forEach(
        (name, chains) ->
            columns.add(
                new Column(
                    name,
                    Role.of(name),
                    chains.stream().flatMapToDouble(Arrays::stream).toArray())));
    columns.add(
        new Column(
            "(the number before each name)",
            Role.CHAIN,
            Vectors.of(counts[0] * table.rows(), row -> Math.floorDiv(row, table.rows()))));
    return new RawTable(table.path, "R's array of draws", columns);
  }

  private static RawTable unnamed(Source source) {
    List<String> firstRow = source.head().firstRow();
    int width = firstRow.size();
    boolean indexed = firstRow.get(0).isEmpty();
    RawTable table =
        TextChains.byName(
            source,
            "a table with no names",
            indexed
                ? Stream.concat(Stream.of(""), TextChains.numbered(width - 1).stream()).toList()
                : TextChains.numbered(width));
    List<double[]> columns = table.columns.stream().map(Column::values).toList();
    if (width >= 3 && !TextChains.isNumberedHeader(firstRow) && startsWithWeightAndCost(columns)) {
      for (int c = 0; c < width; c++) {
        table.columns.set(
            c,
            new Column(
                c < 2 ? "column " + (c + 1) : "param" + (c - 1),
                c == 0 ? Role.WEIGHT : c == 1 ? Role.MINUS_LOG_POSTERIOR : Role.PARAMETER,
                columns.get(c)));
      }
      source.warn(
          source.root()
              + " has no names, so it is assumed to hold a weight, −ln posterior and then"
              + " parameters; if it does not, "
              + REMEDY);
    } else if (width >= 3
        && !TextChains.isNumberedHeader(firstRow)
        && table.columns.get(0).role() != Role.ROW
        && Vectors.min(columns.get(0)) >= 0) {
      throw source.error(
          "it has no names, and its first column could be a weight, an index or a parameter; "
              + REMEDY);
    } else {
      source.warn(
          source.root()
              + " has no names, so its columns are assumed to be parameters; if they are not, "
              + REMEDY);
    }
    return table;
  }

  /**
   * The first column must be counts of repeats, or else the second must behave as −ln posterior
   * does: constant if it is a filler, or growing away from the mean.
   */
  private static boolean startsWithWeightAndCost(List<double[]> columns) {
    double[] first = columns.get(0);
    double[] cost = columns.get(1);
    int rows = first.length;
    boolean constant = Vectors.min(first) == Vectors.max(first);
    boolean whole = Weighting.areWhole(first);
    boolean index =
        whole
            && !constant
            && rows >= 20
            && IntStream.range(1, rows)
                .allMatch(
                    i ->
                        first[i] == first[i - 1]
                            || first[i] == first[i - 1] + 1
                            || first[i] == first[0]);
    if (index || !(Vectors.min(first) >= 0)) {
      return false;
    } else if ((constant || whole) && Vectors.min(first) > 0) {
      return true;
    }
    double[] distance = new double[rows];
    Weights weights = new Weights(first);
    for (double[] column : columns.subList(2, columns.size())) {
      double mean = weights.mean(column);
      double variance = weights.covariance(column, column);
      if (variance > 0) {
        Arrays.setAll(distance, i -> distance[i] + Math.pow(column[i] - mean, 2) / variance);
      }
    }
    return Vectors.min(cost) == Vectors.max(cost)
        || Matrices.correlation(weights.covariance(List.of(cost, distance)))[0][1]
            > 0.4 + 3 / Math.sqrt(rows);
  }
}
