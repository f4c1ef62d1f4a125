package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** Against the sum over every datum, at draws from the whole prior. */
class PriorWideLikelihoodTest {
  private static final String BUMP = "10^a * exp(-log(f / c)^2 / (2 * w^2))";

  @TempDir private Path folder;

  /** A loud cross-spectrum with two notches, between which lies an island of rows. */
  private Session crossSpectrum(String formula, String... overrides) {
    StringBuilder table = new StringBuilder("frequency,c,sigma\n");
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(1).stream());
    for (double f = 20; f < 200; f += 1.0 / 16) {
      if (Math.abs(f - 60) < 1 || Math.abs(f - 60) > 8) {
        double sigma = 4e-9 * (1 + f * f / 3600) * (1 + 0.5 * Math.sin(7 * f));
        table.append(
            f + "," + (4e-8 * Math.exp(-f / 50) + sigma * normal.sample()) + "," + sigma + "\n");
      }
    }
    Runs.write(folder, "c.csv", table.toString());
    String run =
        """
        signal: {model: formula, omega: '%s'}
        prior: {a: 'Uniform(-9, -6)', c: 'Uniform(25, 80)', w: 'Uniform(0.1, 1)'}
        data: {estimator: cross-spectrum, source: c.csv}
        """;
    return Session.read(Runs.write(folder, "run.yaml", run.formatted(formula)), overrides);
  }

  /** Checks some draws, and returns the fraction of them whose sum was not the direct one. */
  private static double compressedFraction(Session run, int draws) {
    ParameterSpace space = run.experiment().space();
    UniformRandomProvider random = new Seed(2).stream();
    List<double[]> points =
        Stream.generate(() -> space.values(space.drawUnconstrained(random))).limit(draws).toList();
    double[] quick =
        new PriorWideLikelihood(run.experiment(), run.observations(), true).atEach(points);
    double[] direct =
        new PriorWideLikelihood(run.experiment(), run.observations(), false).atEach(points);
    double[] first =
        space.free().stream().mapToDouble(free -> points.get(0)[free.index()]).toArray();
    assertThat(direct[0]).isEqualTo(run.logLikelihood(first));
    double highest = Vectors.max(direct);
    for (int p = 0; p < draws; p++) {
      assertThat(quick[p]).isCloseTo(direct[p], within(1e-3 + 1e-5 * (highest - direct[p])));
    }
    return IntStream.range(0, draws).filter(p -> quick[p] != direct[p]).count() / (double) draws;
  }

  @Test
  void aSmoothSpectrumIsCompressed() {
    assertThat(compressedFraction(crossSpectrum(BUMP), 500)).isGreaterThan(0.5);
    assertThat(compressedFraction(crossSpectrum(BUMP, "data.calibration_error=0.1"), 200))
        .isGreaterThan(0.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "10^a * exp(-abs(log(f / c)) / w)",
        "10^a * where(f < c, 1, w)",
        "10^a * (1 + sin(c * log(f) / w))",
        "10^a * (w + exp(-((f - c) / 0.05)^2))",
        "10^a * (f / c)^w * (1 + exp(-((f - 43.21) / 0.05)^2))"
      })
  void kinksStepsRipplesAndLinesAreRight(String formula) {
    compressedFraction(crossSpectrum(formula), 300);
  }

  @Test
  void aVarianceThatDependsOnTheSignalIsRight() {
    assertThat(compressedFraction(Runs.file(Runs.SIMULATED, "data.band=[1e-4, 0.3]"), 100))
        .isGreaterThan(0.2);
  }
}
