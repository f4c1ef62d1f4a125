package org.relicmc.analysis;

import java.util.List;
import org.relicmc.inference.density.Variable;
import org.relicmc.support.InputException;

/** Every combination of the values of one or two parameters. The last axis varies fastest. */
public record ParameterGrid(List<Axis> axes) {
  /**
   * The values of one parameter.
   *
   * @param place the parameter's, among all
   */
  public record Axis(Variable variable, int place, double[] values) {}

  public int size() {
    return axes.stream().mapToInt(axis -> axis.values().length).reduce(1, Math::multiplyExact);
  }

  public List<String> names() {
    return axes.stream().map(axis -> axis.variable().name()).toList();
  }

  /** Some values of all parameters, with those of the grid moved to one of its points. */
  public double[] at(int index, double[] others) {
    double[] values = others.clone();
    int rest = index;
    for (int k = axes.size() - 1; k >= 0; k--) {
      Axis axis = axes.get(k);
      values[axis.place()] = axis.values()[rest % axis.values().length];
      rest /= axis.values().length;
    }
    return values;
  }

  /** Refuses a point at which a user's spectrum is negative or not finite. */
  public void requireSpectra(Experiment experiment) {
    for (int index = 0; index < size(); index++) {
      experiment
          .fault(at(index, experiment.injection()), 256)
          .ifPresent(
              cause -> {
                throw new InputException("--grid: " + cause);
              });
    }
  }
}
