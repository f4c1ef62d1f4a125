package org.relicmc.io.results;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.finished.CarriedValues;
import org.relicmc.analysis.finished.DataIdentity;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.posterior.ChainFaults;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.prior.Values;
import org.relicmc.input.Effort;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.GetDistFormat;
import org.relicmc.io.folder.Manifest;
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

  private FinishedRuns(Path folder, Object json, Consumer<String> warnings) {
    this.folder = folder;
    this.json = json;
    this.warnings = warnings;
    Manifest.Entry run = Manifest.read(folder).commands().get("run");
    this.settings = run == null ? Map.of() : run.settings();
  }

  public static FinishedRun of(
      ChainFiles chains, RunFile.Request request, Consumer<String> warnings) {
    Effort effort = request.effort();
    Path folder = Objects.requireNonNullElse(chains.files().get(0).getParent(), Path.of("."));
    if (!chains.format().equals(GetDistFormat.OURS)) {
      Summary summary =
          Summary.of(
              chains.samples(),
              Summary.ENOUGH_ESS,
              List.copyOf(chains.findings().faults()),
              effort.workers());
      return new FinishedRun(
          chains.name(),
          summary,
          summary.converged() && !ChainFaults.of(chains.samples()).fatal(),
          Values.NONE,
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          DataIdentity.UNKNOWN);
    }
    return new FinishedRuns(folder, Json.readInput(folder.resolve(SummaryJson.FILE)), warnings)
        .read(chains, request);
  }

  private double number(String... keys) {
    return NumberText.parse(Json.text(json, keys)).orElse(Double.NaN);
  }

  private FinishedRun read(ChainFiles chains, RunFile.Request request) {
    SampleSet samples =
        chains
            .samples()
            .with(chains.samples().columns().stream().map(this::withEdges).toList())
            .withLogarithms();
    List<String> names = samples.parameters().stream().map(SampleSet.Column::name).toList();
    Function<String, double[]> fisher =
        field -> Vectors.of(names.size(), a -> number("fisher", field, names.get(a)));
    Optional<Experiment> experiment = experiment(request, names);
    Map<String, Double> bandHz = new HashMap<>();
    if (Json.at(json, "band_frequency") instanceof Map<?, ?> all) {
      all.keySet()
          .forEach(name -> bandHz.put(name.toString(), number("band_frequency", name.toString())));
    }
    CarriedValues carried = new CarriedValues(samples, experiment, bandHz);
    double[] sigma = fisher.apply("sigma");
    Optional<FinishedRun.Setup> setup =
        experiment.map(
            own -> {
              double[] fitted = fisher.apply("best_fit");
              int likeliest = Vectors.indexOfMax(chains.logPosterior());
              double[] best =
                  own.space()
                      .withFree(
                          a ->
                              Double.isNaN(fitted[a])
                                  ? samples.parameters().get(a).values()[likeliest]
                                  : fitted[a]);
              return new FinishedRun.Setup(own, own.observe(), best);
            });
    return new FinishedRun(
        chains.name(),
        Summary.of(samples, 0, request.effort().workers()),
        Json.text(json, "converged").equals("true"),
        carried.at(
            experiment
                .map(Experiment::trueValues)
                .orElseGet(
                    () ->
                        Values.of(
                            names,
                            a -> NumberText.parse(Json.text(json, "injection", names.get(a)))))),
        Optional.of(json)
            .filter(unused -> Json.text(json, "fisher", "outcome").equals("converged"))
            .map(
                unused ->
                    carried.forecast(
                        fisher.apply("estimate"),
                        Matrices.of(
                            names.size(),
                            (a, b) ->
                                sigma[a]
                                    * sigma[b]
                                    * number("fisher", "correlation", names.get(a), names.get(b))),
                        fisher.apply("conditional_sigma"))),
        setup,
        Optional.of(new Evidence(number("log_evidence"), number("log_evidence_error")))
            .filter(evidence -> Double.isFinite(evidence.logValue())),
        identity(setup));
  }

  /** The run knew which ends its prior sets, which the samples alone may not show. */
  private SampleSet.Column withEdges(SampleSet.Column column) {
    String kind =
        Stream.of(column.name(), column.name().replaceFirst("^" + SampleSet.LOGARITHM, ""))
            .flatMap(
                name ->
                    Stream.of("parameters", "derived")
                        .map(group -> Json.text(json, group, name, "constraint")))
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse("");
    return new SampleSet.Column(
        column.variable(),
        column.values(),
        column.derived(),
        new Marginal.Ends(
            kind.matches("upper-limit|unconstrained"), kind.matches("lower-limit|unconstrained")));
  }

  private Optional<Experiment> experiment(RunFile.Request request, List<String> names) {
    String cause;
    try {
      RunFile run = RunFile.read(folder.resolve("run.yaml"), request);
      List<String> changed =
          Manifest.differences(
              settings,
              run.settings().identity(),
              key -> settings.containsKey(key) && !key.startsWith("sampler."));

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
    List<String> meanings =
        prefixes.stream()
            .map(
                prefix ->
                    MEANING.stream()
                        .map(key -> settings.getOrDefault(prefix + key, ""))
                        .collect(Collectors.joining(" ")))
            .toList();
    List<String> sources =
        prefixes.stream()
            .map(
                prefix ->
                    settings.getOrDefault(
                        prefix + "source", settings.getOrDefault(prefix + "source.0", "")))
            .toList();
    boolean files = sources.stream().allMatch(source -> source.startsWith("data "));
    // Release 0.1.0, which lacks this field, drew some data otherwise than they are drawn again
    // here.
    boolean redrawn = files || !Json.text(json, "evidence_converged").isEmpty();
    return new DataIdentity(
        setup
            .filter(
                known ->
                    redrawn
                        && known.observations().stream()
                            .noneMatch(data -> data.numbers().isEmpty()))
            .stream()
            .flatMap(
                own ->
                    IntStream.range(0, prefixes.size())
                        .mapToObj(
                            d ->
                                meanings.get(d) + " " + DataIdentity.of(own.observations().get(d))))
            .sorted()
            .toList(),
        IntStream.range(0, files ? prefixes.size() : 0)
            .mapToObj(d -> meanings.get(d) + " " + sources.get(d))
            .sorted()
            .toList());
  }
}
