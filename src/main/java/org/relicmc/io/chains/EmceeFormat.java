package org.relicmc.io.chains;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.RunFailure;

/** A chain in the HDF5 layout of emcee's backend: one ensemble in each group. */
public final class EmceeFormat implements ChainFormat {
  private static final byte[] MAGIC = {(byte) 0x89, 'H', 'D', 'F'};

  @Override
  public boolean recognises(Source source) {
    Path path = source.path();
    try (InputStream in = Files.newInputStream(path)) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  /** The file's ensembles. A file that we exported says how many its walkers make up. */
  @Override
  public List<RawChain> read(Source source) {
    Path path = source.path();
    try (HdfFile file = new HdfFile(path)) {
      List<Group> groups =
          file.getChildren().values().stream()
              .filter(
                  node -> node instanceof Group group && group.getChildren().containsKey("chain"))
              .map(Group.class::cast)
              .toList();
      Optional<Group> chosen =
          groups.stream()
              .filter(group -> groups.size() == 1 || group.getName().equals("mcmc"))
              .findFirst();
      return ensembles(
          path,
          chosen.orElseThrow(
              () ->
                  InputException.at(
                      path, 0, "expected emcee's group 'mcmc' with a dataset 'chain'")));
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw InputException.at(path, 0, "not a readable emcee file: " + e.getMessage());
    }
  }

  private static List<RawChain> ensembles(Path path, Group group) {
    Dataset chain = group.getDatasetByPath("chain");
    int[] shape = chain.getDimensions();
    if (shape.length != 3 || chain.getSize() == 0 || chain.getSize() > Limits.CHAIN_VALUES) {
      throw InputException.at(
          path,
          0,
          "'chain' must be [step, walker, parameter], with from 1 to "
              + Limits.CHAIN_VALUES
              + " values");
    }
    // emcee grows the dataset ahead of the run; rows beyond 'iteration' are zeros.
    int steps = Math.min(shape[0], whole(group, "iteration", shape[0]));
    int ensembles = whole(group, "ensembles", 1);
    if (steps < 1 || ensembles < 1 || shape[1] % ensembles != 0) {
      throw InputException.at(
          path, 0, "it holds no finished step, or its walkers are not whole ensembles");
    }
    int walkers = shape[1] / ensembles;
    Attribute listed = group.getAttribute("names");
    List<String> names =
        listed != null && listed.getData() instanceof String[] given && given.length == shape[2]
            ? List.of(given)
            : IntStream.range(0, shape[2]).mapToObj(a -> "param" + (a + 1)).toList();
    Object values = chain.getDataFlat();
    Object logPosterior = group.getDatasetByPath("log_prob").getDataFlat();
    List<RawChain> chains = new ArrayList<>();
    for (int e = 0; e < ensembles; e++) {
      int first = e * walkers;
      IntUnaryOperator place = row -> row / walkers * shape[1] + first + row % walkers;
      List<double[]> columns =
          IntStream.range(0, shape[2])
              .mapToObj(
                  a ->
                      Vectors.of(
                          steps * walkers,
                          row -> Array.getDouble(values, place.applyAsInt(row) * shape[2] + a)))
              .toList();
      chains.add(
          new RawChain(
              path,
              names,
              columns,
              null,
              Vectors.of(
                  steps * walkers, row -> Array.getDouble(logPosterior, place.applyAsInt(row))),
              walkers));
    }
    return chains;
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
