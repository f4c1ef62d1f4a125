package org.relicmc.io.folder;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.relicmc.io.text.Json;
import org.relicmc.support.Format;
import org.relicmc.support.InputException;

/**
 * The record of which command wrote which files of a folder, and with which settings.
 *
 * @param commands by name
 */
public record Manifest(Map<String, Entry> commands) {
  static final String FILE = "manifest.json";

  /**
   * What one command left.
   *
   * @param settings the run's by dotted key, and the command's own options under their flags
   */
  public record Entry(Map<String, String> settings, Set<String> files) {}

  /** The manifest of a folder; empty when it has none. */
  public static Manifest read(Path folder) {
    Path path = folder.resolve(FILE);
    Manifest manifest = new Manifest(new TreeMap<>());
    if (!Files.exists(path)) {
      return manifest;
    }
    try {
      Object root = Json.read(path);
      Format.requireKnown(path, Double.parseDouble(Json.text(root, "format")));
      if (!(Json.at(root, "commands") instanceof Map<?, ?> commands)) {
        throw new IllegalArgumentException("no commands");
      }
      commands.forEach((name, entry) -> manifest.commands.put(name.toString(), entry(entry)));
      return manifest;
    } catch (IOException | IllegalArgumentException e) {
      throw InputException.in(
          path,
          "this is not a manifest that relicmc wrote, or it is damaged; choose another --out, or"
              + " remove the file");
    }
  }

  private static Entry entry(Object json) {
    Entry entry = new Entry(new LinkedHashMap<>(), new TreeSet<>());
    if (!(Json.at(json, "settings") instanceof Map<?, ?> settings
        && Json.at(json, "files") instanceof List<?> files)) {
      throw new IllegalArgumentException("incomplete entry");
    }
    settings.forEach((key, value) -> entry.settings.put(key.toString(), value.toString()));
    for (Object file : files) {
      // These files may be deleted, so none may lie outside the folder.
      if (!file.toString().matches("(\\w+/)?\\w[\\w.-]*")) {
        throw new IllegalArgumentException("not a file of the folder");
      }
      entry.files.add(file.toString());
    }
    return entry;
  }

  void writeTo(OutputStream out) throws IOException {
    Json json = new Json();
    commands.forEach(
        (name, entry) ->
            json.put(name, new Json().put("settings", entry.settings).put("files", entry.files)));
    new Json().put("format", Format.VERSION).put("commands", json).writeTo(out);
  }

  /** The command that wrote a file. */
  Optional<String> owner(String file) {
    return commands.entrySet().stream()
        .filter(command -> command.getValue().files.contains(file))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /**
   * Removes the commands, but for one, that read chains among some files, or what was made from
   * those. Returns them by name.
   */
  Map<String, Entry> removeReadersOf(Set<String> files, String spared) {
    Set<String> changed = new HashSet<>(files);
    Map<String, Entry> removed = new TreeMap<>();
    // In order of name, so a summary of an export follows that export.
    commands.forEach(
        (command, entry) -> {
          // By name alone, since the folder may have been moved or copied.
          if (!command.equals(spared)
              && Stream.of(entry.settings.getOrDefault(Job.CHAINS, "").split(", "))
                  .anyMatch(input -> changed.contains(input.replaceFirst(".*[/\\\\]", "")))) {
            removed.put(command, entry);
            changed.addAll(entry.files);
          }
        });
    commands.keySet().removeAll(removed.keySet());
    return removed;
  }

  /** How two sets of settings differ, among the keys that count, in words. */
  public static List<String> differences(
      Map<String, String> there, Map<String, String> here, Predicate<String> counts) {
    return Stream.concat(there.keySet().stream(), here.keySet().stream())
        .distinct()
        .filter(counts)
        .filter(key -> !Objects.equals(there.get(key), here.get(key)))
        .map(
            key ->
                "%s (%s there, %s here)"
                    .formatted(
                        key, there.getOrDefault(key, "not set"), here.getOrDefault(key, "not set")))
        .toList();
  }
}
