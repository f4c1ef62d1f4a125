package org.relicmc.data;

import java.util.List;
import org.relicmc.model.Model;
import org.relicmc.signal.Signal;

/** How a design's signal-to-noise ratio follows from Ω. */
public interface SnrModel {
  /** The weights of Ω in SNR², when a model's whole signal adds to its noise at these values. */
  SnrWeights snrWeights(Model model, double[] values);

  /**
   * Each frequency's term of the SNR² of some components, with a model's whole signal in the noise.
   */
  default double[] squaredSnr(Signal sought, Model model, double[] values) {
    return snrWeights(model, values).squaredSnr(sought, values);
  }

  /** What each pair of a network adds to the SNR of some components; empty for a single pair. */
  default List<PairSnr> pairs(Signal sought, Model model, double[] values) {
    return List.of();
  }

  /** Whether a longer observation adds to SNR² in proportion, at the same frequencies. */
  default boolean gathersSteadily() {
    return true;
  }

  /** Whether it cross-correlates the channels of its detector's network. */
  default boolean crossCorrelatesNetwork() {
    return autoPowerChannels().isEmpty();
  }

  /** The channels whose auto-power it measures; empty if it only cross-correlates. */
  default List<String> autoPowerChannels() {
    return List.of();
  }
}
