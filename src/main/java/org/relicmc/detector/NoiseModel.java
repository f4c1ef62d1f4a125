package org.relicmc.detector;

import java.util.List;

/** How an instrument's noise depends on the parameters of a model. */
public interface NoiseModel {
  /** The indices, among all the model's parameters, of those that it reads. */
  int[] inputs();

  /** The covariance of the noise of some channels, which are given at these frequencies. */
  Covariance at(List<Channel> channels, double[] hz);
}
