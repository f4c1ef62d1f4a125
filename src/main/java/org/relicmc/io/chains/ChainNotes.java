package org.relicmc.io.chains;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.runfile.FlatSettings;
import org.relicmc.io.text.Latex;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.NumberText;

/**
 * What the files beside a chain say of its columns: GetDist's .paramnames and .ranges, and Cobaya's
 * .updated.yaml.
 */
final class ChainNotes {
  final List<String> names = new ArrayList<>();
  final List<Path> files = new ArrayList<>();
  private final Set<String> derived = new HashSet<>();
  private final Set<String> sampled = new HashSet<>();
  private final Map<String, String> labels = new HashMap<>();
  private final Map<String, double[]> bounds = new HashMap<>();

  ChainNotes(Path root) {
    beside(root, ".paramnames").ifPresent(this::readNames);
    beside(root, ".ranges").ifPresent(this::readRanges);
    beside(root, ".updated.yaml").ifPresent(this::readCobaya);
  }

  private Optional<Path> beside(Path root, String ending) {
    Optional<Path> file = Optional.of(Path.of(root + ending)).filter(Files::isRegularFile);
    file.ifPresent(files::add);
    return file;
  }

  private static void forEachLine(Path path, BiConsumer<Integer, String[]> action, int fields) {
    List<String> lines = TextFile.read(path).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replaceFirst("(?<!\\\\)#.*", "").strip();
      if (!line.isEmpty()) {
        action.accept(i + 1, line.split("\\s+", fields));
      }
    }
  }

  private void readNames(Path path) {
    forEachLine(
        path,
        (line, words) -> {
          String name = words[0].replaceFirst("\\*$", "");
          names.add(name);
          if (words[0].endsWith("*")) {
            derived.add(name);
          }
          if (words.length > 1) {
            labels.put(name, words[1]);
          }
        },
        2);
  }

  private void readRanges(Path path) {
    forEachLine(
        path,
        (line, words) -> {
          if (words.length < 3
              || !Stream.of(words[1], words[2])
                  .allMatch(word -> word.equals("N") || NumberText.isNumber(word))) {
            throw InputException.at(
                path, line, "expected a name and two bounds, each a number or N");
          }
          bound(words[0], words[1], words[2]);
        },
        4);
  }

  private void readCobaya(Path path) {
    Map<String, String> values = FlatSettings.read(path);
    values.forEach(
        (key, value) -> {
          String[] parts = key.split("\\.", 4);
          if (parts.length >= 3 && parts[0].equals("params")) {
            String prefix = "params." + parts[1] + (parts[2].equals("prior") ? ".prior." : ".");
            if (parts[2].equals("latex")) {
              labels.put(parts[1], value);
            } else if (parts[2].equals("prior")) {
              sampled.add(parts[1]);
            }
            if (key.endsWith(".min") || key.endsWith(".max")) {
              bound(
                  parts[1],
                  values.getOrDefault(prefix + "min", "N"),
                  values.getOrDefault(prefix + "max", "N"));
            }
          }
        });
  }

  private void bound(String name, String minimum, String maximum) {
    bounds.put(
        name,
        new double[] {
          NumberText.parse(minimum).orElse(Double.NEGATIVE_INFINITY),
          NumberText.parse(maximum).orElse(Double.POSITIVE_INFINITY)
        });
  }

  /** A column with its label and bounds. A bound that the samples cross is dropped, with a note. */
  SampleSet.Column describe(
      String name, double[] values, boolean logarithmic, Consumer<String> notes) {
    double[] range =
        bounds.getOrDefault(
            name, new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY});
    Variable open =
        Variable.unbounded(
            name,
            labels.getOrDefault(name, Latex.upright(name)),
            logarithmic && Vectors.min(values) > 0);
    boolean within = Vectors.min(values) >= range[0] && Vectors.max(values) <= range[1];
    if (!within) {
      notes.accept(name + " has samples outside its stated range, which is therefore not used");
    }
    boolean isDerived =
        derived.contains(name)
            || (!sampled.isEmpty() && !sampled.contains(name))
            || name.matches("(minuslogprior|chi2)(__.*)?");
    return new SampleSet.Column(
        within
            ? new Variable(
                name,
                open.label(),
                open.logarithmic(),
                Math.max(open.minimum(), range[0]),
                range[1])
            : open,
        values,
        isDerived);
  }
}
