package org.relicmc.io.runfile;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.relicmc.support.RunFailure;

/** The files of runs/ and priors/, as the jar holds them. Paths are from the project's root. */
public final class Examples {
  public static final String RUNS = "runs/";
  public static final String SIGNALS = "signals/";
  private static final String ROOT = "org/relicmc/examples";

  private Examples() {}

  /** The text of every file, by its path. */
  public static Map<String, String> all() {
    try {
      Path location =
          Path.of(Examples.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      if (Files.isDirectory(location)) {
        return under(location.resolve(ROOT));
      }
      try (FileSystem jar = FileSystems.newFileSystem(location)) {
        return under(jar.getPath(ROOT));
      }
    } catch (IOException | URISyntaxException e) {
      throw new RunFailure("cannot read the examples that relicmc ships: " + e.getMessage());
    }
  }

  private static Map<String, String> under(Path root) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.filter(Files::isRegularFile).toList()) {
        texts.put(root.relativize(path).toString().replace('\\', '/'), Files.readString(path));
      }
    }
    return texts;
  }
}
