package org.relicmc.output;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.analysis.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.output.folder.OutputFolder;
import org.relicmc.output.text.Labels;
import org.relicmc.output.text.NumberRows;
import org.relicmc.support.Numbers;
import org.relicmc.support.Workers;

/** Chains and covariances in GetDist's formats. */
public final class GetDistFiles {
  private GetDistFiles() {}

  /** Writes one file for each ensemble, with the names and the ranges. */
  public static void writeChains(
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

  /** Writes a covariance, unless some of it is unknown. */
  public static void writeCovariance(
      OutputFolder folder, String file, List<String> names, double[][] covariance) {
    if (Arrays.stream(covariance).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      folder.write(
          file,
          out -> {
            out.write(
                names.stream()
                    .map(name -> name.replaceAll("\\s", "_"))
                    .collect(Collectors.joining(" ", "# ", "\n"))
                    .getBytes(StandardCharsets.UTF_8));
            NumberRows.EXACT.write("", List.of(covariance), 0, names.size(), ' ', out);
          });
    }
  }
}
