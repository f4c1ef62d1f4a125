package org.relicmc.io.chains;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.relicmc.numerics.Vectors;

/** Finds the groups and the numbers of a chain in an HDF5 file. */
final class Hdf {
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
      level.stream()
          .filter(test)
          .forEach(group -> found.put(group.getPath().replaceAll("^/+|/+$", ""), group));
    }
    return found;
  }

  /** The group that the user names, or else the only one, or else the usual one. */
  static String choose(Source source, Set<String> names, String usual) {
    String asked = source.request().group().replaceAll("^/+|/+$", "");
    String chosen = !asked.isEmpty() ? asked : names.size() == 1 ? names.iterator().next() : usual;
    if (!names.contains(chosen)) {
      throw source.error(
          names.isEmpty()
              ? "it holds no chain of emcee, bilby or ArviZ"
              : "it has no chain in a group '%s'; give --group, with one of %s"
                  .formatted(chosen, String.join(", ", names)));
    }
    return chosen;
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
            : dataset.getDataFlat();
    if (flat instanceof String[] words
        && Stream.of(words).allMatch(word -> word.matches("TRUE|FALSE"))) {
      return Optional.of(Vectors.of(words.length, i -> words[i].equals("TRUE") ? 1 : 0));
    }
    return flat.getClass().isArray() && flat.getClass().getComponentType().isPrimitive()
        ? Optional.of(Vectors.of(Array.getLength(flat), i -> Array.getDouble(flat, i)))
        : Optional.empty();
  }
}
