package org.relicmc.detector;

import org.relicmc.support.Vectors;

/**
 * One output of a detector at some frequencies. Its power is S_n + R S_h.
 *
 * @param response R, the sky average of Σ |F|² over both polarisations
 * @param positionNoise the part of S_n that {@code noise_pos} multiplies; all of a tabulated S_n
 * @param accelerationNoise the part of S_n that {@code noise_acc} multiplies
 */
public record Channel(double[] response, double[] positionNoise, double[] accelerationNoise) {
  /** S_n in 1/Hz. */
  public double[] noise() {
    return Vectors.of(response.length, i -> positionNoise[i] + accelerationNoise[i]);
  }
}
