package org.relicmc.io.chains;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.RunFailure;

/** A chain in the HDF5 layout of emcee's backend: one ensemble in each group. */
public final class EmceeFormat implements ChainFormat {
  /** Our own attribute, which says that the blobs are ln L. */
  private static final String LIKELIHOOD_BLOBS = "blobs_are_log_likelihood";

  @Override
  public boolean recognises(Source source) {
    return source.isHdf();
  }

  @Override
  public boolean takesNames() {
    return true;
  }

  @Override
  public RawTable read(Source source) {
    return source.readHdf(
        file ->
            read(
                source, Hdf.run(source, Hdf.groups(file, group -> Hdf.rank(group, "chain") >= 0))));
  }

  /** A file that we exported says how many ensembles its walkers make up. */
  private static RawTable read(Source source, Group group) {
    Dataset chain = group.getDatasetByPath("chain");
    int[] shape = chain.getDimensions();
    if (shape.length != 3) {
      throw source.error("'chain' must be [step, walker, parameter]");
    }
    int steps = Hdf.finishedSteps(source, group, shape[0]);
    int ensembles = Hdf.whole(group, "ensembles", 1);
    long size = (long) steps * shape[1] * shape[2];
    if (size < 1 || ensembles < 1 || shape[1] % ensembles != 0) {
      throw source.error("it holds no finished step, or its walkers are not whole ensembles");
    }
    source.requireSize(size);
    List<Column> columns =
        Hdf.named(
            source,
            Hdf.names(group.getAttribute("names"), shape[2]),
            List.of(Hdf.steps(chain, steps, 2)));
    if (Hdf.rank(group, "log_prob") == 2) {
      columns.add(
          new Column(
              "log_prob",
              Role.LOG_POSTERIOR,
              Hdf.steps(group.getDatasetByPath("log_prob"), steps, 2)[0]));
    }
    if (Hdf.whole(group, LIKELIHOOD_BLOBS, 0) == 1 && Hdf.rank(group, "blobs") == 2) {
      columns.add(
          new Column(
              "blobs",
              Role.LOG_LIKELIHOOD,
              Hdf.steps(group.getDatasetByPath("blobs"), steps, 2)[0]));
    }
    String name = Hdf.pathOf(group);
    int walkers = shape[1] / ensembles;
    if (ensembles > 1) {
      columns.add(
          new Column(
              "(ensembles)",
              Role.CHAIN,
              Vectors.of(steps * shape[1], row -> Math.floorDiv(row % shape[1], walkers))));
    }
    RawTable table = new RawTable(source.path(), "emcee (" + name + ")", columns);
    table.origin = Origin.MARKOV_CHAIN;
    table.walkers = walkers;
    return table;
  }

  /**
   * Writes emcee's HDF5 layout: the sampled parameters, with the ensembles side by side, and any ln
   * L as the blobs.
   */
  public static void write(
      SampleSet samples,
      double[] logPosterior,
      Optional<double[]> logLikelihood,
      OutputFolder folder,
      String file) {
    List<Draws> columns =
        samples.parameters().stream().map(column -> samples.draws(column.values())).toList();

    int steps = samples.steps();
    int walkers = samples.walkers();
    int all = walkers * samples.chains();
    double[][][] chain = new double[steps][all][];

    double[] accepted = new double[all];
    for (int t = 0; t < steps; t++) {
      for (int w = 0; w < all; w++) {
        int row = row(t, w, steps, walkers);
        chain[t][w] = Vectors.of(columns.size(), a -> columns.get(a).values()[row]);

        accepted[w] += t > 0 && !Arrays.equals(chain[t][w], chain[t - 1][w]) ? 1 : 0;
      }
    }
    try (WritableHdfFile hdf = HdfFile.write(folder.stage(file))) {
      WritableGroup group = hdf.putGroup("mcmc");
      group.putAttribute("version", "3.1.4");
      group.putAttribute("nwalkers", (long) all);
      group.putAttribute("ndim", (long) columns.size());
      group.putAttribute("iteration", (long) steps);
      group.putAttribute("has_blobs", (byte) (logLikelihood.isPresent() ? 1 : 0));
      group.putAttribute("ensembles", (long) samples.chains());
      group.putAttribute(
          "names",
          samples.parameters().stream().map(SampleSet.Column::name).toArray(String[]::new));
      group.putDataset("chain", chain);
      group.putDataset("log_prob", bySteps(samples, logPosterior));
      if (logLikelihood.isPresent()) {
        group.putAttribute(LIKELIHOOD_BLOBS, 1L);
        group.putDataset("blobs", bySteps(samples, logLikelihood.get()));
      }
      group.putDataset("accepted", accepted);
    } catch (HdfException e) {
      throw new RunFailure(
          "cannot write %s: %s"
              .formatted(
                  folder.pathOf(file), Objects.requireNonNullElse(e.getCause(), e).getMessage()));
    }
  }

  /** The row of a step of one walker among those of all ensembles. */
  private static int row(int step, int walker, int steps, int walkers) {
    return (walker / walkers * steps + step) * walkers + walker % walkers;
  }

  /** A column as [step, walker]. */
  private static double[][] bySteps(SampleSet samples, double[] column) {
    double[] values = samples.draws(column).values();
    int steps = samples.steps();
    double[][] table = new double[steps][];
    Arrays.setAll(
        table,
        t ->
            Vectors.of(
                samples.walkers() * samples.chains(),
                w -> values[row(t, w, steps, samples.walkers())]));
    return table;
  }
}
