package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Derived;

/**
 * Which ends of each marginal the data set, and not the prior.
 *
 * @param samples the run's, with the ends that the prior sets marked as edges
 * @param byName for each parameter, derived quantity and measured combination
 */
public record DataLimits(SampleSet samples, Map<String, Marginal.Ends> byName) {
  /** The {@link PriorTails.End#room} of a Gaussian likelihood that a flat prior cuts at 2.5σ. */
  private static final double LIMITED = 0.08;

  /** The same at 1.96σ, where a bound reaches into the 95% interval. */
  private static final double AT_EDGE = 0.04;

  /** Twice that of an end which the data leave as the prior has it. */
  private static final double UNTOUCHED = 0.02;

  /** A posterior this much narrower than the likelihood alone owes its width to the prior. */
  private static final double NARROWED = 3;

  private static final int MOST_ROWS = 20_000;

  static DataLimits of(
      Hypothesis hypothesis,
      PosteriorRun.Result result,
      SampleSet samples,
      Optional<Forecast> forecast,
      MeasuredCombinations measured) {
    ParameterSpace space = hypothesis.space();
    PriorTails tails = new PriorTails(hypothesis, result.chains());

    Map<String, Marginal.Ends> byName = new LinkedHashMap<>();
    List<SampleSet.Column> columns = new ArrayList<>();
    for (int a = 0; a < space.dimension(); a++) {
      SampleSet.Column column = samples.columns().get(a);
      List<PriorTails.End> ends = tails.ofParameter(a, column.values());
      // On a ridge, the bounds of one parameter set the ends of the others.
      boolean narrowed =
          forecast.isEmpty()
              || !(forecast.get().sigma(a)
                  < NARROWED
                      * Math.sqrt(
                          Vectors.variance(
                              Vectors.map(
                                  samples.draws(column.values()).thinnedTo(MOST_ROWS).values(),
                                  column.variable()::toAxis))));
      boolean gaussian = space.free().get(a).prior().gaussian().isPresent();
      Marginal.Ends limited =
          where(
              ends,
              end -> end.room() > LIMITED && !end.constrained() && !(end.walled() && narrowed));
      // Data as wide as a Gaussian prior, and a little off its centre, pass on one side by chance.
      boolean shared =
          gaussian && !limited.both() && ends.stream().allMatch(end -> end.room() > UNTOUCHED);
      byName.put(column.name(), shared ? Marginal.Ends.NEITHER : limited);
      columns.add(
          new SampleSet.Column(
              tails.constrained(a),
              column.values(),
              false,
              where(ends, end -> end.constrained() || (!gaussian && end.room() < AT_EDGE))));
    }
    for (Derived derived : result.derived().varying()) {
      SampleSet.Column column = samples.column(derived.name()).orElseThrow();
      ToDoubleFunction<double[]> ofValues = derived.function().get();
      ToDoubleFunction<double[]> function = point -> ofValues.applyAsDouble(space.values(point));
      List<PriorTails.End> ends = tails.ofFunction(function, column.values());
      // Like its parameters it then has an interval, with no edge but where a bound cuts it.
      boolean gaussian = tails.followsGaussianPriors(function);
      byName.put(column.name(), where(ends, DataLimits::isLimit));
      columns.add(
          new SampleSet.Column(
              column.variable(),
              column.values(),
              true,
              where(ends, end -> !isLimit(end) && (!gaussian || end.walled()))));
    }
    for (int k = 0; k < measured.eigenvectors().size(); k++) {
      double[] coefficients = measured.eigenvectors().get(k).coefficients();
      SampleSet.Column column = measured.columns().get(k);
      byName.put(
          column.name(),
          where(
              tails.ofFunction(point -> ArrayMath.dot(coefficients, point), column.values()),
              end -> isLimit(end)));
    }
    return new DataLimits(samples.with(columns), byName);
  }

  private static boolean isLimit(PriorTails.End end) {
    return !end.constrained() && (Double.isNaN(end.room()) ? !end.walled() : end.room() > LIMITED);
  }

  private static Marginal.Ends where(List<PriorTails.End> ends, Predicate<PriorTails.End> holds) {
    return new Marginal.Ends(holds.test(ends.get(0)), holds.test(ends.get(1)));
  }

  public Marginal.Ends ends(String name) {
    return byName.getOrDefault(name, Marginal.Ends.NEITHER);
  }

  /** The parameters that the data limit on both sides. */
  public List<String> measuredParameters() {
    return samples.parameters().stream()
        .map(SampleSet.Column::name)
        .filter(name -> ends(name).both())
        .toList();
  }
}
