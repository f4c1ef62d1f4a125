package org.relicmc.io.folder;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.NumberRows;
import org.relicmc.numerics.Table;
import org.relicmc.support.RunFailure;

/**
 * An output folder, locked for one job. Files are first written to a staging folder and then moved
 * into place together, so neither a crash nor a full disk damages what was there.
 */
public final class OutputFolder implements AutoCloseable {
  private final Path folder;
  private final FolderLock lock;
  private final Staging staging;
  private final Claims claims;
  private final Ownership ownership;
  private Consumer<String> warnings = warning -> {};

  /** Writes the content of one file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFolder(Path folder, Job job, FolderLock lock) throws IOException {
    this.folder = folder;
    this.lock = lock;
    this.staging = new Staging(folder);
    this.claims = new Claims(folder, job, staging);
    this.ownership = new Ownership(folder, job, staging, claims::mayReplace);
    staging.discard();
  }

  /** Locks a folder, making it if need be, and refuses it if it holds other results. */
  public static OutputFolder open(Path folder, Job job) {
    try {
      FolderLock lock = FolderLock.acquire(folder);
      try {
        return new OutputFolder(folder, job, lock);
      } catch (IOException | RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /** Sets who is told of work that this job moves aside, and returns this folder. */
  public OutputFolder warningTo(Consumer<String> listener) {
    warnings = listener;
    return this;
  }

  public Path path() {
    return folder;
  }

  /** Where this job's file of some name is, or will be once committed. */
  public Path pathOf(String name) {
    return folder.resolve(ownership.nameFor(name));
  }

  /**
   * Takes a file that the job keeps up to date as it goes. Its earlier content is there only when
   * the job is a resumption. Otherwise that of an unfinished job is kept aside. Earlier results
   * stay whole until {@link #commit}.
   */
  public Path claim(String name) {
    ownership.requireWritable(name);
    try {
      claims.claim(name, ownership, warnings);
    } catch (IOException e) {
      throw failure(folder, e);
    }
    return claims.pathOf(name);
  }

  /** Replaces a claimed file in a single step, once its content is safely on the disk. */
  public void replace(String name, Content content) {
    staging.replace(claims.pathOf(name), content, true);
  }

  /** Stages a file. Several threads may do so at once. */
  public void write(String name, Content content) {
    write(name, content, StandardOpenOption.TRUNCATE_EXISTING);
  }

  /** Stages a further part of a file, or its first. */
  public void append(String name, Content content) {
    write(name, content, StandardOpenOption.APPEND);
  }

  private void write(String name, Content content, StandardOpenOption how) {
    try (OutputStream out =
        new BufferedOutputStream(
            Files.newOutputStream(stage(name), StandardOpenOption.CREATE, how), 1 << 16)) {
      content.writeTo(out);
    } catch (IOException e) {
      throw failure(pathOf(name), e);
    }
  }

  /** Stages a copy of an input, unless that is the copy itself. */
  public void copy(String name, Path input) {
    if (!ownership.isInput(name)) {
      write(name, out -> Files.copy(input, out));
    }
  }

  public void writeText(String name, String text) {
    write(name, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  public void writeTable(String name, Table table) {
    write(name, out -> Csv.write(table, NumberRows.EXACT, out));
  }

  /** Stages a file that the caller writes at the returned path. */
  public Path stage(String name) {
    String actual = ownership.nameFor(name);
    ownership.requireWritable(actual);
    return staging.add(actual);
  }

  /** Moves the staged files into place, and removes what an earlier run of this command left. */
  public void commit() {
    try {
      Set<String> coming = union(staging.names(), claims.waiting());
      ownership.dropOutdated(coming);
      ownership.record(coming, false);
      claims.moveIntoPlace();
      staging.moveIntoPlace();
      claims.settle();
      ownership.removeLeftovers();
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /**
   * The commands whose results were removed, because they were made from files that have changed.
   */
  public List<String> outdated() {
    return ownership.outdated();
  }

  /** A failure to write, in plain words. */
  public static RunFailure failure(Path path, IOException e) {
    String cause =
        e instanceof AccessDeniedException
            ? "permission denied"
            : e instanceof FileSystemException system
                ? Objects.toString(system.getReason(), e.getClass().getSimpleName())
                : e.getMessage();
    return new RunFailure("cannot write " + path + ": " + cause);
  }

  @Override
  public void close() {
    try (lock) {
      claims.release();
      staging.discard();
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /** The names of this job's files so far. */
  public Set<String> files() {
    return union(ownership.current(), staging.names());
  }

  private static Set<String> union(Set<String> first, Set<String> second) {
    Set<String> both = new TreeSet<>(first);
    both.addAll(second);
    return both;
  }
}
