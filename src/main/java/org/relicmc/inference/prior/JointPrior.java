package org.relicmc.inference.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.relicmc.support.InputException;

/** The prior density of the coordinates, Jacobian and constraints included. For one thread. */
public final class JointPrior {
  private static final int MOST_REJECTIONS = 200_000;

  private final ParameterSpace space;
  private final FreeParameter[] free;
  private final List<ToDoubleFunction<double[]>> constrained;
  private final double[] values;

  /** The prior of each free parameter that is a block by itself; null for any other. */
  private final @Nullable Prior[] singles;

  private final List<Joint> joints = new ArrayList<>();

  /** Any other block, with the indices of its parameters among all, and room for their values. */
  private record Joint(PriorBlock block, int[] indices, double[] selected) {
    double logDensity(double[] values) {
      for (int k = 0; k < indices.length; k++) {
        selected[k] = values[indices[k]];
      }
      return block.logDensity(selected);
    }
  }

  public JointPrior(ParameterSpace space) {
    this.space = space;
    this.free = space.free().toArray(new FreeParameter[0]);
    this.constrained = space.constraints().stream().map(c -> c.function().get()).toList();
    this.values = space.fixed().clone();
    this.singles = new Prior[free.length];
    for (int b = 0; b < space.blocks().size(); b++) {
      int[] members = space.members()[b];
      if (space.blocks().get(b) instanceof PriorBlock.Single single) {
        singles[members[0]] = single.prior();
      } else {
        int[] indices = Arrays.stream(members).map(a -> free[a].index()).toArray();
        joints.add(new Joint(space.blocks().get(b), indices, new double[indices.length]));
      }
    }
  }

  /** ln of the density, at a point that is known to meet the constraints. */
  public double unconstrainedLogDensity(double[] coordinates) {
    double sum = 0;
    for (int a = 0; a < free.length; a++) {
      double value = free[a].value(coordinates[a]);
      values[free[a].index()] = value;
      Prior single = singles[a];
      if (single == null) {
        sum += free[a].logarithmic() ? coordinates[a] : 0;
      } else {
        sum +=
            free[a].logarithmic()
                ? single.logDensityOfLogarithm(value, coordinates[a])
                : single.logDensity(value);
      }
    }
    for (int b = 0; b < joints.size(); b++) {
      sum += joints.get(b).logDensity(values);
    }
    return sum;
  }

  /** ln of the density. It is not renormalised for the mass that constraints remove. */
  public double logDensity(double[] coordinates) {
    double sum = unconstrainedLogDensity(coordinates);
    for (int c = 0; c < constrained.size() && sum > Double.NEGATIVE_INFINITY; c++) {
      if (!space.constraints().get(c).allows(constrained.get(c).applyAsDouble(values))) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
  }

  /** The values of all parameters at the last point given to {@link #logDensity}; not a copy. */
  public double[] values() {
    return values;
  }

  /** Coordinates drawn from the prior, within the constraints. */
  public double[] draw(UniformRandomProvider random) {
    for (int i = 0; i < MOST_REJECTIONS; i++) {
      double[] coordinates = space.drawUnconstrained(random);
      if (logDensity(coordinates) > Double.NEGATIVE_INFINITY) {
        return coordinates;
      }
    }
    List<String> names = space.constraints().stream().map(Constraint::name).toList();
    throw new InputException(
        "the constraints on %s rejected %s draws from the prior in a row; widen them, or narrow the priors"
            .formatted(String.join(" and ", names), MOST_REJECTIONS));
  }
}
