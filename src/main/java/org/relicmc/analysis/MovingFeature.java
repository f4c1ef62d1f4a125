package org.relicmc.analysis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A feature of a user's spectrum, with the parameters that move, widen and raise it.
 *
 * @param position the place of the parameter that moves it
 * @param rungs the widths at which to sweep it
 */
record MovingFeature(int position, List<Rung> rungs, Optional<Strength> strength) {
  /**
   * One sweep.
   *
   * @param settings values for the parameter of its width, by place, if there is one
   * @param cells the steps across the range of its position that it cannot slip between
   */
  record Rung(Map<Integer, Double> settings, double cells) {}

  /**
   * A parameter with which a feature grows.
   *
   * @param value gives the parameter for a size, to which the feature is proportional
   */
  record Strength(int place, double least, double most, DoubleUnaryOperator value) {}
}
