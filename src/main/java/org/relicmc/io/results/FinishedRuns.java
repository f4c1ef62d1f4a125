package org.relicmc.io.results;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.finished.CarriedValues;
import org.relicmc.analysis.finished.DataIdentity;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.prior.Values;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.GetDistFormat;
import org.relicmc.io.folder.Manifest;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.text.Json;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.NumberText;

/**
 * Reads a finished run from its folder, or anyone's chains. It needs no file of the folder but the
 * chains and summary.json.
 */
public final class FinishedRuns {

  /** The keys that change what a table of data means. */
  private static final List<String> MEANING =
      List.of("estimator", "duration", "periods", "segment_model");

  private final Path folder;
  private final Object json;
  private final Consumer<String> warnings;

  /** The run's settings by dotted key. */
  private final Map<String, String> settings;

  /** What stands in for the run's functions, once its run.yaml has been read. */
  private Optional<FunctionFiles> recorded = Optional.empty();

  private FinishedRuns(Path folder, Consumer<String> warnings) {
    this.folder = folder;
    this.json = Json.readInput(folder.resolve(SummaryJson.FILE));
    this.warnings = warnings;
    Manifest.Entry run = Manifest.read(folder).commands().get("run");
    this.settings = run == null ? Map.of() : run.settings();
  }

  /**
   * Reads what goes with some chains.
   *
   * @param faults what keeps them from counting as converged, whatever their diagnostics
   */
  public static FinishedRun of(
      ChainFiles chains, List<String> faults, RunFile.Request request, Consumer<String> warnings) {
    if (chains.format().equals(GetDistFormat.OURS)) {
      Path folder = Objects.requireNonNullElse(chains.files().get(0).getParent(), Path.of("."));
      return new FinishedRuns(folder, warnings).read(chains, faults, request);
    }
    SampleSet samples = chains.samples();
    Summary summary = Summary.of(samples, Summary.ENOUGH_ESS, faults, request.effort().workers());
    return new FinishedRun(
        chains.name(),
        summary,
        summary.converged(),
        Values.NONE,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        DataIdentity.UNKNOWN);
  }

  private double number(String... keys) {
    return NumberText.parse(Json.text(json, keys)).orElse(Double.NaN);
  }

  private FinishedRun read(ChainFiles chains, List<String> faults, RunFile.Request request) {
    List<Column> columns = chains.samples().columns().stream().map(this::withEdges).toList();
    SampleSet samples = chains.samples().with(columns).withLogarithms();
    List<String> names = samples.parameterNames();
    Optional<Experiment> experiment = experiment(request, names);
    Map<String, Double> bandHz = new HashMap<>();
    if (Json.at(json, "band_frequency") instanceof Map<?, ?> all) {
      all.forEach(
          (name, hz) -> bandHz.put(name.toString(), number("band_frequency", name.toString())));
    }
    CarriedValues carried = new CarriedValues(samples, experiment, bandHz);
    Optional<FinishedRun.Setup> setup = experiment.map(run -> setup(run, chains));
    Values stored =
        Values.of(names, a -> NumberText.parse(Json.text(json, "injection", names.get(a))));
    Evidence evidence = new Evidence(number("log_evidence"), number("log_evidence_error"));
    return new FinishedRun(
        chains.name(),
        Summary.of(samples, 0, faults, request.effort().workers()),
        Json.text(json, "converged").equals("true") && faults.isEmpty(),
        carried.at(experiment.map(Experiment::trueValues).orElse(stored)),
        forecast(carried, names),
        setup,
        Double.isFinite(evidence.logValue()) ? Optional.of(evidence) : Optional.empty(),
        identity(setup));
  }

  private double[] fisher(String field, List<String> names) {
    return names.stream().mapToDouble(name -> number("fisher", field, name)).toArray();
  }

  private FinishedRun.Setup setup(Experiment experiment, ChainFiles chains) {
    double[] fitted = fisher("best_fit", experiment.space().names());
    int likeliest = Vectors.indexOfMax(chains.logPosterior());
    IntToDoubleFunction sampled = a -> chains.samples().parameters().get(a).values()[likeliest];
    double[] best =
        experiment
            .space()
            .withFree(a -> Double.isNaN(fitted[a]) ? sampled.applyAsDouble(a) : fitted[a]);
    return new FinishedRun.Setup(experiment, experiment.observe(), best);
  }

