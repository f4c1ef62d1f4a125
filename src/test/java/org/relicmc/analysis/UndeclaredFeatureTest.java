package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** Formulas whose features nothing declares, against sums of the direct likelihood over a grid. */
class UndeclaredFeatureTest {
  private static final String DATA =
      "data={estimator: single, source: simulated, detector: lisa, channels: A, duration: 1 yr,"
          + " band: [2e-3, 0.012], segment_width: 2e-5}";

  private static String[] run(String omega, String prior, String injection) {
    return new String[] {
      "signal={model: formula, omega: '" + omega + "', let: {u: log(f) - x}}",
      "prior={" + prior + "}",
      "injection={" + injection + "}",
      DATA,
      "sampler.ess=4000"
    };
  }

  /**
   * The mean, the standard deviation and ln Z are within 4.5 errors: 1 false alarm in 10,000 for
   * all.
   */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1e-10 * exp(-abs(u) * 3)",
        "1e-11 + 2e-11 * (u < 0)",
        "5e-11 * (1 + 0.3 * sin(4 * x * x * log(f / 5e-3)))",
        "1e-11 + 6e-11 * exp(-u^2 / 8e-6)"
      })
  void aKinkAStepARippleAndALineHaveTheirExactPosteriors(String omega) {
    String[] overrides = run(omega, "x: 'Uniform(-7, -4)'", "x: -5.3");
    Posterior posterior =
        Runs.posterior(
            omega.contains("sin")
                ? Stream.concat(Stream.of(overrides), Stream.of("signal.let="))
                    .toArray(String[]::new)
                : overrides);
    LogLikelihood direct = LikelihoodTerm.product(posterior.observed().terms());
    double[] xs = Vectors.linear(-7, -4, 30_001);
    double[] coarse = Vectors.of(3001, k -> direct.at(new double[] {xs[10 * k], 1, 1}));
    double floor = Vectors.max(coarse) - 50;
    double[] logs =
        Vectors.of(
            xs.length,
            i ->
                Math.max(coarse[i / 10], coarse[(i + 9) / 10]) < floor
                    ? Double.NEGATIVE_INFINITY
                    : direct.at(new double[] {xs[i], 1, 1}));
    double top = Vectors.max(logs);
    double[] weights = Vectors.map(logs, log -> Math.exp(log - top));
    double total = Vectors.sum(weights);
    double mean = ArrayMath.dot(weights, xs) / total;
    double variance = ArrayMath.dot(weights, Vectors.map(xs, x -> Math.pow(x - mean, 2))) / total;
    double fourth = ArrayMath.dot(weights, Vectors.map(xs, x -> Math.pow(x - mean, 4))) / total;

    double[] samples = posterior.summary().samples().columns().get(0).values();
    assertThat(posterior.summary().converged()).isTrue();
    assertThat(Vectors.mean(samples))
        .isCloseTo(mean, within(4.5 * Math.sqrt(variance / 4000) + 5e-5));
    assertThat(Vectors.variance(samples))
        .isCloseTo(variance, within(4.5 * Math.sqrt(fourth / 4000)));
    double noise =
        LikelihoodTerm.product(
                posterior
                    .experiment()
                    .with(
                        posterior
                            .experiment()
                            .hypothesis()
                            .keeping(posterior.experiment().signal().none()),
                        posterior.experiment().sampler(),
                        new Seed(1))
                    .terms(posterior.observed().observations()))
            .at(new double[] {0, 1, 1});
    Evidence found = posterior.evidence().bayesFactor();
    assertThat(found.logValue())
        .isCloseTo(
            top + Math.log(total / xs.length) - noise,
            within(4.5 * found.error() + PosteriorRun.ALLOWED_ERROR));
  }
}
