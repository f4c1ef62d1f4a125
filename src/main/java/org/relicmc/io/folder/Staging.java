package org.relicmc.io.folder;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Where the files of an output folder are written before they are moved into place. */
final class Staging {
  private final Path folder;
  private final Path path;
  private final Set<String> names = Collections.synchronizedSet(new TreeSet<>());

  Staging(Path folder) {
    this.folder = folder;
    this.path = folder.resolve(".staging");
  }

  /** The names in the output folder of the files that are staged. */
  Set<String> names() {
    return Collections.unmodifiableSet(names);
  }

  /**
   * Stages a file that the caller writes at the returned path. Several threads may do so at once.
   */
  Path add(String name) {
    names.add(name);
    return pathOf(name);
  }

  private Path pathOf(String name) {
    try {
      return Files.createDirectories(path).resolve(name.replace('/', '+'));
    } catch (IOException e) {
      throw OutputFolder.failure(folder, e);
    }
  }

  /** Whether a staged file differs from the one that it will replace. */
  boolean differs(String name) throws IOException {
    return !Files.exists(folder.resolve(name))
        || Files.mismatch(pathOf(name), folder.resolve(name)) >= 0;
  }

  void moveIntoPlace() throws IOException {
    for (String name : names) {
      Files.createDirectories(Objects.requireNonNull(folder.resolve(name).getParent()));
      Files.move(pathOf(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }
    names.clear();
  }

  /**
   * Replaces one file in a single step; if {@code durable}, once its content is safely on the disk.
   */
  void replace(Path target, OutputFolder.Content content, boolean durable) {
    Path temporary = pathOf(String.valueOf(target.getFileName()));
    try {
      try (FileOutputStream file = new FileOutputStream(temporary.toFile())) {
        OutputStream out = new BufferedOutputStream(file, 1 << 16);
        content.writeTo(out);
        out.flush();
        if (durable) {
          file.getFD().sync();
        }
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw OutputFolder.failure(target, e);
    }
  }

  /** Deletes whatever was staged and not moved, by this process or by one that was killed. */
  void discard() throws IOException {
    delete(path);
  }

  /** Deletes a folder that holds only files, if it exists. */
  static void delete(Path flat) throws IOException {
    if (Files.isDirectory(flat)) {
      try (Stream<Path> files = Files.list(flat)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(flat);
    }
  }
}
