package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Model;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataKinds;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.input.Effort;
import org.relicmc.input.ParameterValues;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalModels;
import org.relicmc.signal.user.Definitions;
import org.relicmc.support.Format;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Seed;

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
    return read(path, YamlReader.read(path), request);
  }

  /** Reads a run that is not on disk, and names no file unless an override does. */
  public static RunFile parse(String name, String text, Request request) {
    return read(Path.of(name), YamlReader.option(name, text), request);
  }

  private static RunFile read(Path path, Node tree, Request request) {
    RunFileContext context = new RunFileContext(path, request.effort());
    Section root = new Section(tree, "", context);
    for (String override : request.overrides()) {
      if (override.startsWith("prior.")) {
        expandPrior((Node.Mapping) tree, context);
      } else if (override.matches("(?s)signal(\\.\\d+|\\[\\d+])?\\.(?!\\d|include).*")) {
        Includes.expand((Node.Mapping) tree, context);
      }
      Overrides.apply((Node.Mapping) tree, override);
    }
    Includes.expand((Node.Mapping) tree, context);
    expandPrior((Node.Mapping) tree, context);
    Format.requireKnown(path, root.number("format", Format.VERSION));
    Map<String, InputException> suspects = new HashMap<>();
    Experiment experiment = experiment(root, request, suspects);
    Map<String, Path> carried = new LinkedHashMap<>();
    Map<String, String> identity = new LinkedHashMap<>();
    Map<String, Object> settings = new LinkedHashMap<>();
    root.resolved()
        .forEach((key, value) -> settings.put(key, export(key, value, identity, carried)));
    settings.values().removeIf(value -> value instanceof Map<?, ?> map && map.isEmpty());
    return new RunFile(
        path,
        experiment,
        settings,
        identity,
        List.copyOf(context.inputs),
        List.copyOf(context.warnings),
        List.copyOf(context.notes),
        carried,
        suspects);
  }

  /** Replaces the name of a prior file by its entries. */
  private static void expandPrior(Node.Mapping root, RunFileContext context) {
    if (root.entries().get("prior") instanceof Node.Scalar name && !name.text().isEmpty()) {
      root.entries().put("prior", PriorFile.read(context.locate(name)));
    }
  }

  private static Experiment experiment(
      Section root, Request request, Map<String, InputException> suspects) {
    List<Section> components = root.sections("signal", "model");
    Section defined = root.optionalSection("define");
    Section prior = root.optionalSection("prior");
    Section injected = root.optionalSection("injection");
    List<Section> data = root.sections("data", "");
    Section sampler = root.optionalSection("sampler");
    boolean compress =
        root.choice("likelihood", List.of("compressed", "direct"), "compressed")
            .equals("compressed");
    Section fisher = root.optionalSection("fisher");
    Cosmology cosmology = Cosmology.read(root, Cosmology.DEFAULT_HUBBLE);
    Seed seed =
        new Seed(
            root.has("seed")
                ? root.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE)
                : root.keep("seed", request.fallbackSeed().getAsLong()));
    root.refuseUnread();

    Givens givens = new Givens(prior, injected, defined);
    Definitions definitions = new Definitions(defined, cosmology, givens);
    List<Parameter> parameters = new ArrayList<>();
    Signal signal =
        new Signal(
            definitions.bind(parts(components, cosmology, givens, definitions), parameters),
            cosmology);
    List<DataKind.Unfinished> unfinished =
        data.stream().map(section -> DataKinds.read(section, parameters)).toList();
    definitions.complete(parameters);
    givens.refuseTypo(
        name ->
            definitions.defines(name) || parameters.stream().anyMatch(p -> p.name().equals(name)));
    suspects.putAll(givens.suspects());
    ModelReader modelReader = new ModelReader(signal, parameters, definitions, prior, injected);
    Model model = modelReader.model();
    if (model.space().dimension() > Limits.PARAMETERS) {
      throw root.error("prior", "more free parameters than the limit of " + Limits.PARAMETERS);
    }
    double[] injection = modelReader.injection();
    SamplerSettings settings =
        SamplerReader.read(sampler, model.space().dimension(), request.campaign());
    double[] start = fisherStart(fisher, model);
    DataKind.Setting setting =
        new DataKind.Setting(signal, model.parameters(), model.ranges(), injection);
    Experiment experiment =
        new Experiment(
            model,
            injection,
            unfinished.stream().map(set -> set.finish(setting)).toList(),
            settings,
            compress,
            start,
            seed);
    root.finish();
    SpectrumCheck.of(experiment, root);
    experiment.breaches().stream()
        .filter(breach -> experiment.injected() && breach.holds().test(injection))
        .forEach(breach -> root.warn("the injection has " + breach.what()));
    // Release 0.1.0 wrote 'format' into every run.yaml, and knew only centres.
    return root.has("format") ? experiment : SegmentModels.settle(experiment, data);
  }

  private static List<Signal.Part> parts(
      List<Section> components, Cosmology cosmology, Givens givens, Definitions definitions) {
    List<Signal.Part> parts = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (Section section : components) {
      Signal.Part part = SignalModels.read(section, cosmology, givens);
      section.finish();
      for (Parameter parameter : part.parameters()) {
        if (!taken.add(parameter.name()) && !definitions.defines(parameter.name())) {
          throw section.error(
              "model",
              "another component already has the parameter '"
                  + parameter.name()
                  + "'; give this one a 'suffix', or to share it, set it in 'define'");
        }
      }
      parts.add(part);
    }
    return parts;
  }

  private static double[] fisherStart(Section fisher, Model model) {
    Section start = fisher.optionalSection("start");
    double[] values =
        ParameterValues.read(
            start, model.parameters(), Vectors.filled(model.parameters().size(), Double.NaN));
    for (String name : start.keys()) {
      int a = model.space().names().indexOf(name);
      if (a < 0 || !Double.isFinite(model.space().coordinates(values)[a])) {
        throw start.error(
            name,
            a < 0
                ? "it is not free, so a start has no effect"
                : "it is fitted in its logarithm, so it must be above 0");
      }
    }
    if (start.keys().isEmpty()) {
      fisher.resolved().clear();
    }
    return values;
  }

  /** Copies a value with files as their paths, and enters it in the identity with their digests. */
  private static Object export(
      String key, Object value, Map<String, String> identity, Map<String, Path> carried) {
    if (value instanceof Map<?, ?> map) {
      Map<String, Object> copy = new LinkedHashMap<>();
      map.forEach(
          (name, item) ->
              copy.put(name.toString(), export(key + "." + name, item, identity, carried)));
      return copy;
    } else if (value instanceof double[] numbers) {
      return export(key, Arrays.stream(numbers).boxed().toList(), identity, carried);
    } else if (value instanceof List<?> list) {
      return IntStream.range(0, list.size())
          .mapToObj(i -> export(key + "." + i, list.get(i), identity, carried))
          .toList();
    } else if (value instanceof Section.Implied implied) {
      return implied.value();
    } else if (value instanceof InputFile file) {
      identity.put(key, file.digest());
      if (file.carried()) {
        carried.put(file.copyName(), file.path());
        return file.copyName();
      }
      return file.written();
    }
    identity.put(key, value instanceof Double number ? Numbers.exact(number) : value.toString());
    return value;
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
