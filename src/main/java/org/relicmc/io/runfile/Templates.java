package org.relicmc.io.runfile;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relicmc.support.InputException;
import org.relicmc.support.Resources;
import org.relicmc.support.Suggestions;

/** What a user can start from: the starter, each example run, and a run of each shipped signal. */
public final class Templates {
  public static final String STARTER = "relic";

  private static final String FOLDER = "/org/relicmc/starter/";
  private static final String YAML = ".yaml";

  /** A signal's comments suggest its prior and its injection, indented by three. */
  private static final Pattern SUGGESTED =
      Pattern.compile("(?m)^#   ((?:prior|injection):.*|  \\w+:.*)$");

  private final Map<String, String> shipped = Examples.all();
  private final Map<String, String> paths = new LinkedHashMap<>();

  public Templates() {
    for (String folder : List.of(Examples.RUNS, Examples.RUNS + Examples.SIGNALS)) {
      shipped.keySet().stream()
          .filter(path -> path.matches(folder + "[^/]+\\.yaml"))
          .forEach(
              path ->
                  paths.put(path.substring(folder.length(), path.length() - YAML.length()), path));
    }
  }

  /** The first sentence of each, by name. */
  public Map<String, String> descriptions() {
    Map<String, String> descriptions = new LinkedHashMap<>();
    descriptions.put(STARTER, opening(resource(STARTER + YAML)));
    paths.forEach((name, path) -> descriptions.put(name, opening(shipped.getOrDefault(path, ""))));
    return descriptions;
  }

  private static String opening(String text) {
    Stream<String> comments = text.lines().takeWhile(line -> line.startsWith("#"));
    List<String> lines = comments.map(line -> line.substring(1).strip()).toList();
    return String.join(" ", lines).replaceFirst("(?<=[.?]) .*", "");
  }

  private static String resource(String name) {
    return new String(Resources.bytes(FOLDER + name), StandardCharsets.UTF_8);
  }

  /** The text of a template's run file and of each shipped file that it names, by path. */
  public Map<String, String> files(String name) {
    Map<String, String> files = new LinkedHashMap<>();
    if (name.equals(STARTER)) {
      Stream.of(YAML, ".prior").forEach(end -> files.put(STARTER + end, resource(STARTER + end)));
      return files;
    }
    String path = paths.get(name);
    if (path == null) {
      throw new InputException(
          "there is no template '" + name + "'" + Suggestions.offer(name, descriptions().keySet()));
    }
    String run = runFile(name, path);
    files.put(name + YAML, run);
    for (Map.Entry<String, String> file : shipped.entrySet()) {
      String beside = file.getKey().replaceFirst("^" + Examples.RUNS, "");
      if (beside.contains("/") && run.contains(beside)) {
        files.put(beside, file.getValue());
      }
    }
    return files;
  }

  /** An example run with its paths from one folder, or else a run of a shipped signal. */
  private String runFile(String name, String path) {
    String text = shipped.getOrDefault(path, "");
    if (!path.contains(Examples.SIGNALS)) {
      return text.replace("../priors/", "priors/").replace(Examples.RUNS + "data/", "data/");
    }
    List<String> lines = SUGGESTED.matcher(text).results().map(line -> line.group(1)).toList();
    String run = resource("signal.yaml").replace("NAME", name);
    return run.replace("SUGGESTED", String.join("\n", lines));
  }
}
