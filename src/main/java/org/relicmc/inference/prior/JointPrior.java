package org.relicmc.inference.prior;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.support.InputException;

/** The prior density of the coordinates, Jacobian and constraints included. For one thread. */
public final class JointPrior {
  private static final int MOST_REJECTIONS = 200_000;

  private final ParameterSpace space;
  private final FreeParameter[] free;
  private final List<ToDoubleFunction<double[]>> constrained;
  private final double[] values;
  private final PriorBlock[] blocks;
  private final int[][] members;
  private final double[][] ofBlocks;

  public JointPrior(ParameterSpace space) {
    this.space = space;
    this.free = space.free().toArray(new FreeParameter[0]);
    this.constrained = space.constraints().stream().map(c -> c.function().get()).toList();
    this.values = space.fixed().clone();
    this.blocks = space.blocks().toArray(new PriorBlock[0]);
    this.members = space.blocks().stream().map(space::members).toArray(int[][]::new);
    this.ofBlocks =
        Arrays.stream(members).map(block -> new double[block.length]).toArray(double[][]::new);
  }

  /** ln of the density, at a point that is known to meet the constraints. */
  public double unconstrainedLogDensity(double[] coordinates) {
    double sum = 0;
    for (int b = 0; b < blocks.length; b++) {
      double logJacobian = 0;
      for (int k = 0; k < members[b].length; k++) {
        int a = members[b][k];
        ofBlocks[b][k] = free[a].value(coordinates[a]);
        values[free[a].index()] = ofBlocks[b][k];
        logJacobian += free[a].logarithmic() ? coordinates[a] : 0;
      }
      sum += blocks[b].logDensity(ofBlocks[b]) + logJacobian;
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
