package org.relicmc.io.folder;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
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
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.NumberRows;
import org.relicmc.numerics.Table;
import org.relicmc.support.InputException;
import org.relicmc.support.RunFailure;

/**
 * An output folder, locked for one job. Files are first written to a staging folder and then moved
 * into place together, so neither a crash nor a full disk damages what was there.
 *
 * <p>Commands with the same physics may share a folder. Where two have a file of the same name,
 * {@code run} keeps the name, and the other's file gets its command in the name.
 */
public final class OutputFolder implements AutoCloseable {
  private static final String STAGING = ".staging";
  private static final String LOCK = ".lock";

  private final Path folder;
  private final Job job;
  private final FileChannel lock;
  private final Set<String> staged = Collections.synchronizedSet(new TreeSet<>());
  private final Set<String> current = new TreeSet<>();
  private final Manifest manifest;
  private final Set<String> owned = new TreeSet<>();

  /** Files of replaced results. They stay until there is something to put in their place. */
  private final Set<String> replacedFiles = new TreeSet<>();

  private final Map<String, Manifest.Entry> replaced = new TreeMap<>();
  private final Pending pending;

  /** The claimed files that wait in {@link #pending}. */
  private final Set<String> waiting = new TreeSet<>();

  private final List<String> outdated = new ArrayList<>();
  private boolean resumesPending;

  /** Whether this job began to extend finished results, and has saved nothing since. */
  private BooleanSupplier extendedNothing = () -> false;

  private Consumer<String> warnings = warning -> {};

