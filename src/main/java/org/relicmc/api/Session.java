package org.relicmc.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.InterpolationCheck;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.Pilots;
import org.relicmc.analysis.SpectrumCheck;
import org.relicmc.analysis.campaign.FisherGrid;
import org.relicmc.analysis.forecast.ForecastTerms;
import org.relicmc.analysis.forecast.SegmentModelChoice;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.analysis.profile.ProfileResult;
import org.relicmc.analysis.repeats.RepeatedData;
import org.relicmc.analysis.resolution.ResolutionCheck;
import org.relicmc.analysis.resolution.Unresolved;
import org.relicmc.data.Observation;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.input.Effort;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.runfile.Settings;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.ResolutionText;
import org.relicmc.report.text.SegmentModelText;
import org.relicmc.signal.user.SpectrumFunction;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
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

  /**
   * The session of a run file's text whose components of {@code model: function} name these
   * functions.
   *
   * @param overrides each {@code key.path=value}, as for {@code --set}
   */
  public static Session parse(
      String text, Map<String, SpectrumFunction> functions, String... overrides) {
    Catalogue catalogue = Catalogue.BUILT_IN.with(functions);
    return of(
        RunFile.parse(
            "settings",
            text,
            new RunFile.Request(List.of(overrides), () -> 1, false, Effort.PLAIN, catalogue)));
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
    return Stream.concat(
            warnings.stream(), ResolutionText.warnings(experiment, unresolved()).stream())
        .distinct()
        .toList();
  }

  /**
   * Those of the {@link #warnings} that are known with no check of how finely the data sample the
   * spectrum.
   */
  @Internal
  public List<String> settingsWarnings() {
    return warnings;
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
    List<double[]> values = points().values(points);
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
    Points.requireLength(space, point);

    return space.excluding(space.withFree(a -> point[a])).isEmpty()
        ? space.logDensity(point)
        : Double.NEGATIVE_INFINITY;
  }

  /**
   * The point of the prior for one of the unit cube, as nested samplers need. It ignores any
   * constraint.
   */
  public double[] priorTransform(double[] cube) {
    Points.requireLength(experiment.space(), cube);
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
    return points().omega(experiment.signal(), hz, points);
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
    return ForecastTerms.of(experiment, truth).information(free, truth);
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
    PosteriorRun run = sampling(workers(threads)).apply(Pilots.unwatched());
    return Inference.of(conclude(run, run.advance(() -> false).orElseThrow()));
  }

  /**
   * Profiles a free parameter as the command {@code profile} does. The number of threads changes no
   * result.
   *
   * @param values at which to profile it, ascending; with none, a range is chosen
   */
  public Profile profile(String name, double[] values, int threads) {
    return profiling(name, values, new Effort(workers(threads), Effort.PLAIN.meters())).get();
  }

  /**
   * Forecasts with each point of a grid as the injection, as {@code fisher --grid} does.
   *
   * @param axes the values of each injected parameter, of which the last varies fastest; a
   *     LinkedHashMap keeps their order
   */
  public FisherMap fisherMap(Map<String, double[]> axes, int threads) {
    axes.keySet().forEach(experiment::requireOfTruth);
    FisherGrid grid = studies().fisherGrid(ParameterGrid.of(experiment.truth().model(), axes));
    return FisherMap.of(
        grid, new Effort(workers(threads), Effort.PLAIN.meters()), warningsAt(grid.someTruths()));
  }

  private static Workers workers(int threads) {
    if (threads < 1 || threads > Limits.THREADS) {
      throw new IllegalArgumentException(
          "threads must be from 1 to " + Limits.THREADS + ", not " + threads);
    }
    return new Workers(threads);
  }

  private Points points() {
    return new Points(file, experiment);
  }

  private Truth truthAt(double[] point) {
    Truth truth = Truth.of(experiment.model(), points().values(point));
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
    return () -> new Fit(ObservedExperiment.forFit(experiment, observations()), unresolved());
  }

  /** The profile of a free parameter, at some ascending values or else across its own range. */
  @Internal
  public Supplier<Profile> profiling(String name, double[] values, Effort effort) {
    needs.prior(List.of()).data();
    Parameter parameter = experiment.model().parameters().get(experiment.model().indexOf(name));
    if (!names().contains(name)) {
      throw file.error(
          "'%s' is fixed; to profile it, give it a prior that spans the values of interest"
              .formatted(name));
    }
    for (int i = 0; i < values.length; i++) {
      if (!parameter.allows(values[i]) || (i > 0 && values[i] <= values[i - 1])) {
        throw new InputException(
            "the values of %s must ascend, and be %s".formatted(name, parameter.rule()));
      }
    }
    // Adding 0 turns −0 into 0, which is the same value.
    double[] wanted = Vectors.map(values, value -> value + 0.0);
    return () ->
        new Profile(
            ProfileResult.of(experiment, observations(), name, wanted, effort), unresolved());
  }

  /**
   * A run of the sampler, which can be paused, saved and restored, given the pilots that search for
   * it.
   */
  @Internal
  public Function<Pilots, PosteriorRun> sampling(Workers workers) {
    needs.prior(List.of()).data();
    return pilots ->
        new PosteriorRun(new ObservedExperiment(experiment, observations(), pilots), workers);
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

  /** The questions about the run's truth and its instruments that need no fit of the data. */
  @Internal
  public Studies studies() {
    return new Studies(file, experiment, needs);
  }
}
