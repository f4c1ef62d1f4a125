package org.relicmc.io.runfile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.relicmc.support.Suggestions;

/** What the sections of one run file share while it is read. */
final class RunFileContext {
  final List<Path> inputs = new ArrayList<>();

  /** What bears on the results. */
  final Set<String> warnings = new LinkedHashSet<>();

  /** How files were read. */
  final Set<String> notes = new LinkedHashSet<>();

  private final Path folder;

  RunFileContext(Path runFile) {
    this.folder = Objects.requireNonNullElse(runFile.getParent(), Path.of(""));
    inputs.add(runFile);
  }

  /** A file beside the run file or, when the command line names it, in the working directory. */
  Path locate(Node.Scalar name) {
    try {
      Path path = folder.resolve(name.text());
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
