package org.relicmc.io.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import org.relicmc.support.InputException;

/**
 * Which files of a folder a job may write or remove, and under which names. It keeps the manifest.
 *
 * <p>Commands with the same physics may share a folder. Where two have a file of the same name,
 * {@code run} keeps the name, and the other's file gets its command in the name.
 */
final class Ownership {
  private static final int MOST_CONFLICTS_NAMED = 6;

  private final Path folder;
  private final Job job;
  private final Staging staging;
  private final Manifest manifest;

  /** The files that this job has recorded. */
  private final Set<String> current = new TreeSet<>();

  /** The current files, and those of earlier results that this job takes over. */
  private final Set<String> owned = new TreeSet<>();

  /** Files of replaced results. They stay until there is something to put in their place. */
  private final Set<String> replacedFiles = new TreeSet<>();

  private final Map<String, Manifest.Entry> replaced = new TreeMap<>();
  private final List<String> outdated = new ArrayList<>();

  /** Refuses a folder that holds other results, unless the job may replace them. */
  Ownership(Path folder, Job job, Staging staging, BiPredicate<String, Manifest.Entry> mayReplace) {
    this.folder = folder;
    this.job = job;
    this.staging = staging;
    this.manifest = Manifest.read(folder);

    manifest
        .commands()
        .forEach(
            (command, earlier) -> {
              List<String> conflicts = job.conflicts(command, earlier.settings());
              if (!conflicts.isEmpty()) {
                if (!mayReplace.test(command, earlier)) {
                  throw refusal(command, conflicts);
                }
                replaced.put(command, earlier);
              }
            });
    job.principal().forEach(this::requireWritable);

    manifest.commands().keySet().removeAll(replaced.keySet());
    replaced.values().forEach(entry -> replacedFiles.addAll(entry.files()));
    owned.addAll(replacedFiles);
    Manifest.Entry previous = manifest.commands().get(job.command());
    owned.addAll(previous == null ? Set.of() : previous.files());
  }

  private InputException refusal(String command, List<String> conflicts) {
    String named = String.join(", ", conflicts.stream().limit(MOST_CONFLICTS_NAMED).toList());
    return InputException.in(
        folder,
        "%s holds results of '%s' with other settings: %s. Choose another --out, or replace them with --force%s"
            .formatted(
                job.resume() ? "cannot resume: it" : "it",
                command,
                named + (conflicts.size() > MOST_CONFLICTS_NAMED ? ", and more" : ""),
                job.resume() ? " and no --resume" : ""));
  }

  /** The files that this job has recorded. */
  Set<String> current() {
    return Collections.unmodifiableSet(current);
  }

  /** The files that this job has recorded or takes over. */
  Set<String> owned() {
    return Collections.unmodifiableSet(owned);
  }

  /** The results of other settings that this job replaces, by their commands. */
  Map<String, Manifest.Entry> replaced() {
    return Collections.unmodifiableMap(replaced);
  }

  /**
   * The commands whose results were given up, because they were made from files that have changed.
   */
  List<String> outdated() {
    return List.copyOf(outdated);
  }

  /** Refuses to overwrite an input, or without --force a file that no command wrote. */
  void requireWritable(String name) {
    Path path = folder.resolve(name);
    boolean ours = owned.contains(name) || manifest.owner(name).isPresent();
    if (isInput(name) && !(ours && name.endsWith(".yaml"))) {
      throw InputException.in(
          path, "this is an input, and the results would overwrite it; choose another --out");
    } else if (Files.exists(path) && !ours && !job.force()) {
      throw InputException.in(
          path,
          "this file is not from relicmc, and would be overwritten; choose another --out, or use"
              + " --force");
    }
  }

  /** Whether the folder has a file of this name that the job reads. */
  boolean isInput(String name) {
    Path path = folder.resolve(name);
    try {
      for (Path input : Files.exists(path) ? job.inputs() : List.<Path>of()) {
        if (Files.exists(input) && Files.isSameFile(input, path)) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw OutputFolder.failure(path, e);
    }
  }

  /** The name in the folder of the job's file of some name. */
  String nameFor(String name) {
    return otherOwner(name).isPresent() && !job.command().equals("run")
        ? qualified(name, job.command())
        : name;
  }

  private Optional<String> otherOwner(String name) {
    return manifest.owner(name).filter(owner -> !owner.equals(job.command()));
  }

  private static String qualified(String name, String command) {
    int dot = name.lastIndexOf('.');
    return name.substring(0, dot) + "." + command + name.substring(dot);
  }

  /**
   * Gives up the exports and summaries of this folder's chains, if those change or go when these
   * files come.
   */
  void dropOutdated(Set<String> coming) throws IOException {
    if (manifest.commands().entrySet().stream()
        .noneMatch(
            other ->
                !other.getKey().equals(job.command())
                    && other.getValue().settings().containsKey(Job.CHAINS))) {
      return;
    }
    Set<String> changed = new HashSet<>(replacedFiles);
    for (String name : owned) {
      if (staging.names().contains(name)
          ? staging.differs(name)
          : !current.contains(name) && !coming.contains(name)) {
        changed.add(name);
      }
    }
    manifest
        .removeReadersOf(changed, job.command())
        .forEach(
            (command, entry) -> {
              outdated.add(command);
              replacedFiles.addAll(entry.files());
            });
  }

  /**
   * Enters files in the manifest before they exist, so that none is ever there unclaimed.
   *
   * @param durable whether they will be forced to the disk, as a checkpoint is
   */
  void record(Set<String> names, boolean durable) throws IOException {
    if (names.isEmpty() && replacedFiles.isEmpty() && !current.isEmpty()) {
      return;
    }
    remove(replacedFiles);
    replacedFiles.clear();
    for (String name : names) {
      Optional<String> other = otherOwner(name);
      if (other.isPresent()) {
        String moved = qualified(name, other.get());
        Set<String> theirs = Objects.requireNonNull(manifest.commands().get(other.get())).files();
        theirs.remove(name);
        theirs.add(moved);
        if (Files.exists(folder.resolve(name))) {
          Files.move(folder.resolve(name), folder.resolve(moved), StandardCopyOption.ATOMIC_MOVE);
        }
      }
    }
    owned.addAll(names);
    current.addAll(names);
    manifest.commands().put(job.command(), new Manifest.Entry(job.settings(), owned));
    if (durable || Files.exists(folder.resolve(Manifest.FILE))) {
      save();
    } else {
      // A power cut can lose no earlier work here, so nothing waits for the disk.
      staging.replace(folder.resolve(Manifest.FILE), manifest::writeTo, false);
    }
  }

  /** Removes what an earlier run of this command left, and this one has not written. */
  void removeLeftovers() throws IOException {
    List<String> left = owned.stream().filter(name -> !current.contains(name)).toList();
    if (!left.isEmpty()) {
      remove(left);
      save();
    }
  }

  private void remove(Collection<String> names) throws IOException {
    for (String name : names) {
      if (!isInput(name)) {
        Files.deleteIfExists(folder.resolve(name));
        owned.remove(name);
      }
    }
  }

  private void save() {
    staging.replace(folder.resolve(Manifest.FILE), manifest::writeTo, true);
  }
}
