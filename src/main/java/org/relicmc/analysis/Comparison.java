package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.math.Ellipsoid;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.support.Seed;
import org.relicmc.support.Vectors;
import org.relicmc.support.Workers;

/**
 * Whether a Fisher forecast describes the posterior, and if not, why.
 *
 * @param reasons empty when it does
 * @param priorLimited the parameters whose forecast the prior changes
 * @param direct the check on the axes of the priors
 * @param ownUnits the check in the parameters' own units; made only when it could overturn that one
 * @param withPrior the check with the prior's curvature added; absent when the prior is unknown
 * @param measured the check of the combinations that the data measure; absent when there are none
 */
public record Comparison(
    List<Reason> reasons,
    List<String> priorLimited,
    GaussianCheck direct,
    @Nullable GaussianCheck ownUnits,
    @Nullable GaussianCheck withPrior,
    @Nullable GaussianCheck measured) {
  /** Why a forecast fails. */
  public enum Reason {
    SINGULAR,
    NO_MAXIMUM,
    OUTSIDE_PRIOR,
    PRIOR_DOMINATED,
    NON_GAUSSIAN;

    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public String verdict() {
    return reasons.isEmpty() ? "agrees" : "disagrees";
  }

  public List<String> reasonKeys() {
    return reasons.stream().map(Reason::key).toList();
  }

  /** The comparison for a run. */
  static Comparison of(
      SampleSet samples, FisherResult fisher, MeasuredCombinations measured, Workers workers) {
    List<GaussianCheck.Sampled> sampled =
        workers.map(
            2,
            k ->
                GaussianCheck.Sampled.of(
                    samples, k == 0 ? samples.parameters() : measured.columns()));
    List<Forecast> forecasts =
        List.of(fisher.forecast(), fisher.forecastWithPrior(), measured.forecast());
    List<GaussianCheck> checks =
        workers.map(3, k -> GaussianCheck.of(sampled.get(k / 2), forecasts.get(k)));
    List<Reason> reasons = new ArrayList<>();
    if (fisher.fit().matrix().singular()) {
      reasons.add(Reason.SINGULAR);
    }
    if (!fisher.converged()) {
      reasons.add(Reason.NO_MAXIMUM);
    }
    if (!fisher.outsidePrior().isEmpty()) {
      reasons.add(Reason.OUTSIDE_PRIOR);
    }
    List<String> limited = priorLimited(forecasts.get(0), fisher.model().space());
    GaussianCheck ownUnits =
        reasons.isEmpty() ? inOwnUnits(samples, forecasts.get(0), checks.get(0)) : null;
    return new Comparison(
        withShape(reasons, ownUnits == null ? checks.get(0) : ownUnits, limited),
        limited,
        checks.get(0),
        ownUnits,
        checks.get(1),
        measured.columns().isEmpty() ? null : checks.get(2));
  }

  /**
   * An amplitude with a fixed shape is Gaussian in itself and skewed in its logarithm, so the
   * tabulated value ± σ can be right although the check on a logarithmic axis fails.
   */
  private static @Nullable GaussianCheck inOwnUnits(
      SampleSet samples, Forecast forecast, GaussianCheck onAxes) {
    if (onAxes.agrees() || forecast.variables().stream().noneMatch(Variable::logarithmic)) {
      return null;
    }
    Forecast linear = forecast.linear();
    return GaussianCheck.of(GaussianCheck.Sampled.of(samples, columns(samples, linear)), linear);
  }

  private static List<SampleSet.Column> columns(SampleSet samples, Forecast forecast) {
    return forecast.variables().stream()
        .map(v -> new SampleSet.Column(v, samples.column(v.name()).orElseThrow().values(), false))
        .toList();
  }

  /**
   * The comparison for anyone's chains and forecast. The prior is taken as flat within the bounds.
   */
  public static Comparison of(SampleSet samples, Forecast forecast) {
    List<Variable> variables = forecast.variables();
    GaussianCheck check =
        GaussianCheck.of(GaussianCheck.Sampled.of(samples, columns(samples, forecast)), forecast);
    List<Reason> reasons = new ArrayList<>();
    List<String> limited = new ArrayList<>();
    if (Ellipsoid.of(forecast.centre(), forecast.covariance()).isEmpty()) {
      reasons.add(Reason.SINGULAR);
    }
    for (int a = 0; a < variables.size(); a++) {
      Variable variable = variables.get(a);
      double centre = variable.fromAxis(forecast.centre()[a]);
      if ((centre < variable.minimum() || centre > variable.maximum())
          && !reasons.contains(Reason.OUTSIDE_PRIOR)) {
        reasons.add(Reason.OUTSIDE_PRIOR);
      }
      if (reshapes(variable, forecast.centre()[a], forecast.sigma(a), x -> 0)) {
        limited.add(variable.name());
      }
    }
    GaussianCheck ownUnits = reasons.isEmpty() ? inOwnUnits(samples, forecast, check) : null;
    return new Comparison(
        withShape(reasons, ownUnits == null ? check : ownUnits, limited),
        limited,
        check,
        ownUnits,
        null,
        null);
  }

  /** Adds the reason for a mismatch of shape, where there is a Gaussian to mismatch. */
  private static List<Reason> withShape(
      List<Reason> reasons, GaussianCheck check, List<String> limited) {
    if (!reasons.contains(Reason.SINGULAR)
        && !reasons.contains(Reason.NO_MAXIMUM)
        && !check.agrees()) {
      reasons.add(limited.isEmpty() ? Reason.NON_GAUSSIAN : Reason.PRIOR_DOMINATED);
    }
    return reasons;
  }

  /** The parameters and constraints whose prior changes a forecast. */
  static List<String> priorLimited(Forecast forecast, ParameterSpace space) {
    List<String> limited = new ArrayList<>();
    for (int a = 0; a < space.dimension(); a++) {
      Variable variable = forecast.variables().get(a);
      Prior prior = space.free().get(a).prior();
      DoubleUnaryOperator logPrior =
          x -> prior.logDensity(variable.fromAxis(x)) + (variable.logarithmic() ? x : 0);
      if (reshapes(variable, forecast.centre()[a], forecast.sigma(a), logPrior)) {
        limited.add(variable.name());
      }
    }
    space.constraints().stream()
        .filter(constraint -> cuts(constraint, forecast, space))
        .forEach(constraint -> limited.add(constraint.name()));
    return limited;
  }

  /** Whether the prior moves a forecast's marginal by more than half of what is tolerated. */
  private static boolean reshapes(
      Variable variable, double centre, double sigma, DoubleUnaryOperator logPrior) {
    double low = Math.max(-8, (variable.toAxis(variable.minimum()) - centre) / sigma);
    double high = Math.min(8, (variable.toAxis(variable.maximum()) - centre) / sigma);
    if (!(low < high)) {
      return true;
    }
    double[] z = Vectors.of(2000, i -> low + (high - low) * (i + 0.5) / 2000);
    double[] logDensity =
        Vectors.map(z, t -> logPrior.applyAsDouble(centre + sigma * t) - t * t / 2);
    double top = Vectors.max(logDensity);
    Weights weights = new Weights(Vectors.map(logDensity, value -> Math.exp(value - top)));
    GaussianCheck.Measurement width =
        new GaussianCheck.Measurement(Math.sqrt(weights.covariance(z, z)), 0);
    return new GaussianCheck.OfOne(
            variable, Double.NaN, sigma, width, new GaussianCheck.Measurement(weights.mean(z), 0))
        .misses(0.5);
  }

  /** Whether a constraint removes more than 3% of the forecast. */
  private static boolean cuts(Constraint constraint, Forecast forecast, ParameterSpace space) {
    Optional<Ellipsoid> shape = Ellipsoid.of(forecast.centre(), forecast.covariance());
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(0).stream());
    ToDoubleFunction<double[]> function = constraint.function().get();
    double[] values = space.fixed().clone();
    int removed = 0;
    for (int draw = 0; draw < 2000 && shape.isPresent(); draw++) {
      double[] point = Vectors.of(space.dimension(), a -> normal.sample());
      shape.get().colour(point);
      for (int a = 0; a < point.length; a++) {
        values[space.free().get(a).index()] = forecast.variables().get(a).fromAxis(point[a]);
      }
      removed += constraint.allows(function.applyAsDouble(values)) ? 0 : 1;
    }
    return removed > 60;
  }
}
