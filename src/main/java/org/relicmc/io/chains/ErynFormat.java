package org.relicmc.io.chains;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/**
 * Eryn's HDF5 backend, of which the cold chain is read. Each branch of the model has a dataset in
 * "chain", of [step, temperature, walker, leaf, parameter], and one in "inds" that says which
 * leaves (copies of the branch) are in use.
 */
final class ErynFormat implements ChainFormat {
  @Override
  public boolean recognises(Source source) {
    return source.isHdf()
        && source.readHdf(file -> !Hdf.groups(file, ErynFormat::holdsRun).isEmpty());
  }

  private static boolean holdsRun(Group group) {
    return group.getChildren().get("chain") instanceof Group && Hdf.rank(group, "log_like") == 3;
  }

  @Override
  public boolean takesNames() {
    return true;
  }

  @Override
  public RawTable read(Source source) {
    return source.readHdf(
        file -> read(source, Hdf.run(source, Hdf.groups(file, ErynFormat::holdsRun))));
  }

  private static RawTable read(Source source, Group run) {
    int[] shape = run.getDatasetByPath("log_like").getDimensions();
    int steps = Hdf.finishedSteps(source, run, shape[0]);
    int rows = steps * shape[2];
    // Without tempering, the inverse temperatures are never written.
    double[] betas = Hdf.steps(run.getDatasetByPath("betas"), steps, 1)[0];
    if (shape[1] > 1 ? Vectors.min(betas) != 1 : betas[0] != 0 && betas[0] != 1) {
      throw source.error("its first temperature is not 1, so it does not sample the posterior");
    } else if (shape[1] > 1) {
      source.note(
          "%s: of %s temperatures, only the cold one is read".formatted(source.path(), shape[1]));
    }
    List<String> branches =
        List.copyOf(new TreeSet<>(((Group) run.getChild("chain")).getChildren().keySet()));
    List<String> names = new ArrayList<>();
    List<double[]> values = new ArrayList<>();
    List<String> varying = new ArrayList<>();
    double[] model = new double[rows];
    for (String branch : branches) {
      Dataset chain = run.getDatasetByPath("chain/" + branch);
      int[] size = chain.getDimensions();
      if (size.length != 5) {
        throw source.error(
            "'chain/" + branch + "' must be [step, temperature, walker, leaf, parameter]");
      }
      source.requireSize((values.size() + (long) size[3] * size[4]) * rows);
      double[][] columns = Hdf.steps(chain, steps, 3);
      double[] leaves = pack(columns, Hdf.steps(run.getDatasetByPath("inds/" + branch), steps, 3));
      if (Vectors.min(leaves) < Vectors.max(leaves)) {
        Arrays.setAll(
            model, row -> model[row] * Math.pow(10, Numbers.decade(size[3]) + 1) + leaves[row]);
        varying.add("'" + branch + "'");
      }
      List<String> keys = keys(run, branch, size[4]);
      for (int c = 0; c < Vectors.max(leaves) * size[4]; c++) {
        values.add(columns[c]);
        names.add(
            (branches.size() > 1 ? branch + "." : "")
                + keys.get(c % size[4])
                + (size[3] > 1 ? "[" + c / size[4] + "]" : ""));
      }
    }
    RawTable table =
        new RawTable(
            source.path(), "Eryn (" + Hdf.pathOf(run) + ")", Hdf.named(source, names, values));
    double[] likelihood = Hdf.steps(run.getDatasetByPath("log_like"), steps, 3)[0];
    double[] prior = Hdf.steps(run.getDatasetByPath("log_prior"), steps, 3)[0];
    table.columns.add(
        new Column(
            "log_like + log_prior",
            Role.LOG_POSTERIOR,
            Vectors.of(rows, row -> likelihood[row] + prior[row])));
    if (!varying.isEmpty()) {
      source.note(
          "A model's number is the count of leaves in %s%s. Leaves can trade places, and are not sorted."
              .formatted(
                  Words.list(varying), varying.size() > 1 ? ", written one after another" : ""));
      table.columns.add(new Column(ProductSpace.LEAVES, Role.DERIVED, model));
    }
    table.origin = Origin.MARKOV_CHAIN;
    table.walkers = shape[2];
    return table;
  }

  /**
   * Moves each row's leaves in use to its first columns, fills the rest with NaN, and returns their
   * counts.
   */
  private static double[] pack(double[][] columns, double[][] used) {
    int width = columns.length / used.length;
    double[] counts = new double[used[0].length];
    for (int row = 0; row < counts.length; row++) {
      int filled = 0;
      for (int c = 0; c < columns.length; c++) {
        double value = columns[c][row];
        columns[c][row] = Double.NaN;
        if (used[c / width][row] > 0) {
          columns[filled++][row] = value;
        }
      }
      counts[row] = Math.floorDiv(filled, width);
    }
    return counts;
  }

  /** The names of a leaf's parameters, which are stored if the priors had names. */
  private static List<String> keys(Group run, String branch, int count) {
    Attribute keys =
        run.getChildren().get("key_order") instanceof Group order
            ? order.getAttribute(branch)
            : null;
    return Hdf.names(keys, count);
  }
}
