package org.relicmc.inference.fisher;

import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.numerics.Bounds;

/** The finite box of coordinates that stands for the priors' ranges in a search. */
final class PriorBox {
  /** This far below the prior's median in the logarithm, a value stands for a bound of 0. */
  private static final double ZERO_DEPTH = 70;

  /** An endless prior is searched out to where this fraction of it is left. */
  private static final double TAIL = 1e-7;

  private PriorBox() {}

  static Bounds of(ParameterSpace space) {
    return new Bounds(
        space.free().stream().mapToDouble(PriorBox::lowest).toArray(),
        space.free().stream().mapToDouble(PriorBox::highest).toArray());
  }

  private static double lowest(FreeParameter parameter) {
    Prior prior = parameter.prior();
    if (parameter.logarithmic() && prior.minimum() == 0) {
      return Math.log(prior.quantile(0.5)) - ZERO_DEPTH;
    }
    return parameter.coordinate(
        Double.isFinite(prior.minimum()) ? prior.minimum() : prior.quantile(TAIL));
  }

  private static double highest(FreeParameter parameter) {
    Prior prior = parameter.prior();
    return parameter.coordinate(
        Double.isFinite(prior.maximum()) ? prior.maximum() : prior.quantile(1 - TAIL));
  }

  /** The values of all parameters at a point, with any that is on a bound exactly there. */
  static double[] values(ParameterSpace space, double[] coordinates) {
    double[] values = space.values(coordinates);
    for (int a = 0; a < coordinates.length; a++) {
      FreeParameter parameter = space.free().get(a);
      if (coordinates[a] == lowest(parameter) && Double.isFinite(parameter.prior().minimum())) {
        values[parameter.index()] = parameter.prior().minimum();
      } else if (coordinates[a] == parameter.coordinate(parameter.prior().maximum())) {
        values[parameter.index()] = parameter.prior().maximum();
      }
    }
    return values;
  }
}
