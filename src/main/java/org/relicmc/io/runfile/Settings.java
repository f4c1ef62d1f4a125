package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.relicmc.support.Numbers;

/**
 * A run's keys as they were read, with every default filled in.
 *
 * @param values as a run file, they give the same run
 * @param identity the values by dotted key, with files as digests, to tell whether two runs differ
 * @param carried the tables that the values name as copies beside them, with their originals
 */
public record Settings(
    Map<String, Object> values, Map<String, String> identity, Map<String, Path> carried) {
  /** The settings of what a section has resolved, with other values for some dotted keys. */
  static Settings of(Section root, Map<String, Object> changes) {
    Settings settings =
        new Settings(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
    root.resolved()
        .forEach((key, value) -> settings.values.put(key, settings.export(key, value, changes)));
    settings.values.values().removeIf(value -> value instanceof Map<?, ?> map && map.isEmpty());
    return settings;
  }

  /** Copies a value with files as their paths, and enters it in the identity with their digests. */
  private Object export(String key, Object read, Map<String, Object> changes) {
    Object value = changes.getOrDefault(key, read);
    if (value instanceof Map<?, ?> map) {
      Map<String, Object> copy = new LinkedHashMap<>();
      map.forEach(
          (name, item) -> copy.put(name.toString(), export(key + "." + name, item, changes)));
      return copy;
    } else if (value instanceof double[] numbers) {
      return export(key, Arrays.stream(numbers).boxed().toList(), changes);
    } else if (value instanceof List<?> list) {
      IntStream indices = IntStream.range(0, list.size());
      return indices.mapToObj(i -> export(key + "." + i, list.get(i), changes)).toList();
    } else if (value instanceof Section.Implied implied) {
      return implied.value();
    } else if (value instanceof InputFile file) {
      identity.put(key, file.digest());
      if (file.carried()) {
        carried.put(file.copyName(), file.path());
        return file.copyName();
      }
      return file.written();
    }
    identity.put(key, value instanceof Double number ? Numbers.exact(number) : value.toString());
    return value;
  }
}
