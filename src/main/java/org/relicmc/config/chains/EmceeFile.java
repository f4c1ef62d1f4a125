package org.relicmc.config.chains;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.config.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Vectors;

/** A chain in the HDF5 layout of emcee's backend: one ensemble in each group. */
final class EmceeFile {
  private static final byte[] MAGIC = {(byte) 0x89, 'H', 'D', 'F'};

  private EmceeFile() {}

  static boolean holds(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  /** The file's ensembles. A file that we exported says how many its walkers make up. */
  static List<RawChain> read(Path path) {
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
}
