package org.relicmc.data.segmented;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

class ExactDrawsTest {
  /** A stored run with simulated data resumes only if its seed still gives the same data. */
  @ParameterizedTest
  @CsvSource({"29.7, 0.3", "1, 0.1", "1.4, 0", "0.6, 0.2", "30, 0.9", "1e6, 0.01"})
  void theyAreTheDrawsOfTheLibrarysGammaSampler(double k, double b) {
    int periods = 50_000;
    double a = Math.sqrt(1 - b * b);
    double[] mean = {b * Math.sqrt(2 * k)};
    double[] variance = {1};
    new ExactDraws(new Seed(5).stream(), periods).replace(new double[] {k}, mean, variance);

    UniformRandomProvider random = new Seed(5).stream();
    ContinuousSampler gamma = AhrensDieterMarsagliaTsangGammaSampler.of(random, k, 1);
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] z =
        Vectors.of(
            periods,
            p -> {
              double g = gamma.sample();
              return (a >= b
                      ? 2 * b * g + Math.sqrt(2 * (a * a - b * b) * g) * normal.sample()
                      : (a + b) * g - (a - b) * gamma.sample())
                  / Math.sqrt(2 * k);
            });
    assertThat(mean[0]).isCloseTo(StatUtils.mean(z), within(1e-10));
    assertThat(variance[0]).isCloseTo(StatUtils.populationVariance(z), within(1e-10));
  }
}
