package org.relicmc.io.chains;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.RunFailure;

/** A chain in the HDF5 layout of emcee's backend: one ensemble in each group. */
public final class EmceeFormat implements ChainFormat {
  /** How many values are read at a time. */
  private static final int BLOCK = 1 << 20;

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
    return source.readHdf(file -> read(source, file));
  }

  private static RawTable read(Source source, Group file) {
    Map<String, Group> groups = Hdf.groups(file, group -> Hdf.rank(group, "chain") >= 0);
    String chosen = Hdf.choose(source, groups.keySet(), "mcmc");
    if (groups.size() > 1 && source.request().group().isEmpty()) {
      source.warn(
          "%s holds the runs %s; only '%s' is read, and --group chooses another"
              .formatted(source.path(), String.join(", ", groups.keySet()), chosen));
    }
    return table(source, chosen, Objects.requireNonNull(groups.get(chosen)));
  }

  /** A file that we exported says how many ensembles its walkers make up. */
  private static RawTable table(Source source, String name, Group group) {
    Dataset chain = group.getDatasetByPath("chain");
    int[] shape = chain.getDimensions();
    if (shape.length != 3) {
      throw source.error("'chain' must be [step, walker, parameter]");
    }
    // emcee grows the dataset ahead of the run; rows beyond 'iteration' were never written.
    int steps = Math.min(shape[0], whole(group, "iteration", shape[0]));
    int ensembles = whole(group, "ensembles", 1);
    long size = (long) steps * shape[1] * shape[2];
    if (size < 1 || ensembles < 1 || shape[1] % ensembles != 0) {
      throw source.error("it holds no finished step, or its walkers are not whole ensembles");
    }
    source.requireSize(size);
    if (steps < shape[0]) {
      source.note("%s: %s of %s steps are finished".formatted(source.path(), steps, shape[0]));
    }
    List<String> names = names(source, group, shape[2]);
    double[][] values = finished(chain, steps);
    List<Column> columns = new ArrayList<>();
    for (int a = 0; a < shape[2]; a++) {
      String given = names.get(a);
      columns.add(
          new Column(
              given.replaceFirst("(?<=.)\\*$", ""),
              given.equals("-") ? Role.UNUSED : given.endsWith("*") ? Role.DERIVED : Role.PARAMETER,
              values[a]));
    }
    if (Hdf.rank(group, "log_prob") == 2) {
      columns.add(
          new Column(
              "log_prob",
              Role.LOG_POSTERIOR,
              finished(group.getDatasetByPath("log_prob"), steps)[0]));
    }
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

  private static List<String> names(Source source, Group group, int count) {
    List<String> given = source.request().columns();
    Attribute listed = group.getAttribute("names");
    if (!given.isEmpty() && given.size() != count) {
      throw source.error(
          "it has %s parameters, and --columns names %s".formatted(count, given.size()));
    }
    return !given.isEmpty()
        ? given
        : listed != null && listed.getData() instanceof String[] stored && stored.length == count
            ? List.of(stored)
            : TextChains.numbered(count);
  }

  /** The first steps of a dataset of [step, walker] or [step, walker, parameter], by parameter. */
  private static double[][] finished(Dataset dataset, int steps) {
    int[] shape = dataset.getDimensions();
    int walkers = shape[1];
    double[][] columns = new double[shape.length == 3 ? shape[2] : 1][steps * walkers];
    int stride = Math.max(1, BLOCK / walkers / columns.length);
    for (int first = 0; first < steps; first += stride) {
      long[] offset = new long[shape.length];
      int[] size = shape.clone();
      offset[0] = first;
      size[0] = Math.min(stride, steps - first);
      Object[] block = (Object[]) dataset.getData(offset, size);
      for (int i = 0; i < size[0] * walkers; i++) {
        Object step = block[i / walkers];
        for (int a = 0; a < columns.length; a++) {
          columns[a][first * walkers + i] =
              shape.length == 3
                  ? Array.getDouble(((Object[]) step)[i % walkers], a)
                  : Array.getDouble(step, i % walkers);
        }
      }
    }
    return columns;
  }

  private static int whole(Group group, String name, int fallback) {
    Attribute attribute = group.getAttribute(name);
    return attribute != null && attribute.getData() instanceof Number number
        ? number.intValue()
        : fallback;
  }

  /** Writes emcee's HDF5 layout: the sampled parameters, with the ensembles side by side. */
  public static void write(
      SampleSet samples, double[] logPosterior, OutputFolder folder, String file) {
    List<Draws> columns =
        samples.parameters().stream().map(column -> samples.draws(column.values())).toList();
    double[] logDensities = samples.draws(logPosterior).values();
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
        logProbability[t][w] = logDensities[row];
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
          "cannot write %s: %s"
              .formatted(
                  folder.pathOf(file), Objects.requireNonNullElse(e.getCause(), e).getMessage()));
    }
  }
}
