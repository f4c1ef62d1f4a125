package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Any YAML or JSON file as text values under dotted keys, for reading a few of them. */
public final class FlatSettings {
  private FlatSettings() {}

  public static Map<String, String> read(Path path) {
    Map<String, String> values = new LinkedHashMap<>();
    add("", YamlReader.foreign(path), values);
    return values;
  }

  private static void add(String key, Node node, Map<String, String> values) {
    String prefix = key.isEmpty() ? "" : key + ".";
    if (node instanceof Node.Scalar scalar) {
      values.put(key, scalar.text());
    } else if (node instanceof Node.Sequence sequence) {
      IntStream.range(0, sequence.items().size())
          .forEach(i -> add(prefix + i, sequence.items().get(i), values));
    } else if (node instanceof Node.Mapping mapping) {
      mapping.entries().forEach((name, value) -> add(prefix + name, value, values));
    }
  }

  /** The file as maps, lists and text, for keys that may hold dots themselves. */
  public static Object tree(Path path) {
    return plain(YamlReader.foreign(path));
  }

  private static Object plain(Node node) {
    if (node instanceof Node.Mapping mapping) {
      Map<String, Object> map = new LinkedHashMap<>();
      mapping.entries().forEach((name, value) -> map.put(name, plain(value)));
      return map;
    }
    return node instanceof Node.Sequence sequence
        ? sequence.items().stream().map(FlatSettings::plain).toList()
        : ((Node.Scalar) node).text();
  }
}
