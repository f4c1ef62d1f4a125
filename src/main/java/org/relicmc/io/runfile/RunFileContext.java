package org.relicmc.io.runfile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.relicmc.input.DataFile;
import org.relicmc.input.Effort;
import org.relicmc.io.table.TableFile;
import org.relicmc.io.yaml.Node;
import org.relicmc.io.yaml.YamlReader;
import org.relicmc.support.Limits;
import org.relicmc.support.Suggestions;

/** The files that one run file names, and what is said of them while it is read. */
final class RunFileContext {
  final Set<Path> inputs = new LinkedHashSet<>();

  /** What bears on the results. */
  final Set<String> warnings = new LinkedHashSet<>();

  /** How files were read. */
  final Set<String> notes = new LinkedHashSet<>();

  /** The names under 'define'. */
  final Set<String> defined = new LinkedHashSet<>();

  final Path runFile;
  final Effort effort;

  private final Path folder;
  private Optional<Path> priorFile = Optional.empty();
  private final Path workingDirectory;

  /** The folder of each included file, by the name that its locations give it. */
  private final Map<String, Path> included = new HashMap<>();

  RunFileContext(Path runFile, Path workingDirectory, Effort effort) {
    this.workingDirectory = workingDirectory;
    this.runFile = runFile;
    this.effort = effort;
    this.folder = Objects.requireNonNullElse(runFile.getParent(), Path.of(""));
    inputs.add(runFile);
  }

  /** Applies overrides to a run's keys, and puts in the contents of the files that hold keys. */
  void expand(Node.Mapping root, List<String> overrides) {
    for (String override : overrides) {
      if (override.startsWith("prior.")) {
        expandPrior(root);
      } else if (override.matches("(?s)(truth\\.)?signal(\\.\\d+|\\[\\d+])?\\.(?!\\d|include).*")) {
        expandIncludes(root);
      }
      Overrides.apply(root, override);
    }
    expandIncludes(root);
    expandPrior(root);
    if (root.entries().get("prior") instanceof Node.Mapping prior) {
      prior.entries().replaceAll((name, entry) -> TablePriors.expanded(entry, this::priorTable));
    }
  }

  /**
   * The table of a prior: beside the prior's file if it is there, and else where the run's files
   * are.
   */
  private DataFile priorTable(Node.Scalar name) {
    Path file =
        priorFile
            .map(prior -> prior.resolveSibling(name.text()))
            .filter(Files::exists)
            .orElseGet(() -> locate(name));
    inputs.add(file);
    return new TableFile(file, notes::add, warnings::add, columns -> {});
  }

  /** Replaces the name of a prior file by its entries. */
  private void expandPrior(Node.Mapping root) {
    if (root.entries().get("prior") instanceof Node.Scalar name && !name.text().isEmpty()) {
      priorFile = Optional.of(locate(name));
      root.entries().put("prior", PriorFile.read(priorFile.get()));
    }
  }

  /** Replaces each signal component that names a file by the keys in that file. */
  private void expandIncludes(Node.Mapping root) {
    if (root.entries().get("signal") instanceof Node.Sequence list
        && list.items().size() <= Limits.DATA_SETS) {
      list.items().replaceAll(this::expanded);
    }
    root.entries().computeIfPresent("signal", (key, signal) -> expanded(signal));
    if (root.entries().get("truth") instanceof Node.Mapping truth) {
      expandIncludes(truth);
    }
  }

  private Node expanded(Node item) {
    if (item instanceof Node.Scalar name && name.text().matches(".*[./\\\\].*")) {
      return component(name);
    } else if (item instanceof Node.Mapping map && map.entries().containsKey("include")) {
      if (!(map.entries().remove("include") instanceof Node.Scalar name)) {
        throw map.location().error("'include' takes the name of one file");
      }
      Node.Mapping component = component(name);
      map.entries().forEach((key, value) -> component.put(key, map.locationOf(key), value));
      return component;
    }
    return item;
  }

  private Node.Mapping component(Node.Scalar name) {
    Node node = readComponent(name);
    if (node instanceof Node.Mapping map
        && map.entries().containsKey("model")
        && !map.entries().containsKey("include")) {
      return map;
    }
    String rule = "a map with the key 'model', which includes no other file";
    throw node.location().error("an included file holds one signal component: " + rule);
  }

  /** An included component. Where there is no file signals/NAME.yaml, it is the shipped one. */
  private Node readComponent(Node.Scalar name) {
    if (name.text().matches(Examples.SIGNALS + "[\\w-]+\\.yaml") && !exists(name)) {
      String shipped = Examples.all().get(Examples.RUNS + name.text());
      if (shipped != null) {
        notes.add(
            name.text() + " is not beside the run file, so it is the template that relicmc ships");
        return YamlReader.text(name.text(), shipped);
      }
    }
    Path path = locate(name);
    included.put(path.toString(), Objects.requireNonNullElse(path.getParent(), Path.of("")));
    return YamlReader.read(path);
  }

  private Path folderOf(Node.Scalar name) {
    return included.getOrDefault(name.location().source(), folder);
  }

  /** Whether {@link #locate} would find a file. */
  boolean exists(Node.Scalar name) {
    try {
      return Files.exists(folderOf(name).resolve(name.text()))
          || (name.location().onCommandLine()
              && Files.exists(workingDirectory.resolve(name.text())));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /** What a name may stand for that is no file, such as the root of some chains. */
  Path resolve(Node.Scalar name) {
    return exists(name) ? locate(name) : folderOf(name).resolve(name.text());
  }

  boolean isIncluded(Node node) {
    return included.containsKey(node.location().source());
  }

  /** A file beside the one that names it or, from the command line, in the working directory. */
  Path locate(Node.Scalar name) {
    try {
      Path path = folderOf(name).resolve(name.text());
      Path here = workingDirectory.resolve(name.text());
      if (name.location().onCommandLine() && Files.exists(here)) {
        if (Files.exists(path) && !Files.isSameFile(path, here)) {
          throw name.location()
              .error("both " + path + " and " + here + " exist; give an absolute path");
        }
        path = here;
      }
      if (name.text().isEmpty() || !Files.exists(path)) {
        Optional<String> word =
            Suggestions.nearest(name.text(), List.of("simulated", "noise-free"));
        String hint = word.isEmpty() ? "" : "; did you mean '" + word.get() + "'?";
        throw name.location().error("no such file: " + path + hint);
      }
      inputs.add(path);
      return path;
    } catch (InvalidPathException | IOException e) {
      throw name.location().error("not a usable path: " + e.getMessage());
    }
  }
}
