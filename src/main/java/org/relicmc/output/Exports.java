package org.relicmc.output;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.relicmc.analysis.SampleSet;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.output.folder.OutputFolder;
import org.relicmc.output.text.Csv;
import org.relicmc.output.text.NumberRows;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Vectors;

/**
 * Chains in other programs' formats.
 *
 * @param logPosterior for each row of the samples
 */
public record Exports(SampleSet samples, double[] logPosterior) {
  /** Writes emcee's HDF5 layout: the sampled parameters, with the ensembles side by side. */
  public void writeEmcee(OutputFolder folder, String file) {
    List<Draws> columns =
        samples.parameters().stream().map(column -> samples.draws(column.values())).toList();
    double[] heights = samples.draws(logPosterior).values();
    int steps = samples.steps();
    int walkers = samples.walkers();
    int all = walkers * samples.chains();
    double[][][] chain = new double[steps][all][];
    double[][] logProbability = new double[steps][all];
    double[] accepted = new double[all];
    for (int t = 0; t < steps; t++) {
      for (int w = 0; w < all; w++) {
        int row = (w / walkers * steps + t) * walkers + w % walkers;
        chain[t][w] = Vectors.of(columns.size(), a -> columns.get(a).values()[row]);
        logProbability[t][w] = heights[row];
        accepted[w] += t > 0 && !Arrays.equals(chain[t][w], chain[t - 1][w]) ? 1 : 0;
      }
    }
    try (WritableHdfFile hdf = HdfFile.write(folder.stage(file))) {
      WritableGroup group = hdf.putGroup("mcmc");
      group.putAttribute("version", "3.1.4");
      group.putAttribute("nwalkers", (long) all);
      group.putAttribute("ndim", (long) columns.size());
      group.putAttribute("iteration", (long) steps);
      group.putAttribute("has_blobs", (byte) 0);
      group.putAttribute("ensembles", (long) samples.chains());
      group.putAttribute(
          "names",
          samples.parameters().stream().map(SampleSet.Column::name).toArray(String[]::new));
      group.putDataset("chain", chain);
      group.putDataset("log_prob", logProbability);
      group.putDataset("accepted", accepted);
    } catch (HdfException e) {
      throw new RunFailure(
          "cannot write "
              + folder.pathOf(file)
              + ": "
              + Objects.requireNonNullElse(e.getCause(), e).getMessage());
    }
  }

  /**
   * Writes one Stan CSV file for each ensemble. Each walker's whole path follows the last one's, so
   * that a reader which takes the rows for one chain sees their true autocorrelation.
   */
  public void writeStan(OutputFolder folder, String stem) {
    int steps = samples.steps();
    int walkers = samples.walkers();
    int length = steps * walkers;
    List<double[]> columns =
        Stream.concat(
                Stream.of(logPosterior), samples.columns().stream().map(SampleSet.Column::values))
            .map(values -> samples.draws(values).values())
            .map(
                values ->
                    Vectors.of(
                        values.length,
                        i ->
                            values[i / length * length + i % steps * walkers + i % length / steps]))
            .toList();
    String header =
        Csv.line(
            Stream.concat(Stream.of("lp__"), samples.columns().stream().map(SampleSet.Column::name))
                .toList());
    for (int e = 0; e < samples.chains(); e++) {
      int chain = e;
      String comments =
          "# model = relicmc\n# method = sample (Default)\n#   sample\n#     num_samples = "
              + length
              + "\n#     num_warmup = 0\n#     save_warmup = 0\n#     thin = 1\n# id = "
              + (e + 1)
              + "\n";
      folder.write(
          stem + "_" + (e + 1) + ".csv",
          out -> {
            out.write((comments + header).getBytes(StandardCharsets.UTF_8));
            NumberRows.EXACT.write("", columns, chain * length, (chain + 1) * length, ',', out);
          });
    }
  }
}
