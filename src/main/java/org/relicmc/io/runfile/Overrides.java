package org.relicmc.io.runfile;

import java.util.List;
import org.relicmc.io.yaml.Node;
import org.relicmc.io.yaml.YamlReader;
import org.relicmc.support.Limits;

/** Applies {@code --set key.path=value} to a run file's nodes. */
final class Overrides {
  private Overrides() {}

  /** Sets one value, or with an empty value removes the key or item. Items count from 0. */
  static void apply(Node.Mapping root, String assignment) {
    Node.Location location = new Node.Location("--set " + assignment, 0);
    int equals = assignment.indexOf('=');
    String dotted = assignment.substring(0, Math.max(0, equals)).strip();
    List<String> path = List.of(dotted.replaceAll("\\[(\\d+)]", ".$1").split("\\.", -1));
    if (path.contains("") || path.size() > Limits.YAML_DEPTH) {
      throw location.error("expected key.path=value");
    }
    Node value = YamlReader.option(location.source(), assignment.substring(equals + 1));
    boolean remove = value instanceof Node.Scalar scalar && scalar.text().isEmpty();
    Node parent = root;
    for (int level = 0; level < path.size(); level++) {
      String key = path.get(level);
      boolean last = level == path.size() - 1;
      int index = key.matches("\\d{1,6}") ? Integer.parseInt(key) : -1;
      if (parent instanceof Node.Sequence list && index < 0 && list.items().size() == 1) {
        parent = list.items().get(0);
      }
      if (parent instanceof Node.Mapping mapping) {
        if (last && remove) {
          if (mapping.entries().remove(key) == null) {
            throw location.error("there is no '" + key + "' to remove");
          }
        } else if (last || !mapping.entries().containsKey(key)) {
          mapping.put(key, location, last ? value : new Node.Mapping(location));
        }
        parent = mapping.entries().get(key);
        continue;
      }
      String above = String.join(".", path.subList(0, level));
      if (!(parent instanceof Node.Sequence list)) {
        throw location.error("'" + above + "' is a single value, with no keys below it");
      } else if (index < 0 || index >= list.items().size()) {
        String cause = "'%s' is a list; name an item from 0 to %s, as in %s.0.%s";
        throw location.error(cause.formatted(above, list.items().size() - 1, above, key));
      } else if (last && remove) {
        list.items().remove(index);
      } else if (last) {
        list.items().set(index, value);
      } else {
        parent = list.items().get(index);
      }
    }
  }
}