  private Optional<Forecast> forecast(CarriedValues carried, List<String> names) {
    if (!Json.text(json, "fisher", "outcome").equals("converged")) {
      return Optional.empty();
    }
    double[] sigma = fisher("sigma", names);
    Matrices.Element covariance =
        (a, b) -> sigma[a] * sigma[b] * number("fisher", "correlation", names.get(a), names.get(b));
    double[][] matrix = Matrices.of(names.size(), covariance);
    return Optional.of(
        carried.forecast(fisher("estimate", names), matrix, fisher("conditional_sigma", names)));
  }

  /** The run knew which ends its prior sets, which the samples alone may not show. */
  private Column withEdges(Column column) {
    String kind = constraint(column.name());
    if (kind.isEmpty()) {
      kind = constraint(column.name().replaceFirst("^" + SampleSet.LOGARITHM, ""));
    }
    boolean lower = kind.matches("upper-limit|unconstrained");
    return column.with(new Marginal.Ends(lower, kind.matches("lower-limit|unconstrained")));
  }

  private String constraint(String name) {
    String kind = Json.text(json, "parameters", name, "constraint");
    return kind.isEmpty() ? Json.text(json, "derived", name, "constraint") : kind;
  }

  private Optional<Experiment> experiment(RunFile.Request request, List<String> names) {
    String cause;
    try {
      recorded = FunctionFiles.read(folder);
      Catalogue catalogue =
          recorded
              .map(found -> request.catalogue().with(found.functions()))
              .orElse(request.catalogue());
      RunFile run =
          RunFile.read(
              folder.resolve("run.yaml"),
              new RunFile.Request(
                  request.overrides(),
                  request.fallbackSeed(),
                  request.campaign(),
                  request.effort(),
                  catalogue,
                  request.directory()));
      Predicate<String> matters =
          key ->
              settings.containsKey(key)
                  && !key.startsWith("sampler.")
                  && !key.startsWith(FunctionFiles.KEY);
      List<String> changed = Manifest.differences(settings, run.settings().identity(), matters);

      if (changed.isEmpty() && run.experiment().space().names().equals(names)) {
        return Optional.of(run.experiment());
      }
      cause =
          "its run.yaml or its data have changed since the run"
              + changed.stream().findFirst().map(first -> ", in " + first).orElse("");
    } catch (InputException e) {
      cause = String.valueOf(e.getMessage());
    }
    warnings.accept(
        "%s has no Ω(f) here, and its derived quantities no injection or Fisher error: %s"
            .formatted(folder, cause));
    return Optional.empty();
  }

  private DataIdentity identity(Optional<FinishedRun.Setup> setup) {
    List<String> prefixes =
        settings.keySet().stream()
            .filter(key -> key.matches("data(\\.\\d+)?\\.estimator"))
            .map(key -> key.replaceFirst("estimator$", ""))
            .sorted(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()))
            .toList();
    boolean files = prefixes.stream().allMatch(prefix -> source(prefix).startsWith("data "));
    // Release 0.1.0, which lacks this field, drew some data otherwise than they are drawn here.
    boolean redrawn = files || !Json.text(json, "evidence_converged").isEmpty();
    List<Observation> data = setup.map(FinishedRun.Setup::observations).orElse(List.of());
    boolean known =
        setup.isPresent() && redrawn && data.stream().noneMatch(set -> set.numbers().isEmpty());
    return new DataIdentity(
        known
            ? described(
                prefixes,
                d ->
                    recorded
                        .map(found -> found.data().get(d))
                        .orElseGet(() -> DataIdentity.of(data.get(d))))
            : List.of(),
        files ? described(prefixes, d -> source(prefixes.get(d))) : List.of());
  }

  private String source(String prefix) {
    return settings.getOrDefault(prefix + "source", settings.getOrDefault(prefix + "source.0", ""));
  }

  /** For each data set, the settings that give it meaning and then its content, sorted. */
  private List<String> described(List<String> prefixes, IntFunction<String> content) {
    List<String> texts = new ArrayList<>();
    for (String prefix : prefixes) {
      List<String> meaning =
          MEANING.stream().map(key -> settings.getOrDefault(prefix + key, "")).toList();
      texts.add(String.join(" ", meaning) + " " + content.apply(texts.size()));
    }
    return texts.stream().sorted().toList();
  }
}
