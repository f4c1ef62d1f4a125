package org.relicmc.io.chains;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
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
    if (!Files.isDirectory(folder)) {
      throw TextFile.unreadable(argument, new NoSuchFileException(argument.toString()));
    }
    List<Path> entries = entries(folder, Files::isRegularFile);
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
    if (files.stream().map(ChainLocator::number).distinct().count() < files.size()) {
      throw InputException.in(
          argument, "two files have the same root and number; name the files to read");
    }
    if (!files.isEmpty()) {
      return files;
    }
    for (String ending : ENDINGS) {
      if (Files.isRegularFile(folder.resolve(root + ending))) {
        return List.of(folder.resolve(root + ending));
      }
    }
    for (ChainFormat format : isFolder ? ChainFormats.ALL : List.<ChainFormat>of()) {
      List<Path> below = format.filesBelow(folder, entries(folder, Files::isDirectory));
      if (!below.isEmpty()) {
        return below;
      }
    }
    throw InputException.in(
        argument,
        "no chains such as %s_1.txt or %s.1.txt were found".formatted(root, root)
            + (roots.isEmpty()
                ? ""
                : "; the roots there are " + String.join(", ", roots.keySet())));
  }

  /** The entries of a folder that pass a test, in order of name. */
  static List<Path> entries(Path folder, Predicate<Path> test) {
    try (Stream<Path> listed = Files.list(folder)) {
      return listed.filter(test).sorted().toList();
    } catch (IOException e) {
      throw TextFile.unreadable(folder, e);
    }
  }

  /**
   * The numbered files of each root, in order. A file with its own .paramnames is a root by itself.
   */
  private static Map<String, List<Path>> roots(List<Path> entries) {
    Map<String, List<Path>> roots = new TreeMap<>();
    for (Path entry : entries) {
      Source source = new Source(entry, new ChainRequest(0, 0), new Findings());
      if (number(entry) >= 0
          || (source.name().endsWith(".txt")
              && source.sibling(source.stem() + ".paramnames").isPresent())) {
        roots.computeIfAbsent(source.root(), unused -> new ArrayList<>()).add(entry);
      }
    }
    for (List<Path> files : roots.values()) {
      if (files.stream().anyMatch(file -> number(file) >= 0)) {
        files.removeIf(file -> number(file) < 0);
      }
      files.sort(Comparator.comparingInt(ChainLocator::number));
    }
    return roots;
  }

  /** The number of a chain in its file's name, or −1. */
  private static int number(Path file) {
    return Source.Numbered.of(file).map(Source.Numbered::number).orElse(-1);
  }
}
