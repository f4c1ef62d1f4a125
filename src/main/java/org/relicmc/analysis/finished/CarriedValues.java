package org.relicmc.analysis.finished;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;

/**
 * Carries the injection and the Fisher forecast of a run's parameters to its other columns, the
 * forecast to first order.
 */
public final class CarriedValues {
  /** In conditional σ, along which a function is straight even on a thin ridge. */
  private static final double STEP = 1e-3;

  private final List<Variable> parameters;
  private final List<Variable> variables = new ArrayList<>();
  private final List<ToDoubleFunction<double[]>> functions = new ArrayList<>();

  /** With the frequency of each in-band quantity, by its name. */
  public CarriedValues(
      SampleSet samples, Optional<Experiment> experiment, Map<String, Double> bandHz) {
    this.parameters = samples.parameters().stream().map(SampleSet.Column::variable).toList();
    Map<String, ToDoubleFunction<double[]>> known = new HashMap<>();
    IntStream.range(0, parameters.size())
        .forEach(
            a ->
                known.put(
                    SampleSet.LOGARITHM + parameters.get(a).name(), own -> Math.log10(own[a])));
    experiment.ifPresent(
        run ->
            derived(run, bandHz)
                .forEach(
                    derived -> {
                      ToDoubleFunction<double[]> function = derived.function().get();
                      known.put(
                          derived.name(),
                          own -> function.applyAsDouble(run.space().withFree(a -> own[a])));
                    }));
    IntStream.range(0, parameters.size())
        .forEach(a -> known.put(parameters.get(a).name(), own -> own[a]));
    samples.columns().stream()
        .filter(column -> known.containsKey(column.name()))
        .forEach(
            column -> {
              variables.add(column.variable());
              functions.add(known.get(column.name()));
            });
  }

  private static Stream<Derived> derived(Experiment experiment, Map<String, Double> bandHz) {
    return Stream.concat(
        experiment.signal().parts().stream()
            .flatMap(
                part ->
                    part
                        .derived(
                            Stream.ofNullable(
                                    bandHz.get(Parameter.suffixedName("omega_band", part.suffix())))
                                .mapToDouble(Double::doubleValue)
                                .findFirst())
                        .stream()),
        experiment.model().defined().stream().map(Defined::derived));
  }

  /** The value of each of those columns that some values of the parameters determine. */
  public Values at(Values known) {
    List<String> names = parameters.stream().map(Variable::name).toList();
    return Values.of(
        variables.stream().map(Variable::name).toList(),
        k -> known.evaluate(names, functions.get(k)));
  }

  /** From the parameters' estimates, covariance and conditional σ, in their own units. */
  public Forecast forecast(double[] estimate, double[][] covariance, double[] conditionalSigma) {
    int count = variables.size();
    double[] steps =
        Vectors.of(
            estimate.length,
            a ->
                STEP
                    * Math.min(
                        conditionalSigma[a],
                        parameters.get(a).logarithmic() ? estimate[a] : Double.POSITIVE_INFINITY));
    double[] values = Vectors.of(count, k -> functions.get(k).applyAsDouble(estimate));
    // On each variable's axis, where the product of two cannot underflow.
    double[][] slopes =
        IntStream.range(0, count)
            .mapToObj(
                k ->
                    Vectors.times(
                        1 / variables.get(k).jacobian(values[k]),
                        Vectors.gradient(functions.get(k), estimate, steps)))
            .toArray(double[][]::new);
    // A parameter with no error spoils only what depends on it.
    return new Forecast(
        variables,
        Vectors.of(count, k -> variables.get(k).toAxis(values[k])),
        Matrices.of(
            count,
            (j, k) ->
                Vectors.sum(
                    Vectors.of(
                        estimate.length * estimate.length,
                        ab -> {
                          int a = ab / estimate.length;
                          int b = ab % estimate.length;
                          return slopes[j][a] == 0 || slopes[k][b] == 0
                              ? 0
                              : slopes[j][a] * slopes[k][b] * covariance[a][b];
                        }))));
  }
}
