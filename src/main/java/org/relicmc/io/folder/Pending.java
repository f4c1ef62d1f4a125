package org.relicmc.io.folder;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The checkpoint or ledger of a job that will replace earlier results. It waits in a folder of its
 * own until the new results are whole, so that a kill leaves both the old results and the new work.
 */
public final class Pending {
  /** Marks, in its manifest, the results that the job was allowed to replace. */
  private static final String REPLACES = "replaces ";

  private final Path path;
  private final String command;

  Pending(Path folder, String command) {
    this.path = folder.resolve(".pending-" + command);
    this.command = command;
  }

  /** The settings of a command's unfinished job in a folder; empty when there is none. */
  public static Optional<Map<String, String>> settings(Path folder, String command) {
    return Optional.ofNullable(
            Manifest.read(new Pending(folder, command).path).commands().get(command))
        .map(Manifest.Entry::settings);
  }

  Path path() {
    return path;
  }

  /** Whether a job carries this one on. */
  boolean isResumedBy(Job job) {
    Manifest.Entry saved = Manifest.read(path).commands().get(command);
    return job.resume() && saved != null && job.conflicts(command, saved.settings()).isEmpty();
  }

  /** Whether the job was started to replace these very results. */
  boolean mayReplace(String other, Manifest.Entry entry) {
    Manifest.Entry known = Manifest.read(path).commands().get(REPLACES + other);
    return known != null && known.settings().equals(entry.settings());
  }

  /** The manifest of a job, and of the results that it replaces. */
  Manifest manifest(Job job, Map<String, Manifest.Entry> replaced) {
    Manifest manifest = new Manifest(new TreeMap<>());
    manifest.commands().put(command, new Manifest.Entry(job.settings(), Set.of()));
    replaced.forEach((other, entry) -> manifest.commands().put(REPLACES + other, entry));
    return manifest;
  }
}
