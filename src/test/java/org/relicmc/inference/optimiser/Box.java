package org.relicmc.inference.optimiser;

import java.util.function.ToDoubleFunction;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/** A function within a cube about 0, for which each coordinate has the scale 10. */
record Box(ToDoubleFunction<double[]> function, int dimension, double halfWidth)
    implements Objective {
  @Override
  public double at(double[] x) {
    return function.applyAsDouble(x);
  }

  @Override
  public Bounds box() {
    return new Bounds(Vectors.filled(dimension, -halfWidth), Vectors.filled(dimension, halfWidth));
  }

  @Override
  public double[] scale() {
    return Vectors.filled(dimension, 10);
  }
}
