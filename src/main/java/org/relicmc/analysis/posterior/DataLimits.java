package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.PriorTails.End;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.inference.density.Marginal.Ends;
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
public record DataLimits(SampleSet samples, Map<String, Ends> byName) {
  /** The {@link PriorTails.End#room} of a Gaussian likelihood that a flat prior cuts at 2.5σ. */
  private static final double LIMITED = 0.08;

  /** The room of a Gaussian cut at 1.96σ, where a bound reaches into the 95% interval. */
  private static final double AT_EDGE = 0.04;

  /** Twice the room of an end which the data leave as the prior has it. */
  private static final double UNTOUCHED = 0.02;

  /** A posterior this much narrower than the likelihood alone owes its width to the prior. */
  private static final double NARROWED = 3;

  private static final int MOST_ROWS = 20_000;

  static DataLimits of(
      Hypothesis hypothesis,
      PosteriorRun.Result result,
      SampleSet samples,
      @Nullable FisherResult fisher,
      MeasuredCombinations measured) {
    ParameterSpace space = hypothesis.space();
    PriorTails tails = new PriorTails(hypothesis, result.chains());

    Map<String, Ends> byName = new LinkedHashMap<>();
    List<Column> columns = new ArrayList<>();
    for (int a = 0; a < space.dimension(); a++) {
      Column column = samples.columns().get(a);
      List<End> ends = tails.ofParameter(a, column.values());
      // On a ridge, the bounds of one parameter set the ends of the others.
      double[] thinned = samples.draws(column.values()).thinnedTo(MOST_ROWS).values();
      double sd = Math.sqrt(Vectors.variance(Vectors.map(thinned, column.variable()::toAxis)));
      boolean narrowed = fisher == null || !(fisher.forecast().sigma(a) < NARROWED * sd);
      boolean gaussian = space.free().get(a).prior().gaussian().isPresent();
      Predicate<End> free = end -> !end.constrained() && !(end.walled() && narrowed);
      Ends limited = where(ends, free.and(end -> end.room() > LIMITED));
      // Data as wide as a Gaussian prior, and a little off its centre, pass on one side by chance.
      boolean shared =
          gaussian && !limited.both() && ends.stream().allMatch(end -> end.room() > UNTOUCHED);
      byName.put(column.name(), shared ? Ends.NEITHER : limited);
      Ends edges = where(ends, end -> end.constrained() || (!gaussian && end.room() < AT_EDGE));
      columns.add(new Column(tails.constrained(a), column.values(), false, edges));
    }
    for (Derived derived : result.derived().varying()) {
      Column column = samples.required(derived.name());
      ToDoubleFunction<double[]> ofValues = derived.function().get();
      ToDoubleFunction<double[]> function = point -> ofValues.applyAsDouble(space.values(point));
      List<End> ends = tails.ofFunction(function, column.values());
      // Like its parameters it then has an interval, with no edge but where a bound cuts it.
      boolean gaussian = tails.followsGaussianPriors(function);
      byName.put(column.name(), where(ends, DataLimits::isLimit));
      columns.add(column.with(where(ends, end -> !isLimit(end) && (!gaussian || end.walled()))));
    }
    for (int k = 0; k < measured.eigenvectors().size(); k++) {
      double[] coefficients = measured.eigenvectors().get(k).coefficients();
      Column column = measured.columns().get(k);
      List<End> ends = tails.ofFunction(at -> ArrayMath.dot(coefficients, at), column.values());
      byName.put(column.name(), where(ends, DataLimits::isLimit));
    }
    return new DataLimits(samples.with(columns), byName);
  }

  private static boolean isLimit(End end) {
    return !end.constrained() && (Double.isNaN(end.room()) ? !end.walled() : end.room() > LIMITED);
  }

  private static Ends where(List<End> ends, Predicate<End> holds) {
    return new Ends(holds.test(ends.get(0)), holds.test(ends.get(1)));
  }

  public Ends ends(String name) {
    return byName.getOrDefault(name, Ends.NEITHER);
  }

  /** The parameters that the data limit on both sides. */
  public List<String> measuredParameters() {
    return samples.parameterNames().stream().filter(name -> ends(name).both()).toList();
  }
}
