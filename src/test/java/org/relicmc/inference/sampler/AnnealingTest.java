package org.relicmc.inference.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.inference.search.Peak;
import org.relicmc.inference.search.PeakSearch;
import org.relicmc.numerics.Ellipsoid;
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

  /**
   * The mean square of 12 whitened coordinates over 500 independent points has an error of 0.018.
   */
  @Test
  void aGaussianPeakNeedsNoAnnealing() {
    Ellipsoid gaussian = Targets.gaussian(12, 10);
    Target target =
        Targets.inBox(
            Vectors.filled(12, 1000), x -> -gaussian.squaredDistance(x, new double[12]) / 2);
    Annealing.Population population =
        Annealing.from(peak(target).orElseThrow().shape(), target, SIZE, new Seed(1)).orElseThrow();
    assertThat(Annealing.from(gaussian.scaled(0.3), target, SIZE, new Seed(1))).isEmpty();
    assertThat(-2 * Vectors.mean(population.logLikelihood()) / 12).isCloseTo(1, within(0.11));
    assertThat(population.counts().calls())
        .isLessThan(Annealing.run(target, SIZE, new Seed(1), () -> false).counts().calls() / 10);
  }

  /**
   * The plateau lies 9 below the peak, where no draw from the peak's Gaussian sees it, and has most
   * of the mass.
   */
  @Test
  void aPeakBesideAPlateauIsNoPlaceToStart() {
    Target target =
        Targets.inBox(
            Vectors.filled(12, 100),
            x ->
                Math.max(-9, -x[0] * x[0] / 2e-6)
                    - 1e-3 * Math.abs(x[0])
                    - Vectors.sum(Vectors.of(11, a -> x[a + 1] * x[a + 1])) / 2);
    assertThat(peak(target)).isEmpty();
  }

  private static Optional<Peak> peak(Target target) {
    return new PeakSearch(target.space(), target.likelihood().get(), new Seed(1))
        .steepPeak(Vectors.filled(12, 1e-3));
  }

  @Test
  void oneThatIsStoppedShortSaysSoAndHasItsFullSize() {
    Annealing.Population early = annealed(true);
    assertThat(early.arrived()).isFalse();
    assertThat(early.logLikelihood()).hasSize(SIZE);
    assertThat(spread(early)).isGreaterThan(100 * SIGMA);
  }
}
