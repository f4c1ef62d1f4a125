package org.relicmc.detector;

import java.util.List;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * One output of a detector at some frequencies. Its power is S_n + R S_h.
 *
 * @param response R, the sky average of Σ |F|² over both polarisations
 * @param noiseParts the parts of S_n that the detector's noise parameters multiply, in their order;
 *     with no such parameters, all of S_n
 */
public record Channel(double[] response, List<double[]> noiseParts) {
  /** S_n in 1/Hz. */
  public double[] noise() {
    return ArrayMath.combine(Vectors.filled(noiseParts.size(), 1), noiseParts);
  }
}
