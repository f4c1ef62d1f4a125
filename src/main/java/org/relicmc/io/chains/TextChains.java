package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.stream.DoubleStream;
import org.relicmc.io.table.TableReader;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/** What the formats of chains in text share. */
final class TextChains {

  private TextChains() {}

  /** The names of the columns that have values. */
  static List<String> header(ChainFormat.Source source, TableReader table) {
    List<String> header = table.header();
    int width = table.firstRow().size();
    header.stream()
        .skip(width)
        .filter(name -> !name.isEmpty())
        .forEach(
            name ->
                source
                    .notes()
                    .accept(
                        source.path() + ": the column '" + name + "' is empty, and is left out"));
    return header.subList(0, width);
  }

  /**
   * Reads the rows.
   *
   * @param used the column of each name
   * @param weighted whether a row starts with its weight, and has minus ln posterior
   * @param posteriorColumn negative when there is none
   */
  static RawChain read(
      ChainFormat.Source source,
      TableReader table,
      List<String> names,
      int[] used,
      boolean weighted,
      int posteriorColumn) {
    Path path = source.path();
    int walkers = source.walkers();
    if (names.isEmpty() || new HashSet<>(names).size() < names.size()) {
      throw InputException.at(
          path, 0, names.isEmpty() ? "it has no parameters" : "two columns have the same name");
    }
    List<DoubleStream.Builder> columns =
        names.stream().map(name -> DoubleStream.builder()).toList();
    DoubleStream.Builder weights = DoubleStream.builder();
    DoubleStream.Builder logPosterior = DoubleStream.builder();
    long rows = 0;
    for (; table.next(); rows++) {
      double weight = weighted ? table.number(0, "the weight") : 1;
      if (!(weight >= 0) || Double.isInfinite(weight)) {
        throw table.error("the weight must be finite and not negative");
      } else if (rows * used.length >= Limits.CHAIN_VALUES) {
        throw table.error("more values than the limit of " + Limits.CHAIN_VALUES);
      }
      weights.add(weight);
      logPosterior.add(
          posteriorColumn < 0
              ? Double.NaN
              : (weighted ? -1 : 1) * table.number(posteriorColumn, "ln posterior"));
      for (int c = 0; c < used.length; c++) {
        columns.get(c).add(table.number(used[c], names.get(c)));
      }
    }
    if (rows % walkers != 0) {
      throw table.error(
          "its %s rows are not whole steps of %s walkers; is the file truncated?"
              .formatted(rows, walkers));
    }
    double[] all = weights.build().toArray();
    boolean equal = Vectors.min(all) == 1 && Vectors.max(all) == 1;
    return new RawChain(
        path,
        names,
        columns.stream().map(column -> column.build().toArray()).toList(),
        equal ? null : all,
        logPosterior.build().toArray(),
        walkers);
  }
}
