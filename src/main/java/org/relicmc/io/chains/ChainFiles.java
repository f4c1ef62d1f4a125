package org.relicmc.io.chains;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Weights;
import org.relicmc.io.runfile.FlatSettings;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Format;
import org.relicmc.support.InputException;
import org.relicmc.support.NumberText;

/**
 * Chains from any supported source, joined into one set of samples.
 *
 * @param name what to call them
 * @param logPosterior for each row; NaN where the files do not have it
 */
public record ChainFiles(
    String name, SampleSet samples, double[] logPosterior, List<Path> inputs, List<String> notes) {
  private static final Pattern NUMBERED = Pattern.compile("(.+)[_.](\\d{1,9})\\.(txt|csv)(\\.gz)?");

  /**
   * Reads chains.
   *
   * @param arguments files, or one folder or root
   * @param walkers in each text chain; 0 leaves that to our own summary.json, or else means 1
   */
  public static ChainFiles read(List<Path> arguments, double burnIn, int walkers) {
    List<Path> files = arguments.stream().flatMap(argument -> expand(argument).stream()).toList();
    if (files.stream().map(file -> file.toAbsolutePath().normalize()).distinct().count()
        < files.size()) {
      throw new InputException("a chain is named twice");
    }
    Path root = rootOf(files.get(0));
    ChainNotes beside = new ChainNotes(root);
    Path summary = root.resolveSibling("summary.json");
    Map<String, String> ours =
        root.endsWith("chain") && Files.exists(summary) ? FlatSettings.read(summary) : Map.of();
    ToDoubleFunction<String> recorded =
        key -> NumberText.parse(ours.getOrDefault(key, "1")).orElse(1);
    Format.requireKnown(summary, recorded.applyAsDouble("format"));
    int perStep =
        walkers > 0 ? walkers : (int) Math.max(1, recorded.applyAsDouble("sampler.walkers"));
    List<String> notes = new ArrayList<>();
    List<RawChain> chains =
        files.stream()
            .map(file -> new ChainFormat.Source(file, beside.names, perStep, notes::add))
            .flatMap(
                source ->
                    ChainFormat.ALL.stream()
                        .filter(format -> format.recognises(source))
                        .findFirst()
                        .orElseThrow()
                        .read(source)
                        .stream())
            .map(chain -> chain.afterBurnIn(burnIn))
            .toList();
    RawChain first = chains.get(0);
    for (RawChain chain : chains) {
      if (!chain.names().equals(first.names()) || chain.walkers() != first.walkers()) {
        throw InputException.at(
            chain.path(), 0, "its parameters or walkers differ from those of " + first.path());
      }
    }
    List<SampleSet.Column> columns = new ArrayList<>();
    for (String name : first.names()) {
      int c = columns.size();
      boolean logarithmic =
          Stream.of("parameters.", "derived.")
              .anyMatch(group -> "log".equals(ours.get(group + name + ".axis")));
      columns.add(
          beside.describe(
              name, joined(chains, chain -> chain.columns().get(c)), logarithmic, notes::add));
    }
    if (columns.stream().allMatch(SampleSet.Column::derived)) {
      columns.replaceAll(column -> new SampleSet.Column(column.variable(), column.values(), false));
    }
    boolean weighted = chains.stream().anyMatch(chain -> chain.weights() != null);
    Function<RawChain, double[]> weightsOf =
        chain -> Objects.requireNonNullElse(chain.weights(), Vectors.filled(chain.rows(), 1));
    Weights weights = weighted ? new Weights(joined(chains, weightsOf)) : Weights.EQUAL;
    Path named = root.endsWith("chain") ? root.toAbsolutePath().resolve("..").normalize() : root;
    int thin = (int) Math.max(1, recorded.applyAsDouble("sampler.thin"));
    int[] lengths = chains.stream().mapToInt(RawChain::rows).toArray();
    return new ChainFiles(
        String.valueOf(named.getFileName()),
        SampleSet.ofChains(columns, weights, lengths, first.walkers(), thin),
        joined(chains, RawChain::logPosterior),
        Stream.concat(files.stream(), beside.files.stream()).toList(),
        notes);
  }

  private static double[] joined(List<RawChain> chains, Function<RawChain, double[]> column) {
    return chains.stream().map(column).flatMapToDouble(Arrays::stream).toArray();
  }

  private static Path rootOf(Path file) {
    String name = String.valueOf(file.getFileName());
    Matcher numbered = NUMBERED.matcher(name);
    return file.resolveSibling(
        numbered.matches() ? numbered.group(1) : name.replaceFirst("(?<=.)\\.\\w+(\\.gz)?$", ""));
  }

  /** A file as it is; a root's numbered files; or those of a folder's only root. */
  private static List<Path> expand(Path argument) {
    if (Files.isRegularFile(argument)) {
      return List.of(argument);
    }
    boolean isFolder = Files.isDirectory(argument);
    Path folder =
        isFolder ? argument : Objects.requireNonNullElse(argument.getParent(), Path.of("."));
    Map<String, TreeMap<Integer, Path>> roots = new TreeMap<>();
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.sorted().toList()) {
        Matcher numbered = NUMBERED.matcher(String.valueOf(entry.getFileName()));
        if (numbered.matches()
            && roots
                    .computeIfAbsent(numbered.group(1), unused -> new TreeMap<>())
                    .put(Integer.valueOf(numbered.group(2)), entry)
                != null) {
          throw InputException.at(
              entry, 0, "another file has the same root and number; name the files to read");
        }
      }
    } catch (IOException e) {
      throw TextFile.unreadable(argument, e);
    }
    String root =
        !isFolder
            ? String.valueOf(argument.getFileName())
            : roots.size() == 1 ? roots.keySet().iterator().next() : "chain";
    TreeMap<Integer, Path> files = roots.get(root);
    if (files == null && Files.isRegularFile(Path.of(argument + ".txt"))) {
      return List.of(Path.of(argument + ".txt"));
    } else if (files == null) {
      throw InputException.at(
          argument,
          0,
          "no chains such as %s_1.txt or %s.1.txt were found%s"
              .formatted(
                  root,
                  root,
                  roots.isEmpty()
                      ? ""
                      : "; the roots there are " + String.join(", ", roots.keySet())));
    }
    return List.copyOf(files.values());
  }
}
