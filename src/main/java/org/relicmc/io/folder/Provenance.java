package org.relicmc.io.folder;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.Stream;
import org.relicmc.io.text.Json;
import org.relicmc.support.Format;
import org.relicmc.support.RunFailure;

/** What made a folder's results. */
public final class Provenance {
  public static final String FILE = "provenance.json";

  private static final long LARGE_BYTES = 64 << 20;
  private static final Map<Version, ForkJoinTask<String>> PREPARED = new ConcurrentHashMap<>();

  /** A file as it now stands. In a long-lived process, a checksum may be prepared and not used. */
  private record Version(Path path, long bytes, long modified) {
    static Version of(Path file) {
      return new Version(
          file.toAbsolutePath().normalize(), file.toFile().length(), file.toFile().lastModified());
    }
  }

  private Provenance() {}

  /** The release, or "development" outside a packaged jar. */
  public static String version() {
    return Objects.requireNonNullElse(
        Provenance.class.getPackage().getImplementationVersion(), "development");
  }

  /** The version, and a checksum of each input. */
  public static Json of(String command, List<Path> inputs) {
    List<Json> files =
        inputs.stream()
            .map(path -> path.toAbsolutePath().normalize())
            .flatMap(Provenance::members)
            .distinct()
            .filter(Files::isRegularFile)
            .map(path -> new Json().put("path", path.toString()).put("sha256", sha256(path)))
            .toList();
    return new Json()
        .put("format", Format.VERSION)
        .put("version", version())
        .put("java", Runtime.version().toString())
        .put("command", command)
        .put("inputs", files);
  }

  /** Starts on the checksum of a large input, while the run reads it. */
  public static void prepare(Path input) {
    if (input.toFile().length() > LARGE_BYTES) {
      PREPARED.computeIfAbsent(
          Version.of(input), unused -> ForkJoinPool.commonPool().submit(() -> computed(input)));
    }
  }

  private static String sha256(Path path) {
    ForkJoinTask<String> prepared = PREPARED.remove(Version.of(path));
    return prepared == null ? computed(path) : prepared.join();
  }

  private static String computed(Path path) {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(path), MessageDigest.getInstance("SHA-256"))) {
      new BufferedInputStream(in, 1 << 16).transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new RunFailure("cannot compute the checksum of " + path + ": " + e.getMessage());
    }
  }

  /** A folder stands for its arrays. */
  private static Stream<Path> members(Path input) {
    if (!Files.isDirectory(input)) {
      return Stream.of(input);
    }
    try (Stream<Path> files = Files.list(input)) {
      return files.filter(file -> file.toString().endsWith(".npy")).sorted().toList().stream();
    } catch (IOException e) {
      throw new RunFailure("cannot list " + input + ": " + e.getMessage());
    }
  }
}
