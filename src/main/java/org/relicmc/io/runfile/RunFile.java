package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.Segments;
import org.relicmc.input.Effort;
import org.relicmc.support.InputException;

/** A run file, read and checked. Reading it reads the data that it names, and fits nothing. */
public final class RunFile {
  private final Path path;
  private final Experiment experiment;
  private final Section root;
  private final RunFileContext context;

  /** For each name of a formula that has no prior or value, the error that says so. */
  private final Map<String, InputException> suspects;

  /**
   * What a caller adds to a run file.
   *
   * @param overrides each {@code key.path=value}
   * @param fallbackSeed gives the seed when the run has none
   * @param campaign whether the lighter sampler defaults of a campaign apply
   */
  public record Request(
      List<String> overrides,
      LongSupplier fallbackSeed,
      boolean campaign,
      Effort effort,
      Catalogue catalogue) {
    public static Request of(String... overrides) {
      return new Request(List.of(overrides), () -> 1, false, Effort.PLAIN, Catalogue.BUILT_IN);
    }
  }

  RunFile(
      Path path,
      Experiment experiment,
      Section root,
      RunFileContext context,
      Map<String, InputException> suspects) {
    this.path = path;
    this.experiment = experiment;
    this.root = root;
    this.context = context;
    this.suspects = suspects;
  }

  public static RunFile read(Path path, Request request) {
    return RunFileReader.read(path, YamlReader.read(path), request);
  }

  /** Reads a run that is not on disk. The files that it names are found beside {@code name}. */
  public static RunFile parse(String name, String text, Request request) {
    return RunFileReader.read(Path.of(name), YamlReader.option(name, text), request);
  }

  public Experiment experiment() {
    return experiment;
  }

  /** Its settings, with the data sets at some indices taken as means over their segments. */
  public Settings settings(int... asMeans) {
    return Settings.of(
        root,
        Arrays.stream(asMeans)
            .boxed()
            .collect(
                Collectors.toMap(
                    d ->
                        "data."
                            + (experiment.dataSets().size() > 1 ? d + "." : "")
                            + Segments.MODEL_KEY,
                    d -> Segments.MEAN)));
  }

  /** The run file, and every file that it names. */
  public List<Path> inputs() {
    return List.copyOf(context.inputs);
  }

  /** What bears on the results. */
  public List<String> warnings() {
    return List.copyOf(context.warnings);
  }

  /** How files were read. */
  public List<String> notes() {
    return List.copyOf(context.notes);
  }

  /** An error in the run as a whole. */
  public InputException error(String cause) {
    return InputException.at(path, 0, cause);
  }

  /** An error at a key of the top level, or at the signal where the file lacks that key. */
  public InputException error(String key, String cause) {
    return root.error(root.has(key) ? key : "signal", cause);
  }

  /**
   * The error for a parameter that lacks a value. It blames a formula in which the name may be a
   * typo.
   */
  public InputException lacking(String name, String cause) {
    return suspects.getOrDefault(name, error(cause));
  }
}
