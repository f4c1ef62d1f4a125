package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Model;
import org.relicmc.input.Effort;
import org.relicmc.support.InputException;

/**
 * A run file, read and checked.
 *
 * @param settings every key with its default filled in; as a run file, they give the same run
 * @param identity the same by dotted key, with files as digests, to tell whether two runs differ
 * @param warnings what bears on the results
 * @param notes how files were read
 * @param carried the tables that the settings name as copies beside them, with their originals
 * @param suspects for each name of a formula that has no prior or value, the error that says so
 */
public record RunFile(
    Path path,
    Experiment experiment,
    Map<String, Object> settings,
    Map<String, String> identity,
    List<Path> inputs,
    List<String> warnings,
    List<String> notes,
    Map<String, Path> carried,
    Map<String, InputException> suspects) {
  /**
   * What the command line adds to a run file.
   *
   * @param overrides each {@code key.path=value}
   * @param fallbackSeed gives the seed when the run has none
   * @param campaign whether the lighter sampler defaults of a campaign apply
   */
  public record Request(
      List<String> overrides, LongSupplier fallbackSeed, boolean campaign, Effort effort) {
    public static Request of(String... overrides) {
      return new Request(List.of(overrides), () -> 1, false, Effort.PLAIN);
    }
  }

  public static RunFile read(Path path, Request request) {
    return RunFileReader.read(path, YamlReader.read(path), request);
  }

  /** Reads a run that is not on disk, and names no file unless an override does. */
  public static RunFile parse(String name, String text, Request request) {
    return RunFileReader.read(Path.of(name), YamlReader.option(name, text), request);
  }

  /**
   * Checks that there is something to infer, and that every other parameter has a value.
   *
   * @param supplied parameters to which the command itself gives values
   */
  public void requirePrior(Collection<String> supplied) {
    Model model = experiment.model();
    for (var fixed : model.fixed().entrySet()) {
      if (fixed.getValue().isNaN() && !supplied.contains(fixed.getKey())) {
        throw lacking(
            fixed.getKey(),
            "the parameter '" + fixed.getKey() + "' has neither a prior nor an injection");
      }
    }
    if (model.space().dimension() == 0) {
      throw InputException.at(
          path,
          0,
          "no parameter is free; give at least one a prior, such as 'LogUniform(1e-3, 1)'");
    }
  }

  /** Checks that every parameter, but those that the command supplies, has a true value. */
  public void requireInjection(Collection<String> supplied) {
    List<String> names = experiment.model().names();
    for (int i = 0; i < names.size(); i++) {
      if (Double.isNaN(experiment.injection()[i]) && !supplied.contains(names.get(i))) {
        throw lacking(names.get(i), "'injection' needs a value for '" + names.get(i) + "'");
      }
    }
  }

  /**
   * Checks that no data set is a free spectrum.
   *
   * @param lacked what the command needs, and such data lack
   */
  public void requireFisher(String lacked) {
    experiment
        .withoutFisher()
        .ifPresent(
            d -> {
              boolean alone = experiment.dataSets().size() == 1;
              throw InputException.at(
                  path,
                  0,
                  "%s is a free spectrum: rough tables of densities, with no %s. Use 'run' for the posterior, %s"
                      .formatted(
                          alone ? "the data set" : "data set " + (d + 1),
                          lacked,
                          alone
                              ? "or 'estimator: pulsar-array' for a forecast"
                              : "or leave it out with --set data." + d + "="));
            });
  }

  /** Checks that every data set is in a file or can be made from the injection. */
  public void requireData() {
    if (experiment.dataSets().stream().anyMatch(set -> set.stored() == null)) {
      requireInjection(List.of());
    }
  }

  private InputException lacking(String name, String cause) {
    return suspects.getOrDefault(name, InputException.at(path, 0, cause));
  }
}
