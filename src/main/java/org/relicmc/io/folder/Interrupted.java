package org.relicmc.io.folder;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Keeps the checkpoint or ledger of a job that was killed, when the job is started afresh. It goes
 * into a folder of its own, with a manifest, so that the job can be resumed there.
 */
final class Interrupted {
  private Interrupted() {}

  /** The file that is there while a command adds to a claimed file beside its earlier results. */
  static Path marker(Path folder, String command) {
    return folder.resolve(".extending-" + command);
  }

  /**
   * Moves a command's unfinished file aside, and says how to use it; empty if there is none.
   *
   * @param from an output folder, or the pending folder in it
   */
  static Optional<String> keep(Path folder, Path from, String command, String name)
      throws IOException {
    Manifest.Entry entry = Manifest.read(from).commands().get(command);
    if (entry == null
        || !Files.exists(from.resolve(name))
        || !(Set.of(name).containsAll(entry.files()) || Files.exists(marker(from, command)))) {
      return Optional.empty();
    }
    Path aside = folder.resolve("interrupted");
    for (int copy = 2; Files.exists(aside); copy++) {
      aside = folder.resolve("interrupted-" + copy);
    }
    try (OutputStream out =
        Files.newOutputStream(Files.createDirectory(aside).resolve(Manifest.FILE))) {
      new Manifest(Map.of(command, new Manifest.Entry(entry.settings(), Set.of(name))))
          .writeTo(out);
    }
    Files.move(from.resolve(name), aside.resolve(name));
    Files.deleteIfExists(marker(from, command));
    String word = aside.toString().matches("[\\w./-]+") ? aside.toString() : "\"" + aside + "\"";
    return Optional.of(
        "an earlier '%s' here did not finish, and this one starts again. Its %s is kept in %s; to carry it on, repeat its command with --resume --out %s and no --force"
            .formatted(command, name, aside, word));
  }
}
