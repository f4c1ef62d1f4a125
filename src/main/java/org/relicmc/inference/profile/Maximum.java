package org.relicmc.inference.profile;

import java.util.Comparator;

/**
 * A local maximum of the likelihood times the Gaussian priors.
 *
 * @param values of all parameters, in their own units
 * @param height ln of that product; −∞ where the constraints or the data allow no point
 */
public record Maximum(double[] values, double height) {
  static final Comparator<Maximum> HIGHEST_FIRST =
      Comparator.comparingDouble(maximum -> -maximum.height);
}
