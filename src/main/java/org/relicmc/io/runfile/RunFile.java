package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.Segments;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.input.Effort;
import org.relicmc.input.ParameterValues;
import org.relicmc.input.Wildcards;
import org.relicmc.io.yaml.Node;
import org.relicmc.io.yaml.YamlReader;
import org.relicmc.model.Truth;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.SignalQuantity;
import org.relicmc.support.Format;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Seed;

/**
 * A run file, with its keys and its tables read and checked. Reading it computes nothing: grids are
 * laid out and time series reduced when its {@link #experiment} is first asked for.
 */
public final class RunFile {
  private final Section root;
  private final RunFileContext context;
  private final Map<String, InputException> suspects = new HashMap<>();
  private final Supplier<Experiment> plan;
  private @Nullable Experiment experiment;

  /**
   * What a caller adds to a run file.
   *
   * @param overrides each {@code key.path=value}
   * @param fallbackSeed gives the seed when the run has none
   * @param campaign whether the lighter sampler defaults of a campaign apply
   * @param directory the caller's working directory, in which an override may name files
   */
  public record Request(
      List<String> overrides,
      LongSupplier fallbackSeed,
      boolean campaign,
      Effort effort,
      Catalogue catalogue,
      Path directory) {
    /** The request of a caller that shares this process's working directory. */
    public Request(
        List<String> overrides,
        LongSupplier fallbackSeed,
        boolean campaign,
        Effort effort,
        Catalogue catalogue) {
      this(overrides, fallbackSeed, campaign, effort, catalogue, Path.of(""));
    }

    public static Request of(String... overrides) {
      return new Request(List.of(overrides), () -> 1, false, Effort.PLAIN, Catalogue.BUILT_IN);
    }
  }

  private RunFile(Path path, Node tree, Request request) {
    context = new RunFileContext(path, request.directory(), request.effort());
    root = new Section(tree, "", context);
    context.expand((Node.Mapping) tree, request.overrides());
    Format.requireKnown(path, root.number("format", Format.VERSION));
    List<Section> components = root.has("signal") ? root.sections("signal", "model") : List.of();
    Section defined = root.optionalSection("define");
    context.defined.addAll(defined.keys());
    Section prior = root.optionalSection("prior");
    Section injected = root.optionalSection("injection");
    List<Section> data = root.sections("data", "");
    Section sampler = root.optionalSection("sampler");
    String likelihood = root.choice("likelihood", List.of("compressed", "direct"), "compressed");
    boolean compress = likelihood.equals("compressed");
    Section fisher = root.optionalSection("fisher");
    ModelKeys.Sections sections = new ModelKeys.Sections(components, defined, data);
    if (components.isEmpty() && sections.observeSky()) {
      throw root.missing("signal");
    }
    TruthKeys truthKeys = new TruthKeys(root.optionalSection("truth"), sections, injected);
    Cosmology cosmology = Cosmology.read(root, Cosmology.DEFAULT_HUBBLE);
    long seed =
        root.has("seed")
            ? root.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE)
            : root.keep("seed", request.fallbackSeed().getAsLong());
    RadiationKeys radiation = new RadiationKeys(root);
    root.refuseUnread();

    Catalogue catalogue = request.catalogue();
    Function<ModelKeys.Sections, ModelKeys> model =
        keys -> new ModelKeys(keys, prior, injected, cosmology, catalogue);
    ModelKeys fitted = model.apply(sections);
    radiation.names().forEach(fitted.definitions::declare);
    fitted.definitions.complete(fitted.parameters);
    Optional<ModelKeys> other = truthKeys.read(model, fitted.withNoiseModel);
    List<ModelKeys> models = Stream.concat(Stream.of(fitted), other.stream()).toList();
    for (ModelKeys keys : models) {
      keys.givens.refuseTypo(key -> models.stream().anyMatch(one -> one.knows(key)));
      keys.givens.suspects.forEach(suspects::putIfAbsent);
    }

