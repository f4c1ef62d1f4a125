package org.relicmc.inference.goodness;

import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;

/** A statistic that follows the χ² distribution with so many degrees of freedom. */
record ChiSquared(double value, int freedom) {
  static final ChiSquared NONE = new ChiSquared(0, 0);

  private static final double NEGLIGIBLE = 1e-6;

  /** The sum of two independent statistics. */
  ChiSquared plus(ChiSquared other) {
    return new ChiSquared(value + other.value, freedom + other.freedom);
  }

  /** What this statistic has beyond one that is nested in it. */
  ChiSquared minus(ChiSquared nested) {
    return new ChiSquared(value - nested.value, freedom - nested.freedom);
  }

  /**
   * Where this is the statistic of noise-free data, its quantile in data with noise, at so many σ
   * of a normal distribution. The noncentral χ² is taken as a scaled χ² of the same mean and
   * variance (Patnaik), whose cube root is normal.
   */
  ChiSquared withNoise(double sigmas) {
    double mean = freedom + Math.max(0, value);
    double variance = 2 * (2 - freedom / mean) / (9 * mean);
    double root = Math.max(0, 1 - variance + sigmas * Math.sqrt(variance));
    return new ChiSquared(mean * root * root * root, freedom);
  }

  /** The mean of −2 ln p in data with noise, by the Gauss–Hermite rule of three points. */
  private double meanWithNoise() {
    double far = Math.sqrt(3);
    double tails = Math.log(withNoise(-far).pValue()) + Math.log(withNoise(far).pValue());
    return -(tails + 4 * Math.log(withNoise(0).pValue())) / 3;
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

  /** For statistics of noise-free data, what they add to the mean of Fisher's combination. */
  static ChiSquared combinedExcess(Stream<ChiSquared> tests) {
    return tests
        .filter(test -> test.freedom > 0)
        .map(
            test ->
                test.value < NEGLIGIBLE
                    ? 0
                    : test.meanWithNoise() - new ChiSquared(0, test.freedom).meanWithNoise())
        .map(excess -> new ChiSquared(excess, 2))
        .reduce(NONE, ChiSquared::plus);
  }
}
