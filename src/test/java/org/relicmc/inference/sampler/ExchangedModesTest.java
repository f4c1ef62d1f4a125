package org.relicmc.inference.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.Sampler;
import org.relicmc.inference.Samples;
import org.relicmc.numerics.Normal;

/**
 * Lines that trade places, through the library. The density is a sum over the ways to assign some
 * Gaussians to groups of parameters, so each way's mass is known. Masses and ln Z are held to 4.5
 * errors: a false alarm in 1e5 for each.
 */
@Tag("slow")
class ExchangedModesTest {
  private static final double SIGMA = 0.02;

  /**
   * ln of a normal density of ln x about each of some centres, in which only the nearest counts.
   */
  private static double order(double[] x, int groups, IntToDoubleFunction logWeight) {
    int size = x.length / groups;
    int taken = 0;
    double sum = 0;
    for (int g = 0; g < groups; g++) {
      int centre = (int) Math.max(0, Math.min(groups - 1, Math.rint(x[g * size] - 1)));
      sum += logWeight.applyAsDouble(g * groups + centre) - ((taken >> centre & 1) == 1 ? 500 : 0);
      taken |= 1 << centre;
      for (int k = 0; k < size; k++) {
        double z = (x[g * size + k] - 1 - (centre + k) % groups) / SIGMA;
        sum -= z * z / 2 + Math.log(SIGMA) + Normal.LOG_ROOT_TWO_PI;
      }
    }
    return sum;
  }

  private static Sampler inBox(ToDoubleFunction<double[]> density, int dimension, double most) {
    Sampler sampler = Sampler.of(density).ess(2000).threads(2);
    IntStream.range(0, dimension).forEach(a -> sampler.uniform("x" + a, 0, most));
    return sampler;
  }

  @Test
  void fiveGroupsHaveAHundredAndTwentyCopies() {
    Samples samples = inBox(x -> order(x, 5, unused -> 0), 10, 6).search(0.25).run();
    assertThat(samples.shortfalls()).isEmpty();
    assertThat(samples.logEvidenceError()).isLessThan(0.03);
    assertThat(samples.logEvidence())
        .isCloseTo(Math.log(120) - 10 * Math.log(6), within(4.5 * samples.logEvidenceError()));
    assertThat(samples.modeCopies()).containsExactly(120);
    assertThat(samples.modeMasses()).containsExactly(1.0 / 120);
  }

  /** The first group weighs the centres as 1 : 2 : 4, and the other two are alike. */
  @Test
  void aNearSymmetryOfTriplesIsListedApartFromAnExactOne() {
    Samples samples =
        inBox(x -> order(x, 3, k -> k < 3 ? k * Math.log(2) : 0), 9, 4).search(0.25).run();
    assertThat(samples.shortfalls()).isEmpty();
    assertThat(samples.logEvidence())
        .isCloseTo(Math.log(14) - 9 * Math.log(4), within(4.5 * samples.logEvidenceError()));
    assertThat(samples.modeCopies()).containsExactly(2, 2, 2);
    assertThat(samples.modePlaces("x0")).containsExactly(new double[] {3, 2, 1}, within(0.1));
    assertThat(samples.modeMasses())
        .containsExactly(
            new double[] {4.0 / 14, 2.0 / 14, 1.0 / 14}, within(4.5 * 0.25 / Math.sqrt(2000)));
  }

  @Test
  void sixGroupsHaveMoreOrdersThanTheSearchKeeps() {
    Samples samples =
        inBox(x -> order(x, 6, unused -> 0), 6, 7).ess(200).maxSteps(200).search(0.25).run();
    assertThat(samples.shortfalls())
        .contains("the search for modes stopped at its cap of 256 peaks");
  }
}