    InjectionReader injection = new InjectionReader(injected, models);
    PriorReader reader = new PriorReader(fitted, prior, catalogue.priors());
    Hypothesis hypothesis = reader.hypothesis(injection, radiation);
    radiation.checkSpectra(hypothesis);
    radiation.checkBounds(hypothesis, sections.measured());
    int dimension = hypothesis.space().dimension();
    root.require(
        dimension <= Limits.PARAMETERS,
        "prior",
        "more free parameters than the limit of " + Limits.PARAMETERS);
    Truth truth =
        injection.truth(other.map(truthKeys::model).orElse(hypothesis.model()), hypothesis);
    SamplerSettings settings = SamplerReader.read(sampler, dimension, request.campaign());
    Values start = fisherStart(fisher, hypothesis);
    DataKind.Setting setting =
        new DataKind.Setting(
            hypothesis.model(),
            hypothesis.fixed(),
            truth,
            band -> hypothesis.features(truth, SignalQuantity.OMEGA, band),
            band -> hypothesis.features(truth, SignalQuantity.TENSOR_POWER, band));
    List<Supplier<DataSet>> sets =
        fitted.unfinished.stream().map(set -> set.finish(setting)).toList();
    root.finish();
    fitted.checkDefined();
    plan =
        () ->
            new Experiment(
                hypothesis,
                truth,
                sets.stream().map(this::made).toList(),
                settings,
                compress,
                start,
                new Seed(seed));
  }

  /**
   * Release 0.1.0 wrote 'format' into every run.yaml and knew only centres, so that key settles
   * what the segments are.
   */
  private DataSet made(Supplier<DataSet> planned) {
    DataSet set = planned.get();
    return root.has("format") ? set.from(set.source()) : set;
  }

  public static RunFile read(Path path, Request request) {
    return new RunFile(path, YamlReader.read(path), request);
  }

  /** Reads a run that is not on disk. The files that it names are found beside {@code name}. */
  public static RunFile parse(String name, String text, Request request) {
    return new RunFile(Path.of(name), YamlReader.option(name, text), request);
  }

  /** Everything that it says. The first call computes what the data sets need. */
  public synchronized Experiment experiment() {
    if (experiment == null) {
      experiment = plan.get();
    }
    return experiment;
  }

  /**
   * Its settings, with the data sets at some indices taken as means over their segments. They hold
   * a digest of each reduced series, and so need the {@link #experiment}.
   */
  public Settings settings(int... asMeans) {
    Map<String, Object> changes = new HashMap<>();
    int sets = experiment().dataSets().size();
    for (int index : asMeans) {
      String set = sets > 1 ? "data." + index : "data";
      changes.put(set + "." + Segments.MODEL_KEY, Segments.MEAN);
    }
    return Settings.of(root, changes);
  }

  /** The run file, and every file that it names. */
  public List<Path> inputs() {
    return List.copyOf(context.inputs);
  }

  /** What bears on the results, in the keys and in the {@link #experiment}. */
  public List<String> warnings() {
    experiment();
    return List.copyOf(context.warnings);
  }

  /** How files were read for the {@link #experiment}. */
  public List<String> notes() {
    experiment();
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
    return suspects.getOrDefault(name, error(cause));
  }

  private static Values fisherStart(Section fisher, Hypothesis hypothesis) {
    Section start = fisher.optionalSection("start");
    Values values = ParameterValues.read(start, hypothesis.model().parameters());
    ParameterSpace space = hypothesis.space();
    values
        .byName()
        .forEach(
            (name, value) -> {
              String key = Wildcards.keyOf(start, name).orElseThrow();
              int a = space.names().indexOf(name);
              String it = key.equals(name) ? "it" : name;
              start.require(a >= 0, key, it + " is not free, so a start has no effect");
              boolean finite = Double.isFinite(space.free().get(a).coordinate(value));
              start.require(finite, key, it + " is fitted in its logarithm, so it must be above 0");
            });
    if (start.keys().isEmpty()) {
      fisher.resolved().clear();
    }
    return values;
  }
}
