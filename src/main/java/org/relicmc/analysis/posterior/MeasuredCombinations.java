package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Derived;

/**
 * The combinations of parameters that the data measure directly, with their samples and their
 * Fisher forecast: Ω and its slope in the band where the signal defines them, and otherwise the
 * measured eigenvectors of the Fisher matrix.
 *
 * @param forecast with the prior's curvature, if the prior matters
 * @param alone of the likelihood alone
 * @param truth their values at the injection, where that gives one
 * @param eigenvectors those that are used, if any
 */
public record MeasuredCombinations(
    List<SampleSet.Column> columns,
    Forecast forecast,
    Forecast alone,
    Values truth,
    List<FisherMatrix.Combination> eigenvectors) {
  static final MeasuredCombinations NONE =
      new MeasuredCombinations(List.of(), Forecast.NONE, Forecast.NONE, Values.NONE, List.of());

  public static MeasuredCombinations of(
      Experiment experiment, PosteriorRun.Result result, SampleSet samples, FisherResult fisher) {
    ParameterSpace space = experiment.space();
    List<SampleSet.Column> columns = new ArrayList<>();
    List<ToDoubleFunction<double[]>> onAxis = new ArrayList<>();
    List<FisherMatrix.Combination> eigenvectors = new ArrayList<>();
    for (Derived derived : result.derived().varying()) {
      if (derived.bandHz().isPresent() && columns.size() < fisher.rank()) {
        SampleSet.Column column = samples.column(derived.name()).orElseThrow();
        ToDoubleFunction<double[]> function = derived.function().get();
        columns.add(column);
        onAxis.add(
            coordinates ->
                column.variable().toAxis(function.applyAsDouble(space.values(coordinates))));
      }
    }
    if (columns.isEmpty() && space.dimension() > 1) {
      for (FisherMatrix.Combination combination : fisher.combinations()) {
        if (combination.measured()) {
          int number = columns.size() + 1;
          eigenvectors.add(combination);
          Variable variable =
              Variable.unbounded("combination_" + number, "c_{" + number + "}", false);
          columns.add(
              new SampleSet.Column(
                  variable,
                  ArrayMath.combine(combination.coefficients(), result.chains().coordinates()),
                  true));
          onAxis.add(coordinates -> ArrayMath.dot(combination.coefficients(), coordinates));
        }
      }
    }

    List<Variable> variables = columns.stream().map(SampleSet.Column::variable).toList();
    return new MeasuredCombinations(
        columns,
        propagate(variables, onAxis, fisher, !fisher.priorLimited().isEmpty()),
        propagate(variables, onAxis, fisher, false),
        Values.of(
            variables.stream().map(Variable::name).toList(),
            k ->
                experiment
                    .trueValues()
                    .evaluate(
                        space.names(),
                        free ->
                            variables
                                .get(k)
                                .fromAxis(
                                    onAxis
                                        .get(k)
                                        .applyAsDouble(
                                            space.coordinates(space.withFree(a -> free[a])))))),
        eigenvectors);
  }

  /**
   * Linear propagation of the Fisher matrix. The prior's curvature pins the directions that the
   * data leave free: the curvature of ln Ω, left free, would widen its value in the band.
   */
  private static Forecast propagate(
      List<Variable> variables,
      List<ToDoubleFunction<double[]>> functions,
      FisherResult fisher,
      boolean withPrior) {
    Forecast source = fisher.ofCoordinates(withPrior);
    double[] point = fisher.peaked() ? source.centre() : fisher.fit().point();
    // The functions are linear or nearly so, which makes a long step best.
    double[] steps = Vectors.filled(point.length, 1e-3);
    List<double[]> gradients =
        functions.stream().map(function -> Vectors.gradient(function, point, steps)).toList();
    return new Forecast(
        variables,
        Vectors.of(
            functions.size(),
            k -> fisher.peaked() ? functions.get(k).applyAsDouble(point) : Double.NaN),
        Matrices.of(
            functions.size(),
            (j, k) ->
                ArrayMath.dot(
                    gradients.get(Math.min(j, k)),
                    Matrices.times(source.covariance(), gradients.get(Math.max(j, k))))));
  }
}
