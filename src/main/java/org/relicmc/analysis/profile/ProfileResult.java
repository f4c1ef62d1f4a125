package org.relicmc.analysis.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.Pilots;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.profile.BoundedFit;
import org.relicmc.inference.profile.Maximum;
import org.relicmc.inference.profile.ProfileCurve;
import org.relicmc.inference.profile.ProfileSearch;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Progress;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.input.Effort;
import org.relicmc.model.Model;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/**
 * The profile likelihood of one parameter, with what it is compared to.
 *
 * @param curve at every value that was computed
 * @param rows at the values that were asked for, or else across its own range
 * @param marginal the parameter's posterior
 * @param shortfalls what has not converged in the sampling of that posterior
 * @param parabola Fisher's, with the Gaussian priors; empty if the likelihood has no peak to draw
 *     it about
 */
public record ProfileResult(
    ObservedExperiment observed,
    ProfileCurve curve,
    ProfileCurve rows,
    Marginal marginal,
    List<String> shortfalls,
    Optional<Parabola> parabola,
    WilksCheck wilks) {
  /** Δχ² as the square of the distance from a centre, in σ. Both are on the variable's axis. */
  public record Parabola(Variable variable, double centre, double sigma) {
    /** Δχ² at a value. */
    public double at(double value) {
      return Math.pow((variable.toAxis(value) - centre) / sigma, 2);
    }

    /** The two values at which Δχ² reaches a threshold. */
    public double[] interval(double threshold) {
      double half = Math.sqrt(threshold) * sigma;
      return new double[] {variable.fromAxis(centre - half), variable.fromAxis(centre + half)};
    }
  }

  /**
   * The marginal is one curve of a figure, and needs only this part of a run's effective samples.
   */
  private static final int ESS_DIVISOR = 4;

  private static final int SAMPLES = 2000;
  private static final int MOST_PEAKS = 8;
  private static final int PEAKS_AT_A_VALUE = 4;
  private static final long PROGRESS_NANOS = 250_000_000;

  /** The part of an endless prior, or of one that ends on no value, that the range leaves out. */
  private static final double TAIL = 1e-7;

  /**
   * Samples the posterior briefly, and profiles a free parameter with its samples and peaks as
   * guides.
   *
   * @param values at which the profile is wanted, ascending; none for its own range
   */
  public static ProfileResult of(
      Experiment given,
      List<Observation> observations,
      String name,
      double[] values,
      Effort effort) {
    SamplerSettings usual = given.sampler();
    SamplerSettings brief =
        new SamplerSettings(
            Math.max(1, usual.ess() / ESS_DIVISOR),
            usual.walkers(),
            usual.ensembles(),
            usual.population(),
            usual.maxSteps(),
            usual.moves());
    ObservedExperiment observed;
    try (Effort.Meter meter = effort.meters().apply("search", Progress.OPEN)) {
      observed =
          new ObservedExperiment(
              given.with(given.hypothesis(), brief, given.seed()),
              observations,
              new Pilots(meter::show));
    }
    Chains chains = sample(observed, effort);
    ParameterSpace space = observed.space();
    int position = space.names().indexOf(name);
    Variable variable = observed.experiment().hypothesis().variables().get(position);
    BoundedFit fit = new BoundedFit(space, observed.terms(), given.surrogate().isPresent());
    ProfileSearch search = new ProfileSearch(fit, variable, guide(observed, chains, position));
    ProfileSearch.Result found;
    try (Effort.Meter meter =
        effort.meters().apply("profile", (long) ProfileSearch.steps(values.length))) {
      found = search.run(values, effort.workers(), meter::show);
    }
    ProfileCurve curve = found.curve();
    ProfileCurve rows =
        curve.where(
            value ->
                values.length > 0
                    ? Arrays.binarySearch(values, value) >= 0
                    : value >= found.range()[0] && value <= found.range()[1]);
    Marginal marginal =
        Marginal.of(
            variable,
            chains.quantities().get(position),
            Weights.EQUAL,
            chains.diagnoses().get(position).ess(),
            Marginal.Ends.NEITHER);
    Forecast forecast =
        given.surrogate().isPresent()
            ? Forecast.NONE
            : FisherResult.withGaussianPriors(observed, space.coordinates(curve.best().values()))
                .forecast();
    Optional<Parabola> parabola =
        forecast.drawable(name) < 0
            ? Optional.empty()
            : Optional.of(
                new Parabola(variable, forecast.centre()[position], forecast.sigma(position)));
    return new ProfileResult(
        observed,
        curve,
        rows,
        marginal,
        chains.shortfalls(),
        parabola,
        WilksCheck.of(observed, curve));
  }

  private static Chains sample(ObservedExperiment observed, Effort effort) {
    PosteriorRun run = new PosteriorRun(observed, effort.workers());
    try (Effort.Meter meter = effort.meters().apply("ESS", observed.experiment().sampler().ess())) {
      while (true) {
        long pause = System.nanoTime() + PROGRESS_NANOS;
        Optional<PosteriorRun.Result> result = run.advance(() -> System.nanoTime() - pause >= 0);
        if (result.isPresent()) {
          return result.get().chains();
        }
        meter.show(run.progress());
      }
    }
  }

  private static ProfileSearch.Guide guide(
      ObservedExperiment observed, Chains chains, int position) {
    ParameterSpace space = observed.space();
    List<double[]> samples =
        Arrays.stream(Vectors.evenRows(chains.rows(), SAMPLES))
            .mapToObj(row -> space.values(chains.point(row)))
            .toList();
    List<double[]> others =
        new ArrayList<>(List.of(chains.point(Vectors.indexOfMax(chains.logPosterior()))));
    observed.pilot().found().peaks().stream()
        .sorted(Comparator.comparingDouble(peak -> -peak.logPosterior()))
        .limit(MOST_PEAKS)
        .forEach(peak -> others.add(peak.point()));
    FreeParameter free = space.free().get(position);
    Parameter parameter = observed.experiment().hypothesis().parameter(free);
    Prior prior = free.prior();
    double[] ends = {
      parameter.allows(prior.minimum()) ? prior.minimum() : prior.quantile(TAIL),
      parameter.allows(prior.maximum()) ? prior.maximum() : prior.quantile(1 - TAIL)
    };
    return new ProfileSearch.Guide(
        samples,
        observed.starts(others).stream().map(space::values).toList(),
        held -> observed.pilot().peaksIn(held, PEAKS_AT_A_VALUE),
        ends);
  }

  /** The profiled parameter, with the bounds and the axis of its prior. */
  public Variable parameter() {
    return curve.parameter();
  }

  /** The label of the profiled parameter's axis, which states its unit. */
  public String axisLabel() {
    Model model = observed.experiment().model();
    return model.parameters().get(model.indexOf(parameter().name())).axisLabel();
  }

  /** The values of the free parameters at a maximum. */
  public double[] point(Maximum maximum) {
    return observed.space().free().stream().mapToDouble(p -> maximum.values()[p.index()]).toArray();
  }

  /** The posterior's quantiles at two of {@link Marginal#LEVELS}. */
  public double[] posteriorInterval(double low, double high) {
    return new double[] {marginal.quantile(low), marginal.quantile(high)};
  }

  /** The profiled parameter at the best fit. */
  public double best() {
    return point(curve.best())[observed.space().names().indexOf(parameter().name())];
  }

  /**
   * A row for each value: the value, Δχ², and the other parameters at their best, or NaN if none is
   * allowed.
   */
  public Table table() {
    Table table =
        new Table().with(parameter().name(), rows.values()).with("delta_chi2", rows.deltaChi2());
    for (FreeParameter p : observed.space().free()) {
      if (!p.name().equals(parameter().name())) {
        table.with(
            p.name(),
            rows.maxima().stream()
                .mapToDouble(
                    top -> Double.isFinite(top.height()) ? top.values()[p.index()] : Double.NaN)
                .toArray());
      }
    }
    return table;
  }
}
