package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.SampleSet.Column;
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
    List<Column> columns,
    Forecast forecast,
    Forecast alone,
    Values truth,
    List<FisherMatrix.Combination> eigenvectors) {
  static final MeasuredCombinations NONE =
      new MeasuredCombinations(List.of(), Forecast.NONE, Forecast.NONE, Values.NONE, List.of());

  public static MeasuredCombinations of(
      Experiment experiment, PosteriorRun.Result result, SampleSet samples, FisherResult fisher) {
    ParameterSpace space = experiment.space();
    List<Column> columns = new ArrayList<>();
    List<ToDoubleFunction<double[]>> onAxis = new ArrayList<>();
    List<FisherMatrix.Combination> eigenvectors = new ArrayList<>();
    for (Derived derived : result.derived().varying()) {
      if (derived.bandHz().isPresent() && columns.size() < fisher.rank()) {
        Column column = samples.required(derived.name());
        ToDoubleFunction<double[]> function = derived.function().get();
        columns.add(column);
        onAxis.add(at -> column.variable().toAxis(function.applyAsDouble(space.values(at))));
      }
    }
    if (columns.isEmpty() && space.dimension() > 1) {
      for (FisherMatrix.Combination combination : fisher.combinations()) {
        if (combination.measured()) {
          int number = columns.size() + 1;
          eigenvectors.add(combination);
          Variable variable =
              Variable.unbounded("combination_" + number, "c_{" + number + "}", false);
          double[] values =
              ArrayMath.combine(combination.coefficients(), result.chains().coordinates());
          columns.add(new Column(variable, values, true));
          onAxis.add(coordinates -> ArrayMath.dot(combination.coefficients(), coordinates));
        }
      }
    }

    List<Variable> variables = columns.stream().map(Column::variable).toList();
    Forecast forecast = propagate(variables, onAxis, fisher, !fisher.priorLimited().isEmpty());
    Forecast alone = propagate(variables, onAxis, fisher, false);
    Values known = experiment.trueValues();
    UnaryOperator<double[]> toPoint = free -> space.coordinates(space.withFree(a -> free[a]));
    IntFunction<ToDoubleFunction<double[]>> ofFree =
        k -> free -> variables.get(k).fromAxis(onAxis.get(k).applyAsDouble(toPoint.apply(free)));
    Values truth = Values.of(alone.names(), k -> known.evaluate(space.names(), ofFree.apply(k)));
    return new MeasuredCombinations(columns, forecast, alone, truth, eigenvectors);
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
    double[] centre = new double[functions.size()];
    double[][] gradients = new double[centre.length][];
    double[][] covariance = new double[centre.length][centre.length];
    for (int k = 0; k < centre.length; k++) {
      centre[k] = fisher.peaked() ? functions.get(k).applyAsDouble(point) : Double.NaN;
      gradients[k] = Vectors.gradient(functions.get(k), point, steps);
      for (int j = 0; j <= k; j++) {
        covariance[j][k] =
            ArrayMath.dot(gradients[j], Matrices.times(source.covariance(), gradients[k]));
        covariance[k][j] = covariance[j][k];
      }
    }
    return new Forecast(variables, centre, covariance);
  }
}
