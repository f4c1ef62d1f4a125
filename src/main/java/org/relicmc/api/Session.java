package org.relicmc.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.InterpolationCheck;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.SpectrumCheck;
import org.relicmc.analysis.campaign.Injections;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.analysis.forecast.SegmentModelChoice;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.analysis.repeats.RepeatedData;
import org.relicmc.analysis.resolution.ResolutionCheck;
import org.relicmc.analysis.resolution.Unresolved;
import org.relicmc.analysis.spectrum.SpectrumEstimate;
import org.relicmc.data.Measurement;
import org.relicmc.data.Observation;
import org.relicmc.data.SeriesDraw;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.runfile.Settings;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.ResolutionText;
import org.relicmc.report.text.SegmentModelText;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Workers;

/**
 * A model with its prior and its data, which answers questions about them. It writes no file and
 * prints nothing, and it may be used from several threads.
 *
 * <p>A <em>point</em> holds the values of the free parameters in their own units, in the order of
 * {@link #names}. A run that cannot answer a question throws an {@link InputException} that says
 * why, and a point that is no point of the model an {@link IllegalArgumentException}.
 */
public final class Session {
  private final RunFile file;
  private final Experiment experiment;
  private final Settings settings;
  private final List<String> warnings;
  private final Needs needs;
  private @Nullable List<Unresolved> unresolved;
  private @Nullable List<Observation> observations;
  private @Nullable LogLikelihood likelihood;
  private double normalisation;

  /** Tries the user's spectra, and decides by fitting what any file's segments stand for. */
  private Session(RunFile file) {
    Experiment read = file.experiment();
    List<String> found = new ArrayList<>();
    read.dataSets().forEach(set -> found.addAll(set.measurement().warnings(read.truth())));
    found.addAll(SpectrumCheck.warnings(read, file::error));
    Optional<SegmentModelChoice> choice =
        read.where(set -> set.unsettled().isPresent()).length == 0
            ? Optional.empty()
            : SegmentModelChoice.of(read);
    found.addAll(SegmentModelText.warnings(read.dataSets(), choice));
    this.file = file;
    this.experiment = choice.map(SegmentModelChoice::experiment).orElse(read);
    this.settings = file.settings(choice.map(SegmentModelChoice::takenAsMeans).orElse(new int[0]));
    found.addAll(RepeatedData.warnings(experiment));
    found.addAll(InterpolationCheck.atInjection(experiment));

    this.warnings = Stream.concat(file.warnings().stream(), found.stream()).distinct().toList();
    this.needs = new Needs(file, experiment);
  }

  /**
   * The session of a run file. With no seed in it, the seed is 1.
   *
   * @param overrides each {@code key.path=value}, as for {@code --set}
   */
  public static Session read(Path runFile, String... overrides) {
    return of(RunFile.read(runFile, RunFile.Request.of(overrides)));
  }

  /**
   * The session of a run file's text, in YAML or JSON. The files that it names are found from the
   * working directory. With no seed in it, the seed is 1.
   *
   * @param overrides each {@code key.path=value}, as for {@code --set}
   */
  public static Session parse(String text, String... overrides) {
    return of(RunFile.parse("settings", text, RunFile.Request.of(overrides)));
  }

  @Internal
  public static Session of(RunFile file) {
    return new Session(file);
  }

  /** The names of the free parameters. */
  public List<String> names() {
    return experiment.space().names();
  }

  /** What a reader must know about the settings and the data, whatever is asked. */
  public List<String> warnings() {
    return Stream.concat(warnings.stream(), resolutionWarnings().stream()).distinct().toList();
  }

  /** The warnings that need no check of the sampling of the spectrum. */
  @Internal
  public List<String> settingsWarnings() {
    return warnings;
  }

  /** The warnings of data that sample the injected spectrum too coarsely. */
  @Internal
  public List<String> resolutionWarnings() {
    return ResolutionText.warnings(experiment, unresolved());
  }

  private synchronized List<Unresolved> unresolved() {
    if (unresolved == null) {
      unresolved = ResolutionCheck.ofInjection(experiment);
    }
    return unresolved;
  }

  /**
   * ln of the density of the data at a point, summed over every datum; NaN where the spectrum
   * fails.
   */
  public double logLikelihood(double[] point) {
    return logLikelihood(new double[][] {point})[0];
  }

  /** ln of the density of the data at each of many points, which are computed as one batch. */
  public synchronized double[] logLikelihood(double[][] points) {
    List<double[]> values = Arrays.stream(points).map(this::values).toList();
    if (likelihood == null) {
      List<LikelihoodTerm> terms = experiment.terms(observations());
      normalisation = terms.stream().mapToDouble(LikelihoodTerm::normalisation).sum();
      likelihood = LikelihoodTerm.product(terms);
    }
    return Vectors.map(likelihood.atEach(values), value -> value + normalisation);
  }

