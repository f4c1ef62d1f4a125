package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.Segments;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.input.Effort;
import org.relicmc.input.ParameterValues;
import org.relicmc.model.Instrument;
import org.relicmc.model.Truth;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalModels;
import org.relicmc.signal.user.Definitions;
import org.relicmc.support.Format;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Seed;

/** A run file, read and checked. Reading it reads the data that it names, and fits nothing. */
public final class RunFile {
  private final Experiment experiment;
  private final Section root;
  private final RunFileContext context;
  private final Givens givens;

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

  private RunFile(Path path, Node tree, Request request) {
    context = new RunFileContext(path, request.effort());
    root = new Section(tree, "", context);
    context.expand((Node.Mapping) tree, request.overrides());
    Format.requireKnown(path, root.number("format", Format.VERSION));
    List<Section> components = root.sections("signal", "model");
    Section defined = root.optionalSection("define");
    context.defined.addAll(defined.keys());
    Section prior = root.optionalSection("prior");
    Section injected = root.optionalSection("injection");
    List<Section> data = root.sections("data", "");
    Section sampler = root.optionalSection("sampler");
    String likelihood = root.choice("likelihood", List.of("compressed", "direct"), "compressed");
    boolean compress = likelihood.equals("compressed");
    Section fisher = root.optionalSection("fisher");
    Cosmology cosmology = Cosmology.read(root, Cosmology.DEFAULT_HUBBLE);
    long seed =
        root.has("seed")
            ? root.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE)
            : root.keep("seed", request.fallbackSeed().getAsLong());
    root.refuseUnread();

    Catalogue catalogue = request.catalogue();
    givens = new Givens(prior, injected, defined, catalogue.priors());
    Definitions definitions = new Definitions(defined, cosmology, givens);
    List<Parameter> parameters = new ArrayList<>();
    List<Signal.Part> parts = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (Section section : components) {
      Signal.Part part = SignalModels.read(section, cosmology, givens, catalogue.signals());
      section.finish();
      requireNew(section, part, taken, definitions);
      parts.add(part);
    }
    Signal signal = new Signal(definitions.bind(parts, parameters), cosmology);
    List<Instrument> instruments = new ArrayList<>();
    List<DataKind.Unfinished> unfinished = new ArrayList<>();
    data.forEach(
        keys -> unfinished.add(DataKeys.read(keys, catalogue.data(), parameters, instruments)));
    definitions.complete(parameters);
    List<String> names = parameters.stream().map(Parameter::name).toList();
    givens.refuseTypo(name -> definitions.defines(name) || names.contains(name));
    PriorReader reader =
        new PriorReader(parameters, definitions, prior, injected, catalogue.priors());
    Hypothesis hypothesis = reader.hypothesis(signal, instruments);
    int dimension = hypothesis.space().dimension();
    root.require(
        dimension <= Limits.PARAMETERS,
        "prior",
        "more free parameters than the limit of " + Limits.PARAMETERS);
    Truth truth = new Truth(hypothesis.model(), reader.injection());
    SamplerSettings settings = SamplerReader.read(sampler, dimension, request.campaign());
    Values start = fisherStart(fisher, hypothesis);
    DataKind.Setting setting =
        new DataKind.Setting(hypothesis.model(), truth, band -> hypothesis.features(truth, band));
    // Release 0.1.0 wrote 'format' into every run.yaml and knew only centres, so that key settles
    // what the segments are.
    List<DataSet> sets =
        unfinished.stream()
            .map(set -> set.finish(setting))
            .map(set -> root.has("format") ? set.from(set.source()) : set)
            .toList();
    root.finish();
    checkDefined(defined, components, parts, data);
    experiment = new Experiment(hypothesis, truth, sets, settings, compress, start, new Seed(seed));
  }

  public static RunFile read(Path path, Request request) {
    return new RunFile(path, YamlReader.read(path), request);
  }

  /** Reads a run that is not on disk. The files that it names are found beside {@code name}. */
  public static RunFile parse(String name, String text, Request request) {
    return new RunFile(Path.of(name), YamlReader.option(name, text), request);
  }

  public Experiment experiment() {
    return experiment;
  }

  /** Its settings, with the data sets at some indices taken as means over their segments. */
  public Settings settings(int... asMeans) {
    Map<String, Object> changes = new HashMap<>();
    for (int index : asMeans) {
      String set = experiment.dataSets().size() > 1 ? "data." + index : "data";
      changes.put(set + "." + Segments.MODEL_KEY, Segments.MEAN);
    }
    return Settings.of(root, changes);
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
    return InputException.in(context.runFile, cause);
  }

  /** An error at a key of the top level, or at the signal where the file lacks that key. */
  public InputException error(String key, String cause) {
    return root.error(root.has(key) ? key : "signal", cause);
  }

  /** The error for a parameter with no value. It blames a formula where a typo is likely. */
  public InputException lacking(String name, String cause) {
    return givens.suspects.getOrDefault(name, error(cause));
  }

  /** Adds a component's parameters to the names that are taken; only a defined one may repeat. */
  private static void requireNew(
      Section section, Signal.Part part, Set<String> taken, Definitions definitions) {
    for (Parameter parameter : part.parameters()) {
      if (!taken.add(parameter.name()) && !definitions.defines(parameter.name())) {
        throw section.error(
            "model",
            "another component already has the parameter '%s'; give this one a 'suffix', or to share it, set it in 'define'"
                .formatted(parameter.name()));
      }
    }
  }

  /**
   * A definition sets parameters. One that is named as a key would leave that key as it is, in
   * silence.
   */
  private void checkDefined(
      Section defined, List<Section> components, List<Signal.Part> parts, List<Section> data) {
    for (String name : defined.keys()) {
      if (parts.stream()
          .flatMap(part -> part.parameters().stream())
          .anyMatch(p -> p.name().equals(name))) {
        continue;
      }
      for (int p = 0; p < parts.size(); p++) {
        String suffix = "_" + parts.get(p).suffix();
        String key =
            name.endsWith(suffix) ? name.substring(0, name.length() - suffix.length()) : name;
        defined.require(
            !components.get(p).takesNumber(key),
            name,
            notSet("the " + parts.get(p).name() + " signal"));
      }
      boolean ofDetector =
          data.stream()
              .flatMap(set -> set.children().stream())
              .anyMatch(keys -> keys.takesNumber(name));
      defined.require(!ofDetector, name, notSet("the detector"));
      defined.require(!name.equals("hubble"), name, notSet("the run"));
      // Such a name may well be meant for something else, as a transition's duration is.
      if (data.stream().anyMatch(set -> set.takesNumber(name))) {
        defined.warn(
            "'define' only reports %s, and does not set the data's key of that name"
                .formatted(name));
      }
    }
  }

  private static String notSet(String owner) {
    return "it is a key of %s and no parameter, so 'define' cannot set it; give it a number there, or choose another name"
        .formatted(owner);
  }

  private static Values fisherStart(Section fisher, Hypothesis hypothesis) {
    Section start = fisher.optionalSection("start");
    Values values = ParameterValues.read(start, hypothesis.model().parameters());
    ParameterSpace space = hypothesis.space();
    for (String name : start.keys()) {
      int a = space.names().indexOf(name);
      double value = values.find(name).orElseThrow();
      start.require(a >= 0, name, "it is not free, so a start has no effect");
      boolean finite = Double.isFinite(space.free().get(a).coordinate(value));
      start.require(finite, name, "it is fitted in its logarithm, so it must be above 0");
    }
    if (start.keys().isEmpty()) {
      fisher.resolved().clear();
    }
    return values;
  }
}
