package org.relicmc.inference.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Quantities;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.inference.sampler.Scheduler;
import org.relicmc.inference.sampler.Target;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/** A joint prior that offers only its density and its map from the unit cube. */
class PriorBlockTest {
  private static final double RHO = 0.8;

  /** z is N(1, 2), and x is N(0, 1), with the correlation RHO. Its order is not the model's. */
  private static final PriorBlock CORRELATED =
      new PriorBlock() {
        @Override
        public List<String> names() {
          return List.of("z", "x");
        }

        @Override
        public double logDensity(double[] v) {
          return Closeness.logNormal(v[0], 1, 4)
              + Closeness.logNormal(v[1], RHO * (v[0] - 1) / 2, 1 - RHO * RHO);
        }

        @Override
        public double[] fromUnitCube(double[] cube) {
          double first = Normal.quantile(cube[0]);
          return new double[] {
            1 + 2 * first, RHO * first + Math.sqrt(1 - RHO * RHO) * Normal.quantile(cube[1])
          };
        }
      };

  private static final ParameterSpace SPACE =
      ParameterSpace.of(
          List.of(
              new Parameter("x", "x", Parameter.Domain.REAL),
              new Parameter("k", "k", Parameter.Domain.REAL),
              new Parameter("a", "a", Parameter.Domain.AMPLITUDE),
              new Parameter("z", "z", Parameter.Domain.REAL)),
          List.of(CORRELATED, new PriorBlock.Single("a", new Uniform(1, 5))),
          new Values(Map.of("k", 7.0)),
          List.of());

  @Test
  void theDensityIsTheProductOfTheBlocksAndTheJacobian() {
    assertThat(SPACE.names()).containsExactly("x", "a", "z");
    double joint = -Math.log(2 * Math.PI * 2 * 0.6) - (0.25 - 2 * RHO * 0.5 * 1.5 + 2.25) / 0.72;
    assertClose(SPACE.logDensity(new double[] {0.5, 2, 4}), joint - Math.log(4), 1e-12);
    JointPrior prior = new JointPrior(SPACE);
    assertClose(prior.logDensity(new double[] {0.5, Math.log(2), 4}), joint - Math.log(2), 1e-12);
    assertClose(prior.values(), new double[] {0.5, 7, 2, 4}, 1e-15);
  }

  @Test
  void theUnitCubeFollowsTheOrderOfTheFreeParameters() {
    assertClose(
        SPACE.fromUnitCube(new double[] {0.5, 0.25, Normal.cdf(1)}),
        new double[] {RHO, 2, 3},
        1e-9);
  }

  /** The tolerances are five standard errors of 32,768 draws: a false alarm in 1e5. */
  @Test
  void aMarginalIsEstimatedFromDraws() {
    Prior z = SPACE.free().get(2).prior();
    assertThat(z.quantile(0.5)).isCloseTo(1, within(0.07));
    assertThat(z.quantile(Normal.cdf(1))).isCloseTo(3, within(0.085));
    assertThat(z.logDensity(2)).isCloseTo(Closeness.logNormal(2, 1, 4), within(5.0 / 16));
    assertThat(z.logDensity(100)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(SPACE.bounds().upper()[2]).isEqualTo(Double.POSITIVE_INFINITY);
  }

  /**
   * Data on x alone inform z through the prior. Five Monte Carlo errors each: a false alarm in 1e5.
   */
  @Test
  void itsCorrelationReachesThePosteriorAndTheEvidence() {
    Target target = new Target(SPACE, () -> v -> Closeness.logNormal(2, v[0], 1));
    Chains chains =
        new Scheduler(
                target,
                SearchResult.NONE,
                SamplerSettings.defaults(3, 2000),
                Quantities.valuesOf(SPACE),
                new Seed(1),
                Workers.ONE)
            .finish();
    double sd = 2 * Math.sqrt(1 - RHO * RHO / 2);
    assertThat(Vectors.mean(chains.quantities().get(2)))
        .isCloseTo(1 + 2 * RHO, within(5 * sd / Math.sqrt(2000)));
    Evidence evidence = Evidence.of(target, chains, new Seed(2), Workers.ONE);
    assertThat(evidence.logValue())
        .isCloseTo(Closeness.logNormal(2, 0, 2), within(5 * evidence.error()));
  }
}
