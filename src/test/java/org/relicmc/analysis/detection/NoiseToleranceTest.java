package org.relicmc.analysis.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Inference;
import org.relicmc.api.Session;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.ToleranceText;

class NoiseToleranceTest {
  private static final String RUN =
      """
      signal:
        - {model: power-law, reference_frequency: 3 mHz}
        - {model: galactic, cleaning_time: 4 yr}
      prior:
        omega_ref: Uniform(0, 2e-11)
        galactic_amplitude: Uniform(0.5, 1.5)
        noise_*: Uniform(0.5, 2)
      injection: {omega_ref: 8e-13, alpha: 0, galactic_amplitude: 1}
      data:
        estimator: single
        source: noise-free
        detector: {name: lisa}
        channels: [A, E, T]
        duration: 4 yr
        band: [0.2 mHz, 30 mHz]
        segment_width: 0.05 mHz
      sampler: {ess: 500}
      """;
  private static final double THRESHOLD = Detectability.defaultThreshold();

  private static Background of(String... changes) {
    Experiment experiment = Session.parse(RUN, changes).experiment();
    return Background.withTolerance(experiment, experiment.truth(), THRESHOLD);
  }

  private static double epsilon(String... changes) {
    return of(changes).tolerance().orElseThrow().epsilon();
  }

  @Test
  void agreesWithASeparateImplementation() {
    assertThat(epsilon()).isCloseTo(0.02618082, withinPercentage(0.001));
    assertThat(ToleranceText.sentence(of()).orElseThrow()).contains("better than 2.6%");
  }

  @Test
  void aDetectionThatAlwaysStandsIsSaidToNeedSmoothErrors() {
    assertThat(ToleranceText.sentence(of("injection.omega_ref=1e-9")).orElseThrow())
        .contains("stands even if", "smooth over a third of a decade");
  }

  /** Two whole decades have seven knots, and these segments are fine enough to be joined. */
  @Test
  void aRunWithThatFreedomIsAtTheThreshold() {
    List<String> design =
        List.of(
            "data.detector.name=taiji",
            "data.channels=[A]",
            "data.band=[0.2 mHz, 20 mHz]",
            "data.segment_width=0.005 mHz");
    String knots = "{knots: " + Arrays.toString(Vectors.logarithmic(2e-4, 2e-2, 7)) + "}";
    Stream<String> freedom =
        Stream.of(
            "data.detector.position_factor=" + knots,
            "data.detector.acceleration_factor=" + knots,
            "prior.ln_*=Gaussian(0, " + epsilon(design.toArray(String[]::new)) + ")");
    assertThat(of(Stream.concat(design.stream(), freedom).toArray(String[]::new)).marginalSnr())
        .isCloseTo(THRESHOLD, withinPercentage(0.1));
  }

  @Test
  void dataSetsOfOneDetectorShareItsFactors() {
    String set =
        "{estimator: single, source: noise-free, detector: lisa, channels: [%s], duration: 4 yr,"
            + " band: [0.2 mHz, 30 mHz], segment_width: 0.05 mHz}";
    assertThat(epsilon("data=[" + set.formatted("A, E") + ", " + set.formatted("T") + "]"))
        .isCloseTo(epsilon(), withinPercentage(1e-4));
  }

  @Test
  void thereIsNoneWithoutADetectionOrForACrossCorrelation() {
    assertThat(of("injection.omega_ref=2e-13").tolerance()).isEmpty();
    Background crossed = of("data.estimator=segmented", "data.channels=", "data.periods=10");
    assertThat(crossed.marginalSnr()).isGreaterThan(THRESHOLD);
    assertThat(crossed.tolerance()).isEmpty();
    assertThat(epsilon("injection.omega_ref=1e-8")).isInfinite();
  }

  @Test
  @Tag("slow")
  void aDetectionOfAnExcessInTheNoiseIsNotAdvisedAsSafe() {
    Inference inference =
        Session.parse(
                RUN,
                "injection={alpha: 0, galactic_amplitude: 1, omega_ref: 0}",
                "truth={detector: {acceleration_factor: 1 + 0.05 * exp(-log(f / 3e-3)^2)}}")
            .sample(1);
    assertThat(inference.logBayesFactor()).isGreaterThan(10);
    assertThat(inference.explanation().get(2)).containsAnyOf("do not claim it", "Quote nothing");
  }
}
