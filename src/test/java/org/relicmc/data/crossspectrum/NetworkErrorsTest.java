package org.relicmc.data.crossspectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Networks;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.data.DataSet;
import org.relicmc.data.PairSnr;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Network;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Unit;

class NetworkErrorsTest {
  private static final String TRIANGLE = "name: et-triangle, " + Networks.TOY;

  /** Sites near enough to overlap well, with two noise curves and two openings. */
  private static final String SITES =
      "name: ground, sites: [V1, E2, {latitude: 50, longitude: 6, azimuth: 60}, H1], asd: [%1$s, %1$s, %2$s, %1$s]"
          .formatted("runs/data/toy-deep-asd.txt", "runs/data/toy-asd.txt");

  /** The covariance C of a run's channels in one segment, and the R S_h/Ω of its pairs. */
  private record Segment(
      List<Network.Baseline> pairs, RealMatrix c, RealVector mean, double modes) {
    static Segment of(Session run, int index) {
      DataSet set = run.experiment().dataSets().get(0);
      Network network = Networks.of(run);
      double[] hz = {set.measurement().hz()[index]};
      double perOmega = run.experiment().signal().cosmology().strainPowerPerOmega(hz[0]);
      double omega = run.experiment().truth().array()[0];
      List<Channel> channels = network.channels(hz);
      // In units of S_h/Ω, which keeps the numbers in range.
      double[][] c =
          Matrices.of(
              channels.size(),
              (i, j) ->
                  i == j
                      ? channels.get(i).noise()[0] / perOmega
                          + channels.get(i).response()[0] * omega
                      : network.response(Math.min(i, j), Math.max(i, j), hz)[0] * omega);
      return new Segment(
          network.baselines(),
          MatrixUtils.createRealMatrix(c),
          MatrixUtils.createRealVector(
              network.baselines().stream()
                  .mapToDouble(p -> network.response(p.first(), p.second(), hz)[0])
                  .toArray()),
          set.survey().orElseThrow().durationSeconds()
              * set.survey().orElseThrow().segments().orElseThrow().widthsHz()[0]);
    }

    /** M⁻¹ R, from M written out in full. */
    RealVector weights() {
      double[][] m =
          Matrices.of(
              pairs.size(),
              (a, b) -> {
                Network.Baseline p = pairs.get(a);
                Network.Baseline q = pairs.get(b);
                return c.getEntry(p.first(), q.first()) * c.getEntry(p.second(), q.second())
                    + c.getEntry(p.first(), q.second()) * c.getEntry(p.second(), q.first());
              });
      return new LUDecomposition(MatrixUtils.createRealMatrix(m), 0).getSolver().solve(mean);
    }

    double sigma() {
      return 1 / Math.sqrt(2 * modes * weights().dotProduct(mean));
    }
  }

  private static double[] sigma(Session run) {
    return run.experiment().observe().get(0).table().column("sigma");
  }

