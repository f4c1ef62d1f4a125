package org.relicmc.cli;

import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.inference.Sampler;
import org.relicmc.inference.Samples;
import org.relicmc.io.runfile.Catalogue;
import org.yaml.snakeyaml.Yaml;

/**
 * Lists what the program offers, one fact a line: commands, flags, the library's methods, and the
 * files and fields that the stored commands of each release write. It is run against a release's
 * jar when that release is frozen.
 */
final class Inventory {
  /**
   * The folder of each frozen release, oldest first. Each has the commands and the facts that its
   * release added.
   */
  static final List<Path> RELEASES =
      Stream.of("0.1.0", "e2f6d4b")
          .map(name -> Path.of("src/test/resources/release-" + name))
          .toList();

  private Inventory() {}

  /** Prints the facts that the newest release added, working in the folder that is named. */
  public static void main(String[] arguments) throws IOException {
    System.setProperty("java.awt.headless", "true");
    Set<String> earlier = new TreeSet<>();
    for (Path release : RELEASES.subList(0, RELEASES.size() - 1)) {
      earlier.addAll(stored(release));
    }
    Stream.of(flags(), methods(), outputs(Path.of(arguments[0])))
        .flatMap(Set::stream)
        .filter(fact -> !earlier.contains(fact))
        .forEach(System.out::println);
  }

  static List<String> stored(Path release) throws IOException {
    return Files.readAllLines(release.resolve("inventory.txt"));
  }

  static Set<String> flags() {
    Set<String> facts = new TreeSet<>();
    Main.commandLine("", Caller.shell(Catalogue.BUILT_IN))
        .getSubcommands()
        .forEach(
            (name, command) -> {
              facts.add("command " + name);
              command
                  .getCommandSpec()
                  .optionsMap()
                  .forEach(
                      (flag, option) ->
                          facts.add(
                              "command %s %s takes %s"
                                  .formatted(name, flag, option.arity().min())));
            });
    return facts;
  }

  static Set<String> methods() {
    return Stream.of(Sampler.class, Samples.class)
        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
        .filter(method -> Modifier.isPublic(method.getModifiers()))
        .map(method -> "method " + method.toGenericString())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Runs each stored command, into a folder named by the first word of its line. */
  static Set<String> outputs(Path work) throws IOException {
    Set<String> facts = new TreeSet<>();
    for (Path release : RELEASES) {
      facts.addAll(outputs(release, work));
    }
    return facts;
  }

  private static Set<String> outputs(Path release, Path work) throws IOException {
    Set<String> facts = new TreeSet<>();
    for (String line : Files.readAllLines(release.resolve("commands.txt"))) {
      String[] words = line.split(" ");
      Path folder = work.resolve(words[0]);
      String[] command =
          Stream.of(words)
              .skip(1)
              .map(
                  word ->
                      word.replace("$in", release.toString())
                          .replace("$work", work.toString())
                          .replace("$out", folder.toString()))
              .toArray(String[]::new);
      StringWriter err = new StringWriter();
      int code = Main.execute(new PrintWriter(Writer.nullWriter()), new PrintWriter(err), command);
      if (code != 0) {
        throw new IllegalStateException(line + " exited with " + code + "\n" + err);
      }
      try (Stream<Path> paths = Files.walk(folder)) {
        for (Path file : paths.filter(Files::isRegularFile).toList()) {
          String name =
              "output " + words[0] + " " + folder.relativize(file).toString().replace('\\', '/');
          facts.add(name);
          fields(file).forEach(field -> facts.add(name + " " + field));
        }
      }
    }
    return facts;
  }

  private static Stream<String> fields(Path file) throws IOException {
    String name = file.getFileName().toString();
    if (name.equals("relic.yaml") || name.equals("sound-waves.yaml")) {
      // A starter is an example, and may use other keys in another release.
      return Stream.empty();
    }
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "json", "yaml" -> keys(new Yaml().load(Files.readString(file)));
      case "csv" ->
          Files.readString(file)
              .lines()
              .filter(line -> !line.startsWith("#"))
              .limit(1)
              .flatMap(line -> Stream.of(line.split(",")));
      case "covmat" -> Files.readString(file).lines().limit(1);
      case "paramnames", "ranges" ->
          Files.readString(file).lines().map(line -> line.split("\\s")[0]);
      case "h5" -> {
        try (HdfFile hdf = new HdfFile(file)) {
          Group group = (Group) hdf.getChild("mcmc");
          yield Stream.concat(
              group.getChildren().keySet().stream(), group.getAttributes().keySet().stream())
              .toList()
              .stream();
        }
      }
      default -> Stream.empty();
    };
  }

  /** Every dotted key, with the items of a list merged. */
  private static Stream<String> keys(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .flatMap(
              entry ->
                  Stream.concat(
                      Stream.of(entry.getKey().toString()),
                      keys(entry.getValue()).map(key -> entry.getKey() + "." + key)));
    }
    return value instanceof List<?> list ? list.stream().flatMap(Inventory::keys) : Stream.empty();
  }
}
