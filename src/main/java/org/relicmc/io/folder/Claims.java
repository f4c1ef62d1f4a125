package org.relicmc.io.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The files that a job keeps up to date as it goes, such as a checkpoint, and where they are until
 * it ends.
 */
final class Claims {
  private final Path folder;
  private final Job job;
  private final Staging staging;
  private final Pending pending;
  private final boolean resumesPending;

  /** The claimed files that wait in {@link #pending}. */
  private final Set<String> waiting = new TreeSet<>();

  /** Whether this job began to extend finished results, and has saved nothing since. */
  private BooleanSupplier extendedNothing = () -> false;

  Claims(Path folder, Job job, Staging staging) {
    this.folder = folder;
    this.job = job;
    this.staging = staging;
    this.pending = new Pending(folder, job.command());
    this.resumesPending = pending.isResumedBy(job);
  }

  /**
   * Whether the job may replace a command's results: by --force, or by resuming one that was
   * started so.
   */
  boolean mayReplace(String command, Manifest.Entry results) {
    return job.resume() ? resumesPending && pending.mayReplace(command, results) : job.force();
  }

  /**
   * Does what {@link OutputFolder#claim} promises, and tells of any unfinished work that it moves
   * aside.
   */
  void claim(String name, Ownership ownership, Consumer<String> warnings) throws IOException {
    for (Path from : job.resume() ? List.<Path>of() : List.of(pending.path(), folder)) {
      Interrupted.keep(folder, from, job.command(), name).ifPresent(warnings);
    }
    if (resumesPending
        || (!job.resume()
            && ownership.owned().stream().map(folder::resolve).anyMatch(Files::exists))) {
      if (!resumesPending && waiting.isEmpty()) {
        Staging.delete(pending.path());
      }
      staging.replace(
          Files.createDirectories(pending.path()).resolve(Manifest.FILE),
          pending.manifest(job, ownership.replaced())::writeTo,
          true);
      waiting.add(name);
      return;
    }
    ownership.record(Set.of(name), true);
    if (!job.resume()) {
      Files.deleteIfExists(folder.resolve(name));
    } else if (ownership.owned().size() > 1 && !Files.exists(marker())) {
      Files.createFile(marker());
      long modified = folder.resolve(name).toFile().lastModified();
      extendedNothing = () -> folder.resolve(name).toFile().lastModified() == modified;
    }
  }

  private Path marker() {
    return Interrupted.marker(folder, job.command());
  }

  /** Where a claimed file is now. */
  Path pathOf(String name) {
    return (waiting.contains(name) ? pending.path() : folder).resolve(name);
  }

  /** The claimed files that are yet to be moved into place. */
  Set<String> waiting() {
    return Collections.unmodifiableSet(waiting);
  }

  void moveIntoPlace() throws IOException {
    for (String name : waiting) {
      if (Files.exists(pathOf(name))) {
        Files.move(pathOf(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      }
    }
    if (!waiting.isEmpty()) {
      Staging.delete(pending.path());
      waiting.clear();
    }
  }

  /** Notes that the folder's results agree with the claimed files again. */
  void settle() throws IOException {
    Files.deleteIfExists(marker());
  }

  /** Ends the job. If it saved nothing, the results that it meant to extend are still finished. */
  void release() throws IOException {
    if (extendedNothing.getAsBoolean()) {
      settle();
    }
  }
}
