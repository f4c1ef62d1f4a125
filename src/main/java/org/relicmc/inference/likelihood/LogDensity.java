package org.relicmc.inference.likelihood;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.relicmc.inference.prior.JointPrior;

/** ln of a density as a function of the coordinates of the free parameters, for one thread. */
@FunctionalInterface
public interface LogDensity extends ToDoubleFunction<double[]>, Batched {
  /** ln of the density at each of many points, in batches. */
  default double[] atEach(List<double[]> points) {
    return inBatches(points, this);
  }

  /**
   * A posterior's density, whose announcements go to its likelihood for the points inside the
   * prior.
   */
  static LogDensity over(JointPrior prior, Batched likelihood, ToDoubleFunction<double[]> density) {
    return new LogDensity() {
      @Override
      public double applyAsDouble(double[] point) {
        return density.applyAsDouble(point);
      }

      @Override
      public void expect(List<double[]> points) {
        List<double[]> values = new ArrayList<>();
        for (double[] point : points) {
          if (prior.logDensity(point) > Double.NEGATIVE_INFINITY) {
            values.add(prior.values().clone());
          }
        }
        likelihood.expect(values);
      }
    };
  }
}
