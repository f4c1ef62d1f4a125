package org.relicmc.estimator;

import org.apache.commons.rng.UniformRandomProvider;

/** The design of one data set: what is measured, with which detector and for how long. */
public interface Estimator {
  /** Data whose sample moments equal their expectation for these true values. */
  Observation noiseFree(double[] truth);

  Observation simulate(double[] truth, UniformRandomProvider random);

  /** The reach when the sky and the noise have these values. The signal counts as noise too. */
  Reach reach(double[] values);

  /** The same design with a filter that follows the injection moved to this one. */
  default Estimator tunedTo(double[] injection) {
    return this;
  }

  /** Whether its likelihood is defined with no signal at all. */
  default boolean allowsNoSignal() {
    return true;
  }
}
