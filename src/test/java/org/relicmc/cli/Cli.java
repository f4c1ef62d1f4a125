package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.io.text.Json;

/** Runs commands in this JVM or in another, and reads what they leave. */
public final class Cli {
  private Cli() {}

  /** How a command ended. */
  public record Result(int code, String out, String err) {
    public Result succeeded() {
      assertThat(code).as(err).isZero();
      return this;
    }

    /** Exit code 2, with these words and no stack trace. */
    public void refused(String... words) {
      assertThat(err).contains(words).doesNotContain("\tat ");
      assertThat(code).as(err).isEqualTo(2);
    }
  }

  /** An argument may be an array or a list of arguments. */
  static List<String> words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(
            a ->
                a instanceof Object[] array
                    ? words(array).stream()
                    : a instanceof List<?> list
                        ? words(list.toArray()).stream()
                        : Stream.of(a.toString()))
        .toList();
  }

  public static List<String> set(String... overrides) {
    return Stream.of(overrides).flatMap(override -> Stream.of("--set", override)).toList();
  }

  public static Result run(Object... arguments) {
    return runWith(Catalogue.BUILT_IN, arguments);
  }

  /** Runs a command whose run files can name what a catalogue holds. */
  static Result runWith(Catalogue catalogue, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.execute(
            catalogue,
            new PrintWriter(out),
            new PrintWriter(err),
            words(arguments).toArray(new String[0]));
    return new Result(code, out.toString(), err.toString());
  }

  /** The command line of a new JVM, with these options for it. */
  static List<String> java(String... options) {
    String classes =
        System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"));
    return words(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:+UseSerialGC",
        "-XX:-UsePerfData",
        options,
        "-cp",
        Stream.of(classes.split(File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator)),
        Main.class.getName());
  }

  /** Waits for a process that prints little. */
  static Result finish(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Result(process.waitFor(), out, err);
  }

  static Process start(Object... command) throws IOException {
    return new ProcessBuilder(words(command)).start();
  }

  /** A digest of each file of a folder, but for those named. */
  static Map<String, String> contents(Path folder, String... except) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.filter(Files::isRegularFile).toList()) {
        CRC32 digest = new CRC32();
        digest.update(Files.readAllBytes(path));
        contents.put(
            folder.relativize(path).toString(), Files.size(path) + " bytes, " + digest.getValue());
      }
    }
    List.of(except).forEach(contents::remove);
    return contents;
  }

  /** A value of a JSON file by its keys, as text. */
  public static String text(Path file, String... keys) throws IOException {
    Object value = Json.read(file);
    for (String key : keys) {
      assertThat(((Map<?, ?>) value).containsKey(key)).as("%s has %s", file, key).isTrue();
      value = ((Map<?, ?>) value).get(key);
    }
    return value.toString();
  }

  public static double number(Path file, String... keys) throws IOException {
    return Double.parseDouble(text(file, keys));
  }

  static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> paths = Files.walk(from)) {
      for (Path path : paths.toList()) {
        Files.copy(path, to.resolve(from.relativize(path).toString()));
      }
    }
  }
}
