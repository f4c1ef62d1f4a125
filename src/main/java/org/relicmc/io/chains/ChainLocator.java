package org.relicmc.io.chains;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;

/** Finds the files that an argument stands for. */
final class ChainLocator {
  /** What may follow a root that has one file. */
  private static final List<String> ENDINGS =
      List.of(
          ".txt",
          ".txt.gz",
          ".csv",
          "_dead-birth.txt",
          "dead-birth.txt",
          "_result.json",
          "_result.hdf5",
          ".h5");

  private ChainLocator() {}

  /** A file as it is; a root's files; or those of the only run in a folder. */
  static List<Path> expand(Path argument) {
    if (Files.isRegularFile(argument)) {
      return List.of(argument);
    }
    boolean isFolder = Files.isDirectory(argument);
    Path folder =
        isFolder ? argument : Objects.requireNonNullElse(argument.getParent(), Path.of(""));
    List<Path> entries;
    try (Stream<Path> listed = Files.list(folder)) {
      entries = listed.filter(Files::isRegularFile).sorted().toList();
    } catch (IOException e) {
      throw TextFile.unreadable(argument, e);
    }
    String asked = isFolder ? "" : String.valueOf(argument.getFileName());
    for (ChainFormat format : ChainFormats.ALL) {
      List<Path> ofFormat =
          isFolder || asked.equals("chain")
              ? format.filesIn(folder, entries).stream()
                  .filter(file -> String.valueOf(file.getFileName()).startsWith(asked))
                  .toList()
              : List.of();
      if (!ofFormat.isEmpty()) {
        return ofFormat;
      }
    }
    Map<String, List<Path>> roots = roots(entries);
    String root =
        !isFolder
            ? asked
            : roots.size() == 1
                ? roots.keySet().iterator().next()
                : roots.containsKey("") ? "" : "chain";
    // MontePython's root ends in one of the two underscores before a number.
    List<Path> files = roots.getOrDefault(root, roots.getOrDefault(root + "_", List.of()));
    if (files.stream()
            .map(file -> Source.Numbered.of(file).map(Source.Numbered::number))
            .distinct()
            .count()
        < files.size()) {
      throw InputException.in(
          argument, "two files have the same root and number; name the files to read");
    }
    return !files.isEmpty()
        ? files
        : List.of(
            ENDINGS.stream()
                .map(ending -> folder.resolve(root + ending))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(
                    () ->
                        InputException.in(
                            argument,
                            "no chains such as %s_1.txt or %s.1.txt were found%s"
                                .formatted(
                                    root,
                                    root,
                                    roots.isEmpty()
                                        ? ""
                                        : "; the roots there are "
                                            + String.join(", ", roots.keySet())))));
  }

  /**
   * The numbered files of each root, in order. A file with its own .paramnames is a root by itself.
   */
  private static Map<String, List<Path>> roots(List<Path> entries) {
    Map<String, List<Path>> roots = new TreeMap<>();
    for (Path entry : entries) {
      Source source = new Source(entry, new ChainRequest(0, 0), new Findings());
      boolean numbered = Source.Numbered.of(entry).isPresent();
      if (numbered
          || (source.name().endsWith(".txt")
              && source.sibling(source.stem() + ".paramnames").isPresent())) {
        roots.computeIfAbsent(source.root(), unused -> new ArrayList<>()).add(entry);
      }
    }
    roots
        .values()
        .forEach(
            files -> {
              if (files.stream().anyMatch(file -> Source.Numbered.of(file).isPresent())) {
                files.removeIf(file -> Source.Numbered.of(file).isEmpty());
              }
              files.sort(
                  Comparator.comparingInt(
                      file -> Source.Numbered.of(file).map(Source.Numbered::number).orElse(0)));
            });
    return roots;
  }
}
