package org.relicmc.analysis.posterior;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.forecast.DefinedForecast;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.forecast.GoodnessOfFit;
import org.relicmc.inference.density.Variable;
import org.relicmc.numerics.Quantiles;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/**
 * The forecast as papers give it, with any Gaussian priors as measurements, judged as a whole and
 * for each interval.
 *
 * @param fisher the fit with those priors; with none, that of the likelihood alone
 * @param forecast of the parameters, on the axes on which it is judged
 * @param defined of the quantities that the run file defines
 * @param comparison of that fit with the samples
 * @param intervals of each parameter, and then of each defined quantity
 */
public record PublishedForecast(
    FisherResult fisher,
    Comparison comparison,
    Forecast forecast,
    Forecast defined,
    List<Interval> intervals) {
  /**
   * The fraction of the sampled half-width by which an end may be off, beyond its Monte Carlo
   * error.
   */
  private static final double TOLERANCE = 0.15;

  private static final double TAIL = 0.025;

  /**
   * One quantity's 95% intervals, in its own unit.
   *
   * @param fisher NaN where the forecast gives none
   */
  public record Interval(String name, double[] fisher, double[] sampled, boolean holds) {
    /** Whether the forecast gives an interval, and a wrong one. */
    public boolean fails() {
      return !holds && !Double.isNaN(fisher[0]);
    }
  }

  /** Judges the fit with any Gaussian priors, given the comparison of the likelihood alone. */
  static PublishedForecast of(
      Summary summary,
      FisherResult fisher,
      Comparison ofAlone,
      GoodnessOfFit goodness,
      Workers workers) {
    Comparison comparison =
        fisher.hasGaussianPrior()
            ? Comparison.of(summary.samples(), fisher, MeasuredCombinations.NONE, workers)
                .given(goodness)
            : ofAlone;
    Forecast forecast =
        comparison.holdsInOwnUnitsOnly() ? fisher.forecast().linear() : fisher.forecast();
    Forecast defined = DefinedForecast.of(fisher);
    return new PublishedForecast(
        fisher,
        comparison,
        forecast,
        defined,
        Stream.of(forecast, defined)
            .flatMap(
                some ->
                    IntStream.range(0, some.variables().size())
                        .mapToObj(k -> interval(some, k, summary)))
            .toList());
  }

  /**
   * The ends are compared on the forecast's axis, where a logarithm's lower end counts as much as
   * its upper.
   */
  private static Interval interval(Forecast forecast, int index, Summary summary) {
    Variable variable = forecast.variables().get(index);
    Summary.Entry entry = summary.entry(variable.name()).orElseThrow();
    double[] sampled = {entry.marginal().quantile(TAIL), entry.marginal().quantile(1 - TAIL)};
    double[] ends = Vectors.map(sampled, variable::toAxis);
    // The fraction beyond an end is known to its binomial error, and the quantiles there bracket
    // the end.
    double error = Math.min(TAIL, Math.sqrt(TAIL * (1 - TAIL) / entry.diagnosis().essTail()));
    double[] around =
        Vectors.map(
            Quantiles.of(
                entry.column().values(),
                TAIL - error,
                TAIL + error,
                1 - TAIL - error,
                1 - TAIL + error),
            variable::toAxis);
    double[] fisher = forecast.interval(index);
    boolean holds =
        IntStream.range(0, 2)
            .allMatch(
                end ->
                    Math.abs(variable.toAxis(fisher[end]) - ends[end])
                        <= TOLERANCE * (ends[1] - ends[0]) / 2
                            + (around[2 * end + 1] - around[2 * end]) / 2);
    return new Interval(variable.name(), fisher, sampled, holds);
  }

  /** The names of the quantities whose intervals pass a test. */
  public List<String> names(Predicate<Interval> test) {
    return intervals.stream().filter(test).map(Interval::name).toList();
  }
}
