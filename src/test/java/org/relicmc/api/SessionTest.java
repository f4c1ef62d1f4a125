package org.relicmc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.Pilots;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.data.DataKinds;
import org.relicmc.inference.Samples;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.input.Effort;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.Workers;

/** A power law in a cross-spectrum of three rows, for which everything has a closed form. */
class SessionTest {
  private static final double[] HZ = {10, 20, 40};
  private static final double[] C = {1e-9, 2e-9, 4e-9};
  private static final double[] SIGMA = {1e-10, 1e-10, 2e-10};
  private static final double[] POINT = {3e-9, 0.7};

  @TempDir private Path folder;

  private Session session(String... overrides) {
    Runs.write(folder, "c.csv", "frequency,c,sigma\n10,1e-9,1e-10\n20,2e-9,1e-10\n40,4e-9,2e-10\n");
    return Session.read(
        Runs.write(
            folder,
            "run.yaml",
            """
            signal: {model: power-law, reference_frequency: 20}
            prior: {omega_ref: 'LogUniform(1e-10, 1e-8)', alpha: 'Uniform(-2, 3)'}
            data: {estimator: cross-spectrum, source: c.csv}
            """),
        overrides);
  }

  private static double omega(double[] point, int row) {
    return point[0] * Math.pow(HZ[row] / 20, point[1]);
  }

  private static double[][] information(double[] point) {
    return Matrices.of(
        2,
        (a, b) ->
            Vectors.sum(
                Vectors.of(
                    3,
                    i -> {
                      double[] slope = {
                        omega(point, i) / point[0], omega(point, i) * Math.log(HZ[i] / 20)
                      };
                      return slope[a] * slope[b] / (SIGMA[i] * SIGMA[i]);
                    })));
  }

  @Test
  void itGivesTheDensityOfTheDataAndTheSpectrum() throws IOException {
    Session session = session();
    assertThat(session.names()).containsExactly("omega_ref", "alpha");
    double[][] points = {POINT, {1e-9, -1}};
    double[] expected =
        Vectors.of(
            2,
            p ->
                Vectors.sum(
                    Vectors.of(
                        3,
                        i -> Closeness.logNormal(C[i], omega(points[p], i), SIGMA[i] * SIGMA[i]))));
    assertClose(session.logLikelihood(points), expected, 1e-10);
    assertClose(session.logLikelihood(POINT), expected[0], 1e-10);
    assertClose(session.omega(HZ, points)[1], new double[] {2e-9, 1e-9, 5e-10}, 1e-12);
    assertClose(session.omega(HZ, POINT)[1], 3e-9, 1e-12);
    assertThat(session.warnings()).isEmpty();
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("run.yaml", "c.csv");
  }

  @Test
  void itGivesThePriorInTheParametersOwnUnits() {
    Session session = session("define={twice: 2 * alpha}", "prior.twice=Constraint(-4, 2)");
    assertClose(session.logPrior(POINT), -Math.log(3e-9 * Math.log(100) * 5), 1e-12);
    assertThat(session.logPrior(new double[] {-1, 0.5})).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(session.logPrior(new double[] {3e-9, 1.5})).isEqualTo(Double.NEGATIVE_INFINITY);
    assertClose(session.priorTransform(new double[] {0.5, 0.2}), new double[] {1e-9, -1}, 1e-12);
  }

  @Test
  void itForecastsForAnyPoint() {
    double[][] expected = information(POINT);
    double[][] found = session().fisher(POINT);
    IntStream.range(0, 4)
        .forEach(k -> assertClose(found[k / 2][k % 2], expected[k / 2][k % 2], 1e-10));
    assertClose(session().snr(POINT), POINT[0] * Math.sqrt(expected[0][0]), 1e-10);
  }

  @Test
  void itFits() {
    Fit fit = session().fit();
    double[][] f = information(new double[] {2e-9, 1});
    double determinant = f[0][0] * f[1][1] - f[0][1] * f[0][1];
    assertThat(fit.peaked()).isTrue();
    assertClose(fit.estimate()[0], 2e-9, 1e-5);
    assertClose(fit.bestFit()[1], 1, 1e-4);
    assertClose(fit.sigma()[1], Math.sqrt(f[0][0] / determinant), 1e-4);
    assertClose(fit.covariance()[0][1], -f[0][1] / determinant, 1e-4);
    assertThat(fit.warnings()).isEmpty();
    assertThat(session("prior.alpha=Uniform(-2, 0.5)").fit().warnings())
        .anyMatch(text -> text.contains("outside the prior of alpha"));
  }

