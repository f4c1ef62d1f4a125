package org.relicmc.data.crossspectrum;

import java.util.List;
import org.relicmc.data.PairSnr;
import org.relicmc.signal.Signal;

/** The errors with which some cross-correlated channels estimate Ω in each segment. */
interface SpectrumErrors {

  /** σ in units of Ω, when this sky adds to the noise. */
  double[] sigma(Signal sky, double[] values);

  /** What each pair adds to the SNR of some components under a sky; empty for a single pair. */
  default List<PairSnr> pairs(Signal sought, Signal sky, double[] values) {
    return List.of();
  }
}