  /**
   * ln of the prior's density at a point; −∞ outside it. It is not renormalised for the mass that
   * constraints remove.
   */
  public double logPrior(double[] point) {
    ParameterSpace space = experiment.space();
    needs.values(List.of());
    requireLength(point);

    return space.excluding(space.withFree(a -> point[a])).isEmpty()
        ? space.logDensity(point)
        : Double.NEGATIVE_INFINITY;
  }

  /**
   * The point of the prior for one of the unit cube, as nested samplers need. It ignores any
   * constraint.
   */
  public double[] priorTransform(double[] cube) {
    requireLength(cube);
    if (!Arrays.stream(cube).allMatch(fraction -> fraction >= 0 && fraction <= 1)) {
      throw new IllegalArgumentException(
          "a point of the unit cube lies from 0 to 1 on each axis, unlike "
              + Arrays.toString(cube));
    }
    return experiment.space().fromUnitCube(cube);
  }

  /** Ω of the whole signal at frequencies in Hz, for a point. */
  public double[] omega(double[] hz, double[] point) {
    return omega(hz, new double[][] {point})[0];
  }

  /** Ω of the whole signal at frequencies in Hz, with a row for each of many points. */
  public double[][] omega(double[] hz, double[][] points) {
    if (!Arrays.stream(hz).allMatch(f -> f > 0 && Double.isFinite(f))) {
      throw new IllegalArgumentException("every frequency must be finite and above 0");
    }
    List<double[]> values = Arrays.stream(points).map(this::values).toList();
    Signal.Evaluator signal = experiment.signal().at(hz.clone());
    signal.expect(values);
    double[][] omega = new double[points.length][hz.length];
    IntStream.range(0, points.length).forEach(p -> signal.omega(values.get(p), omega[p]));
    return omega;
  }

  /**
   * The Fisher matrix with a point as the truth, in the parameters' own units and with no prior.
   * For data that cannot be simulated it is minus the Hessian of their ln L there.
   */
  public double[][] fisher(double[] point) {
    needs.fisher("Fisher matrix");
    Truth truth = truthAt(point);
    List<FreeParameter> free =
        experiment.space().free().stream()
            .map(p -> new FreeParameter(p.name(), p.index(), p.prior(), false))
            .toList();
    double[][] information = new double[point.length][point.length];
    for (LikelihoodTerm term :
        experiment.terms(
            experiment.dataSets().stream().map(set -> set.forForecast(truth)).toList())) {
      Curvature.of(term).addDerivatives(free, truth.array(), new double[point.length], information);
    }
    return information;
  }

  /**
   * The SNR of the background with a point as the truth, under any foregrounds; NaN for data with
   * no model of their noise.
   */
  public double snr(double[] point) {
    return experiment.snr(truthAt(point)).background();
  }

  /** Finds the maximum of the likelihood, as the command {@code fisher} does. */
  public Fit fit() {
    return fitting().get();
  }

  /**
   * Samples the posterior as the command {@code run} does. The number of threads changes no result.
   */
  public Inference sample(int threads) {
    if (threads < 1 || threads > Limits.THREADS) {
      throw new IllegalArgumentException(
          "threads must be from 1 to " + Limits.THREADS + ", not " + threads);
    }
    PosteriorRun run = sampling(new Workers(threads)).get();
    return Inference.of(conclude(run, run.advance(() -> false).orElseThrow()));
  }

  private void requireLength(double[] point) {
    if (point.length != names().size()) {
      throw new IllegalArgumentException(
          "a point needs %s values, for %s, and not %s"
              .formatted(names().size(), names(), point.length));
    }
  }

  /** The values of all parameters at a point. */
  private double[] values(double[] point) {
    needs.values(List.of());
    requireLength(point);
    for (int a = 0; a < point.length; a++) {
      Parameter parameter =
          experiment.model().parameters().get(experiment.space().free().get(a).index());
      if (!parameter.allows(point[a])) {
        throw new IllegalArgumentException(
            "%s must be %s, not %s"
                .formatted(parameter.name(), parameter.rule(), Numbers.exact(point[a])));
      }
    }
    return experiment.space().withFree(a -> point[a]);
  }

  private Truth truthAt(double[] point) {
    Truth truth = Truth.of(experiment.model(), values(point));
    experiment
        .fault(truth, Limits.FREQUENCIES)
        .ifPresent(
            cause -> {
              throw new IllegalArgumentException(cause);
            });
    return truth;
  }

  // What follows serves the commands. A method that gives a Supplier checks the run at once and
  // leaves the work to it, so that bad input is refused before a folder is made.

  @Internal
  public RunFile file() {
    return file;
  }

  @Internal
  public Experiment experiment() {
    return experiment;
  }

  @Internal
  public Settings settings() {
    return settings;
  }

  /** The data of each set, which are made when they are first needed. */
  @Internal
  public synchronized List<Observation> observations() {
    if (observations == null) {
      observations = needs.data().experiment().observe();
    }
    return observations;
  }

