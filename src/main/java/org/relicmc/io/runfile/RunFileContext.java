package org.relicmc.io.runfile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.relicmc.input.Effort;
import org.relicmc.support.Suggestions;

/** What the sections of one run file share while it is read. */
final class RunFileContext {
  final List<Path> inputs = new ArrayList<>();

  /** What bears on the results. */
  final Set<String> warnings = new LinkedHashSet<>();

  /** How files were read. */
  final Set<String> notes = new LinkedHashSet<>();

  final Effort effort;

  private final Path folder;

  /** The folder of each included file, by the name that its places give it. */
  private final Map<String, Path> included = new HashMap<>();

  RunFileContext(Path runFile, Effort effort) {
    this.effort = effort;
    this.folder = Objects.requireNonNullElse(runFile.getParent(), Path.of(""));
    inputs.add(runFile);
  }

  /** An included component. Where there is no file signals/NAME.yaml, it is the shipped one. */
  Node readComponent(Node.Scalar name) {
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
    return included.getOrDefault(name.place().source(), folder);
  }

  /** Whether {@link #locate} would find a file. */
  boolean exists(Node.Scalar name) {
    try {
      return Files.exists(folderOf(name).resolve(name.text()))
          || (name.place().onCommandLine() && Files.exists(Path.of(name.text())));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  boolean isIncluded(Node node) {
    return included.containsKey(node.place().source());
  }

  /**
   * A file beside the one that names it or, when the command line names it, in the working
   * directory.
   */
  Path locate(Node.Scalar name) {
    try {
      Path path = folderOf(name).resolve(name.text());
      Path here = Path.of(name.text());
      if (name.place().onCommandLine() && Files.exists(here)) {
        if (Files.exists(path) && !Files.isSameFile(path, here)) {
          throw name.place()
              .error("both " + path + " and " + here + " exist; give an absolute path");
        }
        path = here;
      }
      if (name.text().isEmpty() || !Files.exists(path)) {
        throw name.place()
            .error(
                "no such file: %s%s"
                    .formatted(
                        path,
                        Suggestions.nearest(name.text(), List.of("simulated", "noise-free"))
                            .map(word -> "; did you mean '" + word + "'?")
                            .orElse("")));
      }
      inputs.add(path);
      return path;
    } catch (InvalidPathException | IOException e) {
      throw name.place().error("not a usable path: " + e.getMessage());
    }
  }
}
