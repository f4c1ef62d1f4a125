package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Values;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** Every combination of the values of one or two parameters. The last axis varies fastest. */
public record ParameterGrid(List<Axis> axes) {
  /** The values of one parameter. */
  public record Axis(Variable variable, double[] values) {
    /**
     * The value at a position that is counted in steps from the first, if the values are evenly
     * spaced.
     */
    public double at(double position) {
      double first = variable.toAxis(values[0]);
      double span = variable.toAxis(values[values.length - 1]) - first;
      int steps = values.length - 1;
      double step = steps == 0 ? Math.max(1e-3, Math.abs(first) / 10) : span / steps;
      return variable.fromAxis(first + position * step);
    }
  }

  /**
   * The grid of some values of each of a model's parameters, in the map's order. It refuses values
   * that they cannot take.
   */
  public static ParameterGrid of(Model model, Map<String, double[]> values) {
    List<Axis> axes = new ArrayList<>();
    values.forEach(
        (name, given) -> {
          Parameter parameter = model.parameters().get(model.indexOf(name));
          if (!Arrays.stream(given).allMatch(parameter::allows)) {
            throw new InputException("the values of " + name + " must be " + parameter.rule());
          }
          axes.add(new Axis(Variable.unbounded(name, parameter.axisLabel(), false), given.clone()));
        });
    double points =
        values.values().stream().mapToDouble(given -> given.length).reduce(1, (a, b) -> a * b);
    if (axes.isEmpty() || points < 1 || points > Limits.GRID_POINTS) {
      throw new InputException(
          "a grid needs an axis, and from 1 to " + Limits.GRID_POINTS + " points");
    }
    return new ParameterGrid(axes);
  }

  public int size() {
    return axes.stream().mapToInt(axis -> axis.values().length).reduce(1, Math::multiplyExact);
  }

  public List<String> names() {
    return axes.stream().map(axis -> axis.variable().name()).toList();
  }

  /** The value on each axis at one of its points. */
  public double[] point(int index) {
    double[] point = new double[axes.size()];
    int rest = index;
    for (int k = axes.size() - 1; k >= 0; k--) {
      double[] values = axes.get(k).values();
      point[k] = values[rest % values.length];
      rest /= values.length;
    }
    return point;
  }

  /** One of its points in words, as in "r = 0.1, beta = -2". */
  public String describe(int index) {
    double[] point = point(index);
    return IntStream.range(0, point.length)
        .mapToObj(k -> names().get(k) + " = " + Numbers.brief(point[k]))
        .collect(Collectors.joining(", "));
  }

  /** A truth with the grid's parameters moved to one of its points. */
  public Truth at(int index, Truth truth) {
    return truth.with(Values.of(names(), point(index)));
  }

  /** Refuses a point at which a user's spectrum is negative or not finite. */
  public void requireSpectra(Experiment experiment) {
    for (int index = 0; index < size(); index++) {
      Optional<String> fault = experiment.fault(at(index, experiment.truth()), 256);
      Experiment.refuse(fault, cause -> new InputException("--grid: " + cause));
    }
  }
}