  /** Writes the content of one file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFolder(Path folder, Job job, FileChannel lock) {
    this.folder = folder;
    this.job = job;
    this.lock = lock;
    this.manifest = Manifest.read(folder);
    this.pending = new Pending(folder, job.command());
  }

  /** Locks a folder, making it if need be, and refuses it if it holds other results. */
  public static OutputFolder open(Path folder, Job job) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw InputException.in(folder, "this is a file, and --out needs a folder");
    }
    try {
      Files.createDirectories(folder);
      FileChannel channel =
          FileChannel.open(
              folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        if (!acquire(channel)) {
          throw new RunFailure(
              folder
                  + " is in use by another relicmc process; wait for it, or choose another --out");
        }
        OutputFolder output = new OutputFolder(folder, job, channel);
        output.admit();
        return output;
      } catch (IOException | RuntimeException e) {
        channel.close();
        throw e;
      }
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  private static boolean acquire(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      // Some cluster file systems have no locks; refusing to run there would help nobody.
      return true;
    }
  }

  private void admit() throws IOException {
    resumesPending = pending.isResumedBy(job);
    for (Map.Entry<String, Manifest.Entry> earlier : manifest.commands().entrySet()) {
      List<String> conflicts = job.conflicts(earlier.getKey(), earlier.getValue().settings());
      boolean allowed =
          job.resume()
              ? resumesPending && pending.mayReplace(earlier.getKey(), earlier.getValue())
              : job.force();
      if (!conflicts.isEmpty() && !allowed) {
        throw InputException.in(
            folder,
            (job.resume() ? "cannot resume: it" : "it")
                + " holds results of '"
                + earlier.getKey()
                + "' with other settings: "
                + String.join(", ", conflicts.subList(0, Math.min(6, conflicts.size())))
                + (conflicts.size() > 6 ? ", and more" : "")
                + ". Choose another --out, or replace them with --force"
                + (job.resume() ? " and no --resume" : ""));
      } else if (!conflicts.isEmpty()) {
        replaced.put(earlier.getKey(), earlier.getValue());
      }
    }
    job.principal().forEach(this::requireWritable);
    clear(folder.resolve(STAGING));
    for (String command : replaced.keySet()) {
      owned.addAll(Objects.requireNonNull(manifest.commands().remove(command)).files());
    }
    Manifest.Entry previous = manifest.commands().get(job.command());
    replacedFiles.addAll(owned);
    owned.addAll(previous == null ? Set.of() : previous.files());
  }

  private void requireWritable(String name) {
    Path path = folder.resolve(name);
    boolean ours = owned.contains(name) || manifest.owner(name).isPresent();
    if (Files.exists(path) && isInput(path) && !(ours && name.endsWith(".yaml"))) {
      throw InputException.in(
          path, "this is an input, and the results would overwrite it; choose another --out");
    } else if (Files.exists(path) && !ours && !job.force()) {
      throw InputException.in(
          path,
          "this file is not from relicmc, and would be overwritten; choose another --out, or use"
              + " --force");
    }
  }

  private boolean isInput(Path path) {
    try {
      for (Path input : job.inputs()) {
        if (Files.exists(input) && Files.isSameFile(input, path)) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw failure(path, e);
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
    return folder.resolve(nameFor(name));
  }

  private String nameFor(String name) {
    boolean taken = manifest.owner(name).filter(owner -> !owner.equals(job.command())).isPresent();
    return taken && !job.command().equals("run") ? qualified(name, job.command()) : name;
  }

  private static String qualified(String name, String command) {
    int dot = name.lastIndexOf('.');
    return name.substring(0, dot) + "." + command + name.substring(dot);
  }

  /**
   * Takes a file that the job keeps up to date as it goes. Its earlier content is there only when
   * the job is a resumption. Otherwise that of an unfinished job is kept aside. Earlier results
   * stay whole until {@link #commit}.
   */
  public Path claim(String name) {
    requireWritable(name);
    try {
      for (Path from : job.resume() ? List.<Path>of() : List.of(pending.path(), folder)) {
        Interrupted.keep(folder, from, job.command(), name).ifPresent(warnings);
      }
      if (resumesPending
          || (!job.resume() && owned.stream().map(folder::resolve).anyMatch(Files::exists))) {
        if (!resumesPending && waiting.isEmpty()) {
          clear(pending.path());
        }
        replace(
            Files.createDirectories(pending.path()).resolve(Manifest.FILE),
            pending.manifest(job, replaced)::writeTo);
        waiting.add(name);
        return pending.path().resolve(name);
      }
      record(Set.of(name));
      if (!job.resume()) {
        Files.deleteIfExists(folder.resolve(name));
      } else if (owned.size() > 1 && !Files.exists(Interrupted.marker(folder, job.command()))) {
        Files.createFile(Interrupted.marker(folder, job.command()));
        long modified = folder.resolve(name).toFile().lastModified();
        extendedNothing = () -> folder.resolve(name).toFile().lastModified() == modified;
      }
    } catch (IOException e) {
      throw failure(folder, e);
    }
    return folder.resolve(name);
  }

  /** Replaces one file in a single step, once its content is safely on the disk. */
  public void replace(String name, Content content) {
    replace((waiting.contains(name) ? pending.path() : folder).resolve(name), content);
  }

  private void replace(Path target, Content content) {
    Path temporary = stagingPath(String.valueOf(target.getFileName()));
    try {
      try (FileOutputStream file = new FileOutputStream(temporary.toFile())) {
        OutputStream out = new BufferedOutputStream(file, 1 << 16);
        content.writeTo(out);
        out.flush();
        file.getFD().sync();
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(target, e);
    }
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
    if (!Files.exists(folder.resolve(name)) || !isInput(folder.resolve(name))) {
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
    String actual = nameFor(name);
    requireWritable(actual);
    staged.add(actual);
    return stagingPath(actual);
  }

  private Path stagingPath(String name) {
    try {
      return Files.createDirectories(folder.resolve(STAGING)).resolve(name.replace('/', '+'));
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /** Moves the staged files into place, and removes what an earlier run of this command left. */
  public void commit() {
    try {
      dropOutdated();
      record(Stream.concat(staged.stream(), waiting.stream()).collect(Collectors.toSet()));
      for (String name : waiting) {
        if (Files.exists(pending.path().resolve(name))) {
          Files.move(
              pending.path().resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        }
      }
      if (!waiting.isEmpty()) {
        clear(pending.path());
        waiting.clear();
      }
      for (String name : staged) {
        Files.createDirectories(Objects.requireNonNull(folder.resolve(name).getParent()));
        Files.move(stagingPath(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      }
      staged.clear();
      Files.deleteIfExists(Interrupted.marker(folder, job.command()));
      if (remove(owned.stream().filter(name -> !current.contains(name)).toList())) {
        replace(Manifest.FILE, manifest::writeTo);
      }
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /**
   * The commands whose results were removed, because they were made from files that have changed.
   */
  public List<String> outdated() {
    return outdated;
  }

  /** Gives up the exports and summaries of this folder's chains, when those change or go. */
  private void dropOutdated() throws IOException {
    if (manifest.commands().entrySet().stream()
        .noneMatch(
            other ->
                !other.getKey().equals(job.command())
                    && other.getValue().settings().containsKey(Job.CHAINS))) {
      return;
    }
    Set<String> changed = new HashSet<>(replacedFiles);
    owned.stream()
        .filter(
            name -> !current.contains(name) && !staged.contains(name) && !waiting.contains(name))
        .forEach(changed::add);
    for (String name : staged) {
      if (owned.contains(name)
          && (!Files.exists(folder.resolve(name))
              || Files.mismatch(stagingPath(name), folder.resolve(name)) >= 0)) {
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

  /** Enters files in the manifest before they exist, so that none is ever there unclaimed. */
  private void record(Set<String> names) throws IOException {
    remove(replacedFiles);
    replacedFiles.clear();
    for (String name : names) {
      Optional<String> other = manifest.owner(name).filter(owner -> !owner.equals(job.command()));
      if (other.isPresent()) {
        Set<String> theirs = Objects.requireNonNull(manifest.commands().get(other.get())).files();
        theirs.remove(name);
        theirs.add(qualified(name, other.get()));
        if (Files.exists(folder.resolve(name))) {
          Files.move(
              folder.resolve(name),
              folder.resolve(qualified(name, other.get())),
              StandardCopyOption.ATOMIC_MOVE);
        }
      }
    }
    owned.addAll(names);
    current.addAll(names);
    manifest.commands().put(job.command(), new Manifest.Entry(job.settings(), owned));
    replace(Manifest.FILE, manifest::writeTo);
  }

  private boolean remove(Collection<String> names) throws IOException {
    for (String name : names) {
      Path path = folder.resolve(name);
      if (!Files.exists(path) || !isInput(path)) {
        Files.deleteIfExists(path);
        owned.remove(name);
      }
    }
    return !names.isEmpty();
  }

  private static void clear(Path staging) throws IOException {
    if (Files.isDirectory(staging)) {
      try (Stream<Path> files = Files.list(staging)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(staging);
    }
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
      if (extendedNothing.getAsBoolean()) {
        Files.deleteIfExists(Interrupted.marker(folder, job.command()));
      }
      clear(folder.resolve(STAGING));
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /** The names of this job's files so far. */
  public Set<String> files() {
    return Stream.of(current, staged)
        .flatMap(Set::stream)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
