package org.relicmc.inference.optimiser;

import org.relicmc.inference.likelihood.Batched;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/** A log-density to maximise, as a function of coordinates within a box. */
public interface Objective extends Batched {
  /** The log-density; NaN or −∞ where there is none. */
  double at(double[] x);

  Bounds box();

  /** How far each coordinate may be expected to move. */
  double[] scale();

  /** The nearest point in the box. One that misses a face only by rounding is put on it. */
  default double[] clamp(double[] x) {
    return Vectors.of(
        x.length,
        a -> {
          double rounding = 1e-12 * scale()[a];
          return x[a] < box().lower()[a] + rounding
              ? box().lower()[a]
              : x[a] > box().upper()[a] - rounding ? box().upper()[a] : x[a];
        });
  }

  /** The point of the box that is nearest to x + fraction × step. */
  default double[] moved(double[] x, double[] step, double fraction) {
    return clamp(Vectors.of(x.length, a -> x[a] + fraction * step[a]));
  }
}
