package org.relicmc.inference.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.inference.Sampler;
import org.relicmc.inference.Samples;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Quantities;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.inference.sampler.Scheduler;
import org.relicmc.inference.sampler.Target;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/** Integrals with known values, each held to 4.5 stated errors: a false alarm in 1e5. */
class EvidenceTest {
  private static void assertEvidence(Samples samples, double expected) {
    assertThat(samples.logEvidenceError()).isBetween(1e-4, 0.03);
    assertThat(samples.logEvidence()).isCloseTo(expected, within(4.5 * samples.logEvidenceError()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8})
  void gaussianUnderAGaussianPrior(int d) {
    Sampler sampler =
        Sampler.of(x -> -Vectors.sum(Vectors.map(x, v -> (v - 1) * (v - 1))) / 0.02).ess(3000);
    IntStream.range(0, d).forEach(a -> sampler.gaussian("x" + a, 0, 2));
    assertEvidence(sampler.run(), d * (Math.log(0.01 / 4.01) - 1 / 4.01) / 2);
  }

  @Test
  void exponentialAgainstABound() {
    assertEvidence(Sampler.of(x -> -50 * x[0]).uniform("x", 0, 1).ess(3000).run(), -Math.log(50));
  }

  @Test
  void powerLawUnderALogUniformPrior() {
    assertEvidence(
        Sampler.of(x -> 2 * Math.log(x[0])).logUniform("x", 1e-6, 3).ess(3000).run(),
        Math.log(4.5 / Math.log(3e6)));
  }

  /** Under x + y < 1 on the unit square, the mean of exp(x) is 2(e − 2). */
  @Test
  void aConstraintRenormalisesThePrior() {
    List<FreeParameter> free =
        List.of(
            new FreeParameter("x", 0, new Uniform(0, 1), false),
            new FreeParameter("y", 1, new Uniform(0, 1), false));
    ParameterSpace space =
        new ParameterSpace(
            free, new double[2], List.of(new Constraint("sum", 0, 1, () -> v -> v[0] + v[1])));
    Target target = new Target(space, () -> v -> v[0]);
    Chains chains =
        new Scheduler(
                target,
                SearchResult.NONE,
                SamplerSettings.defaults(2, 3000),
                Quantities.valuesOf(space),
                new Seed(1),
                Workers.ONE)
            .finish();
    Evidence evidence = Evidence.of(target, chains, new Seed(2), Workers.ONE);
    assertThat(evidence.logValue())
        .isCloseTo(Math.log(2 * (Math.E - 2)), within(4.5 * evidence.error()));
  }

  /** The root mean square of 40 standard normal values leaves [0.6, 1.5] less than once in 1e4. */
  @Test
  @Tag("slow")
  void theStatedErrorIsTheScatter() {
    double[] pulls =
        Vectors.of(
            40,
            seed -> {
              Samples samples =
                  Sampler.of(x -> -50 * x[0] - x[1] * x[1] / 2)
                      .uniform("x", 0, 1)
                      .uniform("y", -10, 10)
                      .ess(500)
                      .seed(seed)
                      .run();
              return (samples.logEvidence() - Math.log(Math.sqrt(2 * Math.PI) / 1000))
                  / samples.logEvidenceError();
            });
    assertThat(Math.sqrt(ArrayMath.dot(pulls, pulls) / 40)).isBetween(0.6, 1.5);
  }
}
