package org.relicmc.data;

import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.model.Truth;

/** Makes the data of one design from a truth. Any model can then be fitted to them. */
public interface Simulator {
  /** Data whose sample moments equal their expectation. */
  Observation noiseFree(Truth truth);

  /** Data with noise. The same stream gives the same data in every release. */
  Observation simulate(Truth truth, UniformRandomProvider random);

  /**
   * Data with noise for one run of many, which may be drawn by a quicker route than {@link
   * #simulate} takes.
   */
  default Observation simulateInCampaign(Truth truth, UniformRandomProvider random) {
    return simulate(truth, random);
  }

  /** The cheapest data whose Fisher matrix at the truth is that of noise-free ones. */
  default Observation forForecast(Truth truth) {
    return noiseFree(truth);
  }
}
