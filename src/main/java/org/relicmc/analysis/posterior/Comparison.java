package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.forecast.GoodnessOfFit;
import org.relicmc.analysis.forecast.PriorInfluence;
import org.relicmc.analysis.posterior.SampleSet.Column;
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
    NON_GAUSSIAN,
    /** The model does not fit the data, and a Fisher matrix assumes that it does. */
    MISFIT;

    public String key() {
      return Keys.of(this);
    }
  }

  public String verdict() {
    return reasons.isEmpty() ? "agrees" : "disagrees";
  }

  public boolean holdsInOwnUnitsOnly() {
    return reasons.stream().allMatch(Reason.MISFIT::equals) && ownUnits != null;
  }

  /** This comparison, which cannot agree if the model does not fit. */
  public Comparison given(GoodnessOfFit goodness) {
    List<Reason> all =
        Stream.concat(reasons.stream(), Stream.of(Reason.MISFIT)).distinct().toList();
    return goodness.fails()
        ? new Comparison(all, priorLimited, onlyInLogarithm, direct, ownUnits, withPrior, measured)
        : this;
  }

  public List<String> reasonKeys() {
    return reasons.stream().map(Reason::key).toList();
  }

  /** The comparison for a run. */
  public static Comparison of(
      SampleSet samples, FisherResult fisher, MeasuredCombinations measured, Workers workers) {
    List<List<Column>> columns = List.of(samples.parameters(), measured.columns());
    List<GaussianCheck.Sampled> sampled =
        workers.map(2, k -> GaussianCheck.Sampled.of(samples, columns.get(k)));
    List<Forecast> forecasts =
        List.of(fisher.forecast(), fisher.forecastWithPrior(), measured.forecast());
    List<GaussianCheck> checks =
        workers.map(3, k -> GaussianCheck.of(sampled.get(k / 2), forecasts.get(k)));
    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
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
    GaussianCheck combinations = measured.columns().isEmpty() ? null : checks.get(2);
    List<String> limited = fisher.priorLimited();
    return judged(
        samples, forecasts.get(0), reasons, limited, checks.get(0), checks.get(1), combinations);
  }

  /** The comparison for anyone's chains and forecast, with a flat prior within the bounds. */
  public static Comparison of(SampleSet samples, Forecast forecast) {
    List<Variable> variables = forecast.variables();

    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    List<String> limited = new ArrayList<>();
    if (Ellipsoid.of(forecast.centre(), forecast.covariance()).isEmpty()) {
      reasons.add(Reason.SINGULAR);
    }
    for (int a = 0; a < variables.size(); a++) {
      Variable variable = variables.get(a);
      double centre = variable.fromAxis(forecast.centre()[a]);
      if (centre < variable.minimum() || centre > variable.maximum()) {
        reasons.add(Reason.OUTSIDE_PRIOR);
      }
      if (PriorInfluence.reshapes(variable, forecast.centre()[a], forecast.sigma(a), x -> 0)) {
        limited.add(variable.name());
      }
    }
    return judged(samples, forecast, reasons, limited, check(samples, forecast), null, null);
  }

  /** Adds to the reasons any mismatch of shape, where there is a Gaussian to mismatch. */
  private static Comparison judged(
      SampleSet samples,
      Forecast forecast,
      Set<Reason> reasons,
      List<String> limited,
      GaussianCheck direct,
      @Nullable GaussianCheck withPrior,
      @Nullable GaussianCheck measured) {
    boolean logarithmic = forecast.variables().stream().anyMatch(Variable::logarithmic);
    // An amplitude with a fixed shape is Gaussian in itself and skewed in its logarithm, so the
    // tabulated value ± σ can be right although the check on a logarithmic axis fails.
    boolean retry = logarithmic && reasons.isEmpty() && !direct.agrees();
    GaussianCheck linear = retry ? check(samples, forecast.linear()) : null;
    boolean gaussian = reasons.stream().allMatch(Reason.OUTSIDE_PRIOR::equals);
    if (gaussian && !(linear == null ? direct : linear).agrees()) {
      reasons.add(limited.isEmpty() ? Reason.NON_GAUSSIAN : Reason.PRIOR_DOMINATED);
    }
    List<String> skewed = logarithmic && direct.agrees() ? skewed(samples, forecast) : List.of();
    return new Comparison(
        List.copyOf(reasons), limited, skewed, direct, linear, withPrior, measured);
  }

  /** The logarithmic variables for which value ± σ does not hold. */
  private static List<String> skewed(SampleSet samples, Forecast forecast) {
    List<Variable> variables = forecast.variables();
    List<GaussianCheck.Width> linear = check(samples, forecast.linear()).parameters();
    // A long tail makes the sampled σ too noisy to miss anything, so the skew is judged too.
    return IntStream.range(0, variables.size())
        .filter(a -> variables.get(a).logarithmic())
        .filter(a -> linear.get(a).misses() || forecast.sigma(a) > Forecast.SKEWED)
        .mapToObj(a -> variables.get(a).name())
        .toList();
  }

  private static GaussianCheck check(SampleSet samples, Forecast forecast) {
    List<Column> columns =
        forecast.variables().stream()
            .map(v -> new Column(v, samples.required(v.name()).values(), false))
            .toList();
    return GaussianCheck.of(GaussianCheck.Sampled.of(samples, columns), forecast);
  }
}
