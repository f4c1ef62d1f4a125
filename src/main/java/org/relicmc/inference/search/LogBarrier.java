package org.relicmc.inference.search;

import java.util.List;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.optimiser.Objective;
import org.relicmc.numerics.Bounds;

/**
 * A log-density plus ln of the distance from each bound that is nearer than four scales. That keeps
 * a maximum about one σ inside the box, and gives a flat ridge a single one.
 */
record LogBarrier(LogDensity density, Bounds box, double[] scale) implements Objective, LogDensity {
  @Override
  public void expect(List<double[]> points) {
    density.expect(points);
  }

  @Override
  public double applyAsDouble(double[] x) {
    return at(x);
  }

  @Override
  public double at(double[] x) {
    double barrier = 0;
    for (int a = 0; a < x.length; a++) {
      barrier +=
          Math.log(
              Math.min(1, (x[a] - box.lower()[a]) / (4 * scale[a]))
                  * Math.min(1, (box.upper()[a] - x[a]) / (4 * scale[a])));
    }
    return Double.isFinite(barrier) ? barrier + density.applyAsDouble(x) : Double.NEGATIVE_INFINITY;
  }
}
