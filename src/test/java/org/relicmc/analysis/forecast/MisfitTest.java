package org.relicmc.analysis.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.goodness.BinnedSeries;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.Vectors;

class MisfitTest {
  /**
   * Forty residuals of ±0.14, of which the parameter with each index moves the one with that index.
   */
  private static Optional<Misfit> overstated(int firstFree, int free) {
    ResidualSeries series =
        new ResidualSeries(
            "",
            ResidualSeries.Kind.ESTIMATE,
            ResidualSeries.Axis.FREQUENCY,
            Vectors.linear(20, 59, 40),
            Vectors.of(40, i -> i % 2 == 0 ? 0.14 : -0.14),
            Vectors.filled(40, 1),
            Vectors.filled(40, Double.POSITIVE_INFINITY),
            new double[40],
            index -> Vectors.of(40, i -> i == index ? 1 : 0));
    return Misfit.ofOverstatedErrors(
        0,
        new BinnedSeries(series),
        IntStream.range(firstFree, firstFree + free)
            .mapToObj(i -> new FreeParameter("b" + i, i, new Uniform(0, 1), false))
            .toList());
  }

  @Test
  void aSmallScatterIsJudgedByTheDegreesOfFreedomThatTheFitLeaves() {
    assertThat(overstated(0, 40)).isEmpty();
    assertThat(overstated(0, 37)).isEmpty();
    assertThat(overstated(0, 8).orElseThrow().ratio())
        .isCloseTo(40 * 0.14 * 0.14 / 32, within(1e-12));
  }

  @Test
  void parametersOfOtherDataCostNone() {
    assertThat(overstated(40, 40).orElseThrow().ratio()).isCloseTo(0.14 * 0.14, within(1e-12));
  }
}
