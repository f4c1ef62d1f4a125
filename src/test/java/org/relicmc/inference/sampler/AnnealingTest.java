package org.relicmc.inference.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

class AnnealingTest {
  private static final int SIZE = 1000;
  private static final double SIGMA = 1e-4;

  private static Annealing.Population annealed(boolean stop) {
    ParameterSpace space =
        new ParameterSpace(
            List.of(new FreeParameter("x", 0, new Uniform(-1, 1), false)),
            new double[1],
            List.of());
    return Annealing.run(
        new Target(space, () -> x -> -Math.pow(x[0] / SIGMA, 2) / 2),
        SIZE,
        new Seed(1),
        () -> stop);
  }

  private static double spread(Annealing.Population population) {
    return Math.sqrt(Vectors.variance(Vectors.of(SIZE, i -> population.points()[i][0])));
  }

  /**
   * 20% is over six errors, even if only half of the points are independent: a false alarm in 1e9.
   */
  @Test
  void aPopulationArrivesAtThePosterior() {
    Annealing.Population whole = annealed(false);
    assertThat(whole.arrived()).isTrue();
    assertThat(spread(whole)).isCloseTo(SIGMA, within(0.2 * SIGMA));
  }

  @Test
  void oneThatIsStoppedShortSaysSoAndHasItsFullSize() {
    Annealing.Population early = annealed(true);
    assertThat(early.arrived()).isFalse();
    assertThat(early.logLikelihood()).hasSize(SIZE);
    assertThat(spread(early)).isGreaterThan(100 * SIGMA);
  }
}
