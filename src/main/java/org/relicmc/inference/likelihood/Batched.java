package org.relicmc.inference.likelihood;

import java.util.List;

/** An evaluator that can be told of many points at once, for a spectrum whose calls are dear. */
public interface Batched {
  /** Announces the next points to be asked for, in order. This hint changes no result. */
  default void expect(List<double[]> points) {}
}
