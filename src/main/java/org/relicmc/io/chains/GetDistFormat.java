package org.relicmc.io.chains;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.table.NumberRows;
import org.relicmc.io.table.TableReader;
import org.relicmc.io.text.Labels;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;
import org.relicmc.support.Workers;

/** The chains of GetDist and Cobaya: a weight, −ln posterior, and the parameters. */
public final class GetDistFormat implements ChainFormat {
  @Override
  public boolean recognises(Source source) {
    try (TableReader table = TableReader.open(source.path())) {
      return table.header().size() < table.firstRow().size()
          || table.header().get(0).equalsIgnoreCase("weight")
          || !source.listed().isEmpty();
    }
  }

  @Override
  public List<RawChain> read(Source source) {
    try (TableReader table = TableReader.open(source.path())) {
      List<String> names = source.listed();
      int width = table.firstRow().size();
      if (width < 3 || (!names.isEmpty() && names.size() != width - 2)) {
        throw InputException.at(
            source.path(),
            0,
            "expected a weight, -ln posterior and %s parameters, found %s columns"
                .formatted(names.isEmpty() ? "the" : names.size(), width));
      } else if (names.isEmpty()) {
        names =
            table.header().size() >= width
                ? TextChains.header(source, table).subList(2, width)
                : IntStream.range(1, width - 1).mapToObj(c -> "param" + c).toList();
      }
      return List.of(
          TextChains.read(source, table, names, IntStream.range(2, width).toArray(), true, 1));
    }
  }

  /** Writes one file for each ensemble, with the names and the ranges. */
  public static void write(
      OutputFolder folder, SampleSet samples, double[] minusLogPosterior, Workers workers) {
    List<double[]> columns =
        Stream.concat(
                Stream.of(minusLogPosterior),
                samples.columns().stream().map(SampleSet.Column::values))
            .toList();
    int length = samples.rows() / samples.chains();
    workers.forEach(
        samples.chains(),
        e ->
            folder.write(
                "chain_" + (e + 1) + ".txt",
                out ->
                    NumberRows.ROUNDED.write(
                        "1 ", columns, e * length, (e + 1) * length, ' ', out)));
    StringBuilder names = new StringBuilder();
    StringBuilder ranges = new StringBuilder();
    for (SampleSet.Column column : samples.columns()) {
      Variable variable = column.variable();
      // GetDist takes # for a comment and ! for a backslash, escaped or not.
      String label =
          Labels.ascii(variable.label()).replace("\\#", "").replace("\\!", "").replace("!", "");
      names
          .append(column.name())
          .append(column.derived() ? "*\t" : "\t")
          .append(label)
          .append('\n');
      ranges
          .append(column.name())
          .append(' ')
          .append(bound(variable.minimum()))
          .append(' ')
          .append(bound(variable.maximum()))
          .append('\n');
    }
    folder.writeText("chain.paramnames", names.toString());
    folder.writeText("chain.ranges", ranges.toString());
  }

  private static String bound(double value) {
    return Double.isFinite(value) ? Numbers.exact(value) : "N";
  }
}
