package org.relicmc.inference.likelihood;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** An evaluator that can be told of many points at once, for a spectrum whose calls are dear. */
public interface Batched {
  /** The most points of one batch, for each of which a whole spectrum is kept in memory. */
  int MOST_POINTS = 256;

  /** Announces the next points to be asked for, in order. This hint changes no result. */
  default void expect(List<double[]> points) {}

  /**
   * A function that rests on this evaluator at each of many points, which are announced in batches.
   */
  default double[] inBatches(List<double[]> points, ToDoubleFunction<double[]> function) {
    double[] results = new double[points.size()];
    for (int i = 0; i < results.length; i++) {
      if (i % MOST_POINTS == 0) {
        expect(points.subList(i, Math.min(results.length, i + MOST_POINTS)));
      }
      results[i] = function.applyAsDouble(points.get(i));
    }
    return results;
  }
}
