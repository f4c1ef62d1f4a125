package org.relicmc.io.yaml;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.relicmc.support.InputException;

/** A value of a run file, as text, with where it stands. */
public sealed interface Node {
  Location location();

  /** Whether it is YAML's null, or an empty text. */
  default boolean isEmpty() {
    return this instanceof Scalar scalar && scalar.text().isEmpty();
  }

  /**
   * A bare word as a map with that word under a key. Any other value, or an empty key, changes
   * nothing.
   */
  default Node under(String key) {
    return this instanceof Scalar && !key.isEmpty()
        ? new Mapping(location(), Map.of(key, this), Map.of(key, location()))
        : this;
  }

  /** A line of a file, or a command-line option, for which the line is 0. */
  record Location(String source, int line) {
    public InputException error(String cause) {
      return InputException.at(source, line, cause);
    }

    public boolean onCommandLine() {
      return source.startsWith("--");
    }
  }

  /** Text, which is empty for YAML's null. */
  record Scalar(Location location, String text) implements Node {}

  /** A list. */
  record Sequence(Location location, List<Node> items) implements Node {}

  /** A map, with the location of each key. */
  record Mapping(Location location, Map<String, Node> entries, Map<String, Location> keyLocations)
      implements Node {
    public Mapping(Location location) {
      this(location, new LinkedHashMap<>(), new HashMap<>());
    }

    public Location locationOf(String key) {
      return keyLocations.getOrDefault(key, location);
    }

    public void put(String key, Location where, Node value) {
      entries.put(key, value);
      keyLocations.put(key, where);
    }

    /** A new map with some of these keys. */
    public Mapping keeping(Predicate<String> kept) {
      Mapping copy = new Mapping(location);
      entries.forEach(
          (key, value) -> {
            if (kept.test(key)) {
              copy.put(key, locationOf(key), value);
            }
          });
      return copy;
    }

    /** A new map with the keys of another in place of these. An empty value there removes a key. */
    public Mapping changedBy(Mapping changes) {
      Mapping changed = keeping(key -> !changes.entries.containsKey(key));
      changes.entries.forEach(
          (key, value) -> {
            if (!value.isEmpty()) {
              changed.put(key, changes.locationOf(key), value);
            }
          });
      return changed;
    }

    /** Adds a key that must be new. */
    public void add(String key, Location where, Node value) {
      Location earlier = keyLocations.get(key);
      if (earlier != null) {
        String also = earlier.line() > 0 ? ", also on line " + earlier.line() : "";
        throw where.error("duplicate key '" + key + "'" + also);
      }
      put(key, where, value);
    }
  }
}