  private static List<PairSnr> pairs(Session run) {
    Experiment experiment = run.experiment();
    return experiment
        .dataSets()
        .get(0)
        .measurement()
        .snr()
        .orElseThrow()
        .pairs(experiment.signal(), experiment.model(), experiment.truth().array());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-11, 1e-8, 5e-7})
  void theErrorsAndSharesAreThoseOfTheWholeCovarianceMatrix(double omega) {
    for (Session run :
        List.of(
            Networks.file(SITES, Networks.GROUND_BAND, omega),
            Networks.file(TRIANGLE, Networks.GROUND_BAND, omega),
            Networks.file("name: lisa-taiji, orientation: p", Networks.SPACE_BAND, omega))) {
      double[] sigma = sigma(run);
      List<Segment> segments =
          IntStream.range(0, sigma.length).mapToObj(k -> Segment.of(run, k)).toList();
      assertClose(sigma, segments.stream().mapToDouble(Segment::sigma).toArray(), 1e-7);
      if (omega > 0) {
        RealVector terms =
            segments.stream()
                .map(s -> s.weights().ebeMultiply(s.mean()))
                .reduce(RealVector::add)
                .orElseThrow();
        assertThat(pairs(run).stream().mapToDouble(PairSnr::fraction).toArray())
            .containsExactly(terms.mapDivide(Vectors.sum(terms.toArray())).toArray(), within(1e-6));
      }
    }
  }

  /**
   * With no noise a triangle has two independent channels, whose powers measure Ω to Ω/√(2 T δf).
   * Its three pairs reach that, although C is then singular.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1e3, 1e30})
  void aVeryLoudSignalLeavesATriangleTheScatterOfTwoChannels(double omega) {
    double[] sigma = sigma(Networks.file(TRIANGLE, Networks.GROUND_BAND, omega));
    assertClose(
        sigma, Vectors.filled(sigma.length, omega / Math.sqrt(2 * Unit.YEAR_SECONDS * 2)), 1e-5);
  }

  /**
   * Draws complex amplitudes as sums of plane waves and noise, with no use of C or M, and averages
   * the triangle's three cross powers. The mean and the variance are each held to 4.5 standard
   * errors, a false alarm in 7e4. The pairs are anticorrelated, so taking them as independent would
   * overstate the variance by 70%.
   */
  @Test
  void simulatedFourierAmplitudesScatterAsStated() {
    double omega = 1e-7;
    Session run = Networks.file(TRIANGLE, "band: [19, 21], segment_width: 2", omega);
    double strain = omega * run.experiment().signal().cosmology().strainPowerPerOmega(20);
    double noise =
        Math.sqrt(Networks.of(run).channels(new double[] {20}).get(0).noise()[0] / strain);
    UniformRandomProvider random = new Seed(1).stream();
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] estimates =
        Vectors.of(
            20_000,
            mode -> {
              double sum = 0;
              for (int part = 0; part < 2; part++) {
                double[] x = planeWaves(random, normal);
                Arrays.setAll(x, i -> (x[i] + noise * normal.sample()) / Math.sqrt(2));
                sum += x[0] * x[1] + x[1] * x[2] + x[2] * x[0];
              }
              return sum / (3 * -0.15);
            });
    double modes = 2 * Unit.YEAR_SECONDS;
    double stated = modes * Math.pow(sigma(run)[0] / omega, 2);
    double[] squares = Vectors.map(estimates, x -> (x - 1) * (x - 1));
    assertThat(Vectors.mean(estimates))
        .isCloseTo(1, within(4.5 * Math.sqrt(stated / estimates.length)));
    double allowed = 4.5 * Math.sqrt(Vectors.variance(squares) / squares.length);
    assertThat(Vectors.mean(squares)).isCloseTo(stated, within(allowed));
    double ifIndependent =
        modes / pairs(run).stream().mapToDouble(p -> p.alone() * p.alone()).sum();
    assertThat(ifIndependent).isGreaterThan(stated + 5 * allowed);
  }

  /** What the three corners of a triangle see of waves from random directions, for S_h = 1. */
  private static double[] planeWaves(UniformRandomProvider random, ContinuousSampler normal) {
    int waves = 100;
    double[] arms = new double[3];
    for (int wave = 0; wave < waves; wave++) {
      double z = random.nextDouble(-1, 1);
      double longitude = random.nextDouble(2 * Math.PI);
      double plus = normal.sample() / Math.sqrt(waves);
      double cross = normal.sample() / Math.sqrt(waves);
      double cos = Math.cos(longitude);
      double sin = Math.sin(longitude);
      for (int arm = 0; arm < 3; arm++) {
        double x = arm == 0 ? 1 : -0.5;
        double y = arm == 0 ? 0 : (arm == 1 ? 1 : -1) * Math.sqrt(0.75);
        double p = z * (x * cos + y * sin);
        double q = y * cos - x * sin;
        arms[arm] += (plus * (p * p - q * q) + cross * 2 * p * q) / 2;
      }
    }
    return Vectors.of(3, i -> arms[i] - arms[(i + 1) % 3]);
  }

  @Test
  void aPairByItselfHasTheSnrOfARunWithItsTwoSites() {
    String ground = "name: ground, " + Networks.TOY + ", sites: ";
    Experiment two = Networks.file(ground + "[H1, L1]", Networks.GROUND_BAND, 1e-7).experiment();
    PairSnr pair = pairs(Networks.file(ground + "[H1, V1, L1]", Networks.GROUND_BAND, 1e-7)).get(1);
    assertThat(List.of(pair.first(), pair.second())).containsExactly("H1", "L1");
    assertClose(pair.alone(), Runs.snr(two), 1e-10);
  }

  @Test
  void lisaWithTaijiWarnsWhenItsResultRestsOnLongArms() {
    Function<Integer, List<String>> warnings =
        slope ->
            Networks.file(
                    "name: lisa-taiji, orientation: m",
                    "band: [1e-4, 0.02], segment_width: 1e-4",
                    1e-12,
                    "signal.reference_frequency=3e-3",
                    "injection.alpha=" + slope)
                .warnings();
    assertThat(warnings.apply(0)).singleElement().asString().contains("short arms");
    assertThat(warnings.apply(4)).anyMatch(text -> text.contains("SNR² comes from above 5 mHz"));
  }

  @Test
  void segmentsThatAreTooWideOrTooManyAreCaught() {
    assertThat(Networks.file(SITES, "band: [10, 50], segment_width: 10", 1e-10).warnings())
        .anyMatch(text -> text.contains("make segment_width"));
    assertThatThrownBy(
            () ->
                Networks.file(
                    "name: ground, sites: [H1, L1, V1, K1, I1, E1], " + Networks.TOY,
                    "band: [10, 200], segment_width: 1e-4",
                    1e-10))
        .hasMessageContaining("15 pairs pass the limit");
  }
}
