package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.forecast.PriorInfluence;
import org.relicmc.inference.density.Variable;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.support.Keys;
import org.relicmc.support.Workers;

/**
 * Whether a Fisher forecast describes the posterior, and if not, why.
 *
 * @param reasons empty when it does
 * @param priorLimited the parameters whose forecast the prior changes
 * @param onlyInLogarithm those for which it holds on a logarithmic axis, while value ± σ does not
 * @param direct the check on the axes of the priors
 * @param ownUnits the check in the parameters' own units; made only when it could overturn that one
 * @param withPrior the check with the prior's curvature added; absent when the prior is unknown
 * @param measured the check of the combinations that the data measure; absent when there are none
 */
public record Comparison(
    List<Reason> reasons,
    List<String> priorLimited,
    List<String> onlyInLogarithm,
    GaussianCheck direct,
    @Nullable GaussianCheck ownUnits,
    @Nullable GaussianCheck withPrior,
    @Nullable GaussianCheck measured) {
  /** Why a forecast fails. */
  public enum Reason {
    SINGULAR,
    NO_MAXIMUM,
    AT_BOUND,
    OUTSIDE_PRIOR,
    PRIOR_DOMINATED,
    NON_GAUSSIAN;

    public String key() {
      return Keys.of(this);
    }
  }

  public String verdict() {
    return reasons.isEmpty() ? "agrees" : "disagrees";
  }

  public boolean holdsInOwnUnitsOnly() {
    return reasons.isEmpty() && ownUnits != null;
  }

  public List<String> reasonKeys() {
    return reasons.stream().map(Reason::key).toList();
  }

  /** The comparison for a run. */
  public static Comparison of(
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
    } else if (!fisher.peaked()) {
      reasons.add(Reason.AT_BOUND);
    }
    if (!fisher.outsidePrior().isEmpty()) {
      reasons.add(Reason.OUTSIDE_PRIOR);
    }
    List<String> limited = fisher.priorLimited();
    GaussianCheck ownUnits =
        reasons.isEmpty() ? inOwnUnits(samples, forecasts.get(0), checks.get(0)) : null;
    return new Comparison(
        withShape(reasons, ownUnits == null ? checks.get(0) : ownUnits, limited),
        limited,
        onlyInLogarithm(samples, forecasts.get(0), checks.get(0)),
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
    return onLinearAxes(samples, forecast);
  }

  private static GaussianCheck onLinearAxes(SampleSet samples, Forecast forecast) {
    Forecast linear = forecast.linear();
    return GaussianCheck.of(GaussianCheck.Sampled.of(samples, columns(samples, linear)), linear);
  }

  private static List<String> onlyInLogarithm(
      SampleSet samples, Forecast forecast, GaussianCheck onAxes) {
    List<Variable> variables = forecast.variables();
    if (!onAxes.agrees() || variables.stream().noneMatch(Variable::logarithmic)) {
      return List.of();
    }
    List<GaussianCheck.Width> linear = onLinearAxes(samples, forecast).parameters();
    // A long tail makes the sampled σ too noisy to miss anything, so the skew is judged directly
    // too.
    return IntStream.range(0, variables.size())
        .filter(
            a ->
                variables.get(a).logarithmic()
                    && (linear.get(a).misses() || forecast.sigma(a) > Forecast.SKEWED))
        .mapToObj(a -> variables.get(a).name())
        .toList();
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
      if (PriorInfluence.reshapes(variable, forecast.centre()[a], forecast.sigma(a), x -> 0)) {
        limited.add(variable.name());
      }
    }
    GaussianCheck ownUnits = reasons.isEmpty() ? inOwnUnits(samples, forecast, check) : null;
    return new Comparison(
        withShape(reasons, ownUnits == null ? check : ownUnits, limited),
        limited,
        onlyInLogarithm(samples, forecast, check),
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
        && !reasons.contains(Reason.AT_BOUND)
        && !check.agrees()) {
      reasons.add(limited.isEmpty() ? Reason.NON_GAUSSIAN : Reason.PRIOR_DOMINATED);
    }
    return reasons;
  }
}
