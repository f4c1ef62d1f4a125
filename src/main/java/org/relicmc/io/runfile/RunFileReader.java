package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Model;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataKinds;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.sampler.SamplerSettings;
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

/** Turns the tree of a run file into an experiment, with its settings. */
final class RunFileReader {
  private RunFileReader() {}

  static RunFile read(Path path, Node tree, RunFile.Request request) {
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
      Section root, RunFile.Request request, Map<String, InputException> suspects) {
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
}
