package org.relicmc.io.chains;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.table.HdfChunks;
import org.relicmc.numerics.Vectors;

/** Finds the groups and the numbers of a chain in an HDF5 file. */
final class Hdf {
  /** How many values are read at a time. */
  private static final int BLOCK = 1 << 20;

  private Hdf() {}

  /** The groups that pass a test, down to three levels, by their paths. */
  static Map<String, Group> groups(Group root, Predicate<Group> test) {
    Map<String, Group> found = new TreeMap<>();
    List<Group> level = List.of(root);
    for (int depth = 0; depth < 3; depth++) {
      level =
          level.stream()
              .flatMap(group -> group.getChildren().values().stream())
              .filter(Group.class::isInstance)
              .map(Group.class::cast)
              .toList();
      level.stream().filter(test).forEach(group -> found.put(pathOf(group), group));
    }
    return found;
  }

  /** A group's path in its file, with no slash at either end. */
  static String pathOf(Group group) {
    return group.getPath().replaceAll("^/+|/+$", "");
  }

  /** The group that the user names, or else the only one, or else the usual one. */
  static String choose(Source source, Set<String> names, String usual) {
    String asked = source.request().group().replaceAll("^/+|/+$", "");
    String chosen = !asked.isEmpty() ? asked : names.size() == 1 ? names.iterator().next() : usual;
    if (!names.contains(chosen)) {
      throw source.error(
          names.isEmpty()
              ? "it holds no chain of emcee, Eryn, bilby or ArviZ"
              : "it has no chain in a group '%s'; give --group, with one of %s"
                  .formatted(chosen, String.join(", ", names)));
    }
    return chosen;
  }

  /** The chosen one of the runs in a backend of emcee or Eryn. */
  static Group run(Source source, Map<String, Group> runs) {
    String chosen = choose(source, runs.keySet(), "mcmc");
    if (runs.size() > 1 && source.request().group().isEmpty()) {
      source.warn(
          "%s holds the runs %s; only '%s' is read, and --group chooses another"
              .formatted(source.path(), String.join(", ", runs.keySet()), chosen));
    }
    return Objects.requireNonNull(runs.get(chosen));
  }

  /** How many steps a backend has written. It grows its datasets ahead of the run. */
  static int finishedSteps(Source source, Group run, int allotted) {
    int steps = Math.min(allotted, whole(run, "iteration", allotted));
    if (steps < 1) {
      throw source.error("it holds no finished step");
    } else if (steps < allotted) {
      source.note("%s: %s of %s steps are finished".formatted(source.path(), steps, allotted));
    }
    return steps;
  }

  /** A group's attribute that is a whole number. */
  static int whole(Group group, String name, int fallback) {
    Attribute attribute = group.getAttribute(name);
    return attribute != null && attribute.getData() instanceof Number number
        ? number.intValue()
        : fallback;
  }

  /** The names that an attribute lists, or else numbered ones. */
  static List<String> names(@Nullable Attribute listed, int count) {
    return listed != null && listed.getData() instanceof String[] stored && stored.length == count
        ? List.of(stored)
        : TextChains.numbered(count);
  }

  /** Columns of parameters, under the names of {@code --columns} if it gives any. */
  static List<Column> named(Source source, List<String> stored, List<double[]> values) {
    List<String> names = source.request().columns().isEmpty() ? stored : source.request().columns();
    if (names.size() != values.size()) {
      throw source.error(
          "it has %s parameters, and --columns names %s".formatted(values.size(), names.size()));
    }
    List<Column> columns = new ArrayList<>();
    for (String name : names) {
      Role role =
          name.equals("-") ? Role.UNUSED : name.endsWith("*") ? Role.DERIVED : Role.PARAMETER;
      columns.add(
          new Column(name.replaceFirst("(?<=.)\\*$", ""), role, values.get(columns.size())));
    }
    return columns;
  }

  /**
   * The first steps of a dataset, as a column for each element of its trailing axes.
   *
   * @param rowAxes how many leading axes make up the rows: 2 for [step, walker], and otherwise
   *     [step] or [step, temperature, walker], of which only the first temperature is read
   */
  static double[][] steps(Dataset dataset, int steps, int rowAxes) {
    int[] size = dataset.getDimensions().clone();
    if (rowAxes != 2) {
      size[1] = 1;
    }
    int width = Arrays.stream(size).skip(rowAxes).reduce(1, Math::multiplyExact);
    int stepValues = Arrays.stream(size).skip(1).reduce(1, Math::multiplyExact);
    double[][] columns = new double[width][steps * (stepValues / width)];
    int stride = Math.max(1, BLOCK / stepValues);
    long[] offset = new long[size.length];
    Dataset chunked = HdfChunks.of(dataset);
    for (int first = 0; first < steps; first += stride) {
      offset[0] = first;
      size[0] = Math.min(stride, steps - first);
      spread(chunked.getData(offset, size), columns, first * stepValues);
    }
    return columns;
  }

  /**
   * Deals the numbers or flags of nested arrays out to columns, and returns how many are then
   * dealt.
   */
  private static int spread(Object block, double[][] columns, int dealt) {
    int next = dealt;
    for (int i = 0; i < Array.getLength(block); i++) {
      if (block instanceof Object[] parts && !(block instanceof String[])) {
        next = spread(parts[i], columns, next);
      } else {
        columns[next % columns.length][next / columns.length] =
            block instanceof String[] flags
                ? (flags[i].equals("TRUE") ? 1 : 0)
                : Array.getDouble(block, i);
        next++;
      }
    }
    return next;
  }

  /** The number of dimensions of a group's dataset; −1 if it has none of that name. */
  static int rank(Group group, String name) {
    return group.getChildren().get(name) instanceof Dataset dataset
        ? dataset.getDimensions().length
        : -1;
  }

  /** All of a dataset of numbers or flags; empty for any other kind. */
  static Optional<double[]> numbers(Source source, Dataset dataset) {
    source.requireSize(dataset.getSize());
    Object flat =
        dataset.isEmpty() || dataset.isScalar() || dataset.isCompound()
            ? ""
            : HdfChunks.of(dataset).getDataFlat();
    if (flat instanceof String[] words
        && Stream.of(words).allMatch(word -> word.matches("TRUE|FALSE"))) {
      return Optional.of(Vectors.of(words.length, i -> words[i].equals("TRUE") ? 1 : 0));
    }
    return flat.getClass().isArray() && flat.getClass().getComponentType().isPrimitive()
        ? Optional.of(Vectors.of(Array.getLength(flat), i -> Array.getDouble(flat, i)))
        : Optional.empty();
  }
}
