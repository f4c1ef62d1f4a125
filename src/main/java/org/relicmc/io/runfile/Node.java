package org.relicmc.io.runfile;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.support.InputException;

/** A value of a run file, as text, with where it stands. */
sealed interface Node {
  Place place();

  /** A line of a file, or a command-line option, for which the line is 0. */
  record Place(String source, int line) {
    InputException error(String cause) {
      return InputException.at(source, line, cause);
    }

    boolean onCommandLine() {
      return source.startsWith("--");
    }
  }

  /** Text, which is empty for YAML's null. */
  record Scalar(Place place, String text) implements Node {}

  /** A list. */
  record Sequence(Place place, List<Node> items) implements Node {}

  /** A map, with the place of each key. */
  record Mapping(Place place, Map<String, Node> entries, Map<String, Place> keyPlaces)
      implements Node {
    Mapping(Place place) {
      this(place, new LinkedHashMap<>(), new HashMap<>());
    }

    Place placeOf(String key) {
      return keyPlaces.getOrDefault(key, place);
    }

    void put(String key, Place where, Node value) {
      entries.put(key, value);
      keyPlaces.put(key, where);
    }

    /** Adds a key that must be new. */
    void add(String key, Place where, Node value) {
      Place earlier = keyPlaces.get(key);
      if (earlier != null) {
        String also = earlier.line() > 0 ? ", also on line " + earlier.line() : "";
        throw where.error("duplicate key '" + key + "'" + also);
      }
      put(key, where, value);
    }
  }
}
