package org.relicmc.inference.goodness;

import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;

/** A statistic that follows the χ² distribution with so many degrees of freedom. */
record ChiSquared(double value, int freedom) {
  static final ChiSquared NONE = new ChiSquared(0, 0);

  /** The sum of two independent statistics. */
  ChiSquared plus(ChiSquared other) {
    return new ChiSquared(value + other.value, freedom + other.freedom);
  }

  /** What this statistic has beyond one that is nested in it. */
  ChiSquared minus(ChiSquared nested) {
    return new ChiSquared(value - nested.value, freedom - nested.freedom);
  }

  /** The mean of the statistic in noisy data, if this is its value in noise-free ones. */
  ChiSquared withNoise() {
    return new ChiSquared(value + freedom, freedom);
  }

  /** The chance of a greater value; NaN with no degree of freedom. */
  double pValue() {
    if (freedom < 1 || Double.isNaN(value)) {
      return Double.NaN;
    }
    // The chance is then below the least double, and the continued fraction could diverge.
    return value > 2000 + 4.0 * freedom
        ? 0
        : Gamma.regularizedGammaQ(freedom / 2.0, Math.max(0, value) / 2);
  }

  /**
   * Fisher's combination of independent tests, −2 Σ ln p, over those with any degree of freedom.
   */
  static ChiSquared combined(Stream<ChiSquared> tests) {
    return tests
        .filter(test -> test.freedom > 0)
        .map(test -> new ChiSquared(-2 * Math.log(test.pValue()), 2))
        .reduce(NONE, ChiSquared::plus);
  }
}
