package org.relicmc.analysis.finished;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Derived;
import org.relicmc.signal.SignalPart;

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
    this.parameters = samples.parameters().stream().map(Column::variable).toList();
    Map<String, ToDoubleFunction<double[]>> known = new HashMap<>();

    for (Derived derived : experiment.map(run -> derived(run, bandHz)).orElse(List.of())) {
      ToDoubleFunction<double[]> function = derived.function().get();
      ParameterSpace space = experiment.orElseThrow().space();
      known.put(derived.name(), free -> function.applyAsDouble(space.withFree(a -> free[a])));
    }
    for (int a = 0; a < parameters.size(); a++) {
      int index = a;
      String name = parameters.get(a).name();
      known.putIfAbsent(SampleSet.LOGARITHM + name, free -> Math.log10(free[index]));
      known.put(name, free -> free[index]);
    }
    for (Column column : samples.columns()) {
      if (known.containsKey(column.name())) {
        variables.add(column.variable());
        functions.add(known.get(column.name()));
      }
    }
  }

  private static List<Derived> derived(Experiment experiment, Map<String, Double> bandHz) {
    List<Derived> all = new ArrayList<>();
    for (SignalPart part : experiment.signal().parts()) {
      Double hz = bandHz.get(Parameter.suffixedName("omega_band", part.suffix()));
      all.addAll(part.derived(hz == null ? OptionalDouble.empty() : OptionalDouble.of(hz)));
    }
    experiment.model().defined().forEach(defined -> all.add(defined.derived()));
    return all;
  }

  /** The value of each of those columns that some values of the parameters determine. */
  public Values at(Values known) {
    List<String> names = parameters.stream().map(Variable::name).toList();
    List<String> columns = variables.stream().map(Variable::name).toList();
    return Values.of(columns, k -> known.evaluate(names, functions.get(k)));
  }

  /** From the parameters' estimates, covariance and conditional σ, in their own units. */
  public Forecast forecast(double[] estimate, double[][] covariance, double[] conditionalSigma) {
    double[] steps = new double[estimate.length];
    for (int a = 0; a < steps.length; a++) {
      double most = parameters.get(a).logarithmic() ? estimate[a] : Double.POSITIVE_INFINITY;
      steps[a] = STEP * Math.min(conditionalSigma[a], most);
    }
    double[] centre = new double[variables.size()];
    double[][] slopes = new double[centre.length][];
    for (int k = 0; k < centre.length; k++) {
      double value = functions.get(k).applyAsDouble(estimate);
      centre[k] = variables.get(k).toAxis(value);
      // On each variable's axis, where the product of two cannot underflow.
      double[] gradient = Vectors.gradient(functions.get(k), estimate, steps);
      slopes[k] = Vectors.times(1 / variables.get(k).jacobian(value), gradient);
    }
    Matrices.Element carried = (j, k) -> product(slopes[j], covariance, slopes[k]);
    return new Forecast(variables, centre, Matrices.of(centre.length, carried));
  }

  /** uᵀCv, in which a parameter with no error spoils only what depends on it. */
  private static double product(double[] u, double[][] covariance, double[] v) {
    double[] terms = new double[u.length * v.length];
    for (int k = 0; k < terms.length; k++) {
      int a = k / v.length;
      int b = k % v.length;
      terms[k] = u[a] == 0 || v[b] == 0 ? 0 : u[a] * v[b] * covariance[a][b];
    }
    return Vectors.sum(terms);
  }
}
