package org.relicmc.inference.likelihood;

import java.util.List;

/**
 * An evaluator that can be told of many points at once, for a spectrum whose every call is dear.
 */
public interface Batched {
  /**
   * Announces the values of all parameters at which it will next be asked, in order. It is only a
   * hint, which changes no result.
   */
  default void expect(List<double[]> points) {}
}