  /** Five Monte Carlo errors each: a false alarm in 1e5. */
  @Test
  void itSamples() {
    Inference found =
        session("prior={omega_ref: 'Uniform(0, 1e-8)', alpha: 1}", "sampler.ess=1000").sample(1);
    double sigma = 2e-9 / 30;
    Samples samples = found.samples();
    assertThat(samples.converged()).isTrue();
    assertThat(samples.mean("omega_ref")).isCloseTo(2e-9, within(5 * sigma / Math.sqrt(1000)));
    double occam = Math.log(Math.sqrt(2 * Math.PI) * sigma / 1e-8);
    double atPeak = Vectors.sum(Vectors.map(SIGMA, s -> Closeness.logNormal(0, 0, s * s)));
    assertThat(samples.logEvidence())
        .isCloseTo(atPeak + occam, within(5 * samples.logEvidenceError()));
    assertThat(found.logBayesFactor())
        .isCloseTo(30 * 30 / 2.0 + occam, within(5 * samples.logEvidenceError()));
    assertThat(found.explanation()).contains("Quote either set of numbers.");
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void whatItCannotAnswerIsNamed() {
    Session session = session();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.logLikelihood(new double[3]))
        .withMessageContaining("needs 2 values, for [omega_ref, alpha], and not 3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.snr(new double[] {-1e-9, 0}))
        .withMessageContaining("omega_ref must be finite and not negative");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.omega(new double[] {0}, POINT))
        .withMessageContaining("above 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.priorTransform(new double[] {0.5, 2}))
        .withMessageContaining("unit cube");
    assertThatThrownBy(() -> session("prior.alpha=").logLikelihood(new double[] {1e-9}))
        .hasMessageContaining("'alpha' has neither a prior nor an injection");
  }

  /** A flat spectrum that counts its calls and its points. */
  private record Counted(AtomicInteger calls, AtomicInteger points) implements Spectrum {
    @Override
    public List<Parameter> parameters() {
      return List.of(new Parameter("level", "A", Parameter.Domain.AMPLITUDE));
    }

    @Override
    public Optional<Feature> sharpest(Bounds bounds, Band band) {
      return Optional.of(Feature.NONE);
    }

    @Override
    public BatchEvaluator at(double[] hz) {
      return (values, out) -> {
        calls.incrementAndGet();
        points.addAndGet(values.size());
        IntStream.range(0, values.size()).forEach(p -> Arrays.fill(out.get(p), values.get(p)[0]));
      };
    }

    RunFile read(String data) {
      return RunFile.parse(
          "run.yaml",
          Runs.BASE,
          new RunFile.Request(
              List.of(
                  "signal=counted",
                  "prior={level: 'LogUniform(1e-12, 1e-9)'}",
                  "injection={level: 1e-10}",
                  data),
              () -> 1,
              false,
              Effort.PLAIN,
              new Catalogue(
                  DataKinds.ALL, Map.of("counted", (options, context) -> this), PriorClass.ALL)));
    }
  }

  @Test
  void readingARunFileComputesNothingEvenWhereAFitMustSettleIt() {
    Table table =
        Runs.experiment(Runs.SIMULATED, "data.band=[1e-3, 2e-3]").observe().get(0).table();
    Path file =
        Runs.write(
            folder,
            "untold.csv",
            IntStream.range(0, table.rows())
                .mapToObj(
                    i ->
                        table.column("frequency")[i]
                            + ","
                            + table.column("mean")[i]
                            + ","
                            + table.column("variance")[i])
                .collect(Collectors.joining("\n", "frequency,mean,variance\n", "\n")));
    Counted spectrum = new Counted(new AtomicInteger(), new AtomicInteger());
    RunFile read =
        spectrum.read(
            "data={estimator: segmented, source: '%s', detector: lisa-5gm, duration: 1 yr, periods: 100, band: [1e-3, 2e-3], segment_width: 9.4e-5}"
                .formatted(file));
    assertThat(read.experiment().dataSets().get(0).unsettled()).isPresent();
    assertThat(spectrum.calls).hasValue(0);
    Session.of(read);
    assertThat(spectrum.calls).hasPositiveValue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "data.segment_model=mean",
        Runs.INTEGRATED,
        Runs.CROSS,
        "data={estimator: pulsar-array, source: noise-free, pulsars: 2, timing_noise: 1 ns,"
            + " cadence: 1 d, duration: 10 yr, bins: 4}"
      })
  void aBatchOfPointsIsOneCallOfTheSpectrum(String data) {
    Counted spectrum = new Counted(new AtomicInteger(), new AtomicInteger());
    Session session = Session.of(spectrum.read(data));
    double[][] points = {{1e-10}, {2e-10}, {3e-10}};
    double[] singly = Vectors.of(3, p -> session.logLikelihood(points[p]));
    spectrum.calls.set(0);
    assertThat(session.logLikelihood(points)).isEqualTo(singly).doesNotHaveDuplicates();
    assertThat(spectrum.calls).hasValue(1);
  }

  @Test
  void theSamplerAsksForItsPointsInBatches() {
    Counted spectrum = new Counted(new AtomicInteger(), new AtomicInteger());
    PosteriorRun run =
        Session.of(spectrum.read("data.band=[1e-3, 5e-3]"))
            .sampling(Workers.ONE)
            .apply(Pilots.unwatched());
    spectrum.calls.set(0);
    spectrum.points.set(0);
    assertThat(run.advance(() -> false)).isPresent();
    assertThat(spectrum.points.get()).isGreaterThan(8 * spectrum.calls.get());
  }
}