  @Internal
  public Supplier<Fit> fitting() {
    needs.fisher("Fisher matrix").prior(List.of()).data();
    return () -> new Fit(new ObservedExperiment(experiment, observations()), unresolved());
  }

  /** A run of the sampler, which can be paused, saved and restored. */
  @Internal
  public Supplier<PosteriorRun> sampling(Workers workers) {
    needs.prior(List.of()).data();
    return () -> new PosteriorRun(new ObservedExperiment(experiment, observations()), workers);
  }

  /** Everything that is reported of a finished run of the sampler. */
  @Internal
  public Posterior conclude(PosteriorRun run, PosteriorRun.Result result) {
    return run.conclude(result, unresolved());
  }

  /** The warnings, beyond those of the injection, of data that sample other truths too coarsely. */
  @Internal
  public List<String> warningsAt(Map<String, Truth> points) {
    return ResolutionText.laterWarnings(
        experiment, ResolutionCheck.adding(unresolved(), experiment, points));
  }

  /**
   * The truth's SNR, with the values of one parameter at which it reaches a threshold, and both
   * along a grid.
   */
  @Internal
  public Supplier<SnrResult> detection(
      double threshold, @Nullable String solve, @Nullable ParameterGrid grid, Workers workers) {
    List<String> supplied =
        Stream.concat(
                Stream.ofNullable(grid).flatMap(axes -> axes.names().stream()),
                Stream.ofNullable(solve))
            .toList();
    needs.fisher("SNR");
    if (!supplied.isEmpty()) {
      needs.each(Measurement::snr, "SNR");
    }
    supplied.forEach(experiment.truth().model()::indexOf);
    needs.truth(supplied);
    if (grid != null) {
      grid.requireSpectra(experiment);
    }
    return () -> SnrResult.of(experiment, threshold, solve, grid, workers);
  }

  /**
   * The curves of each data set that has a model of its noise, by its index. There is at least one.
   */
  @Internal
  public SortedMap<Integer, Supplier<Sensitivity>> sensitivities(int points, double threshold) {
    SortedMap<Integer, Supplier<Sensitivity>> curves = new TreeMap<>();
    for (int d : experiment.where(set -> set.measurement().snr().isPresent())) {
      curves.put(
          d, () -> Sensitivity.of(experiment, experiment.dataSets().get(d), points, threshold));
    }
    if (curves.isEmpty()) {
      needs.each(Measurement::snr, "model of the noise");
    }
    return curves;
  }

  /** An estimate of the spectrum with no signal model; see {@link SpectrumEstimate#of}. */
  @Internal
  public Supplier<SpectrumEstimate> spectrum(
      SpectrumEstimate.Method method, int bins, List<Integer> realisations) {
    needs.each(Measurement::snr, "data from which to estimate another spectrum").data();
    return () -> SpectrumEstimate.of(experiment, method, bins, realisations);
  }

  /**
   * The indices of the data sets that are simulated, noise-free or reduced from a series. There is
   * at least one.
   */
  @Internal
  public int[] computedDataSets() {
    int[] computed = experiment.where(set -> set.stored().isEmpty() || set.reduction().isPresent());
    if (computed.length == 0) {
      needs.simulators();
      throw file.error(
          "its data come from a file, so there is nothing to simulate; set 'source: simulated'");
    }
    needs.data();
    return computed;
  }

  /**
   * A time series of the truth for each data set that can have one, by its index. There is at least
   * one.
   */
  @Internal
  public SortedMap<Integer, Supplier<SeriesDraw>> series() {
    SortedMap<Integer, Supplier<SeriesDraw>> draws = new TreeMap<>();
    for (int d : experiment.where(set -> set.series().isPresent())) {
      draws.put(
          d,
          () ->
              SeriesDraw.of(
                  experiment.dataSets().get(d).survey().orElseThrow(),
                  experiment.truth(),
                  experiment.seed().child("series").child(d).stream()));
    }
    if (draws.isEmpty()) {
      throw file.error(
          "--series needs a data set whose estimator is single, segmented or integrated");
    }
    needs.truth(List.of()).experiment().requireSpectrum();
    return draws;
  }

  /** A campaign of injections, of the truth or of draws from the prior. */
  @Internal
  public Injections injections(int size, boolean fromPrior) {
    needs.simulators().prior(List.of()).truth(fromPrior ? names() : List.of());
    Injections injections = new Injections(experiment, size, fromPrior);
    injections.requireFeasible();
    return injections;
  }

  /** A campaign with each point of a grid as the truth. */
  @Internal
  public Scan scan(ParameterGrid grid) {
    needs.simulators();
    grid.names().stream()
        .filter(experiment.hypothesis().pinned()::contains)
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  "--grid: the prior fixes " + name + "; remove it there, and it follows the grid");
            });
    needs.prior(grid.names()).truth(grid.names());
    grid.requireSpectra(experiment);
    return new Scan(experiment, grid);
  }
}
