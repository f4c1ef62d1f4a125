package org.relicmc.detector;

import java.util.List;
import java.util.Optional;

/** How an instrument's noise depends on the parameters of a model. */
public interface NoiseModel {
  /** The indices, among all the model's parameters, of those that it reads. */
  int[] inputs();

  /** The covariance of the noise of some channels, which are given at these frequencies. */
  Covariance at(List<Channel> channels, double[] hz);

  /**
   * The independent noises whose covariances add up to this one, each of which may have a shape of
   * its own. A triangle has two: its position noise, and then its acceleration noise.
   */
  default List<NoiseModel> sources() {
    return List.of(this);
  }

  /** Why these values of all parameters give no noise at some of these frequencies, if so. */
  default Optional<String> fault(double[] values, double[] hz) {
    return Optional.empty();
  }
}
