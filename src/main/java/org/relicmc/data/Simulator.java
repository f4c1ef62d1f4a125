package org.relicmc.data;

import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.model.Truth;

/** Makes the data of one design from a truth. Any model can then be fitted to them. */
public interface Simulator {
  /** Data whose sample moments equal their expectation. */
  Observation noiseFree(Truth truth);

  Observation simulate(Truth truth, UniformRandomProvider random);

  /** The cheapest data whose Fisher matrix at the truth is that of noise-free ones. */
  default Observation forForecast(Truth truth) {
    return noiseFree(truth);
  }
}
