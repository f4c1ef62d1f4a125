package org.relicmc.detector;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.FrequencyGrid;
import org.relicmc.numerics.Vectors;

/** What every detector in the register must do. */
class DetectorContractTest {

  /**
   * Its keys, a band that it covers, and the angle between the arms of its plain interferometer.
   *
   * @param power of its channels over that of a Michelson, which is 3/2 for A and E
   */
  record Example(String keys, String band, double openingDegrees, double power) {
    Example(String keys, String band, double openingDegrees) {
      this(keys, band, openingDegrees, 1);
    }
  }

  private static final String SPACE = "[1e-3, 1.1e-3]";
  private static final String GROUND = "[20, 20.0001]";
  private static final String CURVE = "runs/data/toy-asd.txt";

  private static final Map<String, List<Example>> EXAMPLES =
      Map.ofEntries(
          entry(
              "lisa",
              List.of(
                  new Example("", SPACE, 60),
                  new Example(
                      "pair: one-triangle, noise_suffix: b, position_factor: 1,"
                          + " acceleration_factor: 1",
                      SPACE,
                      60))),
          entry("lisa-5gm", List.of(new Example("", SPACE, 60))),
          entry("taiji", List.of(new Example("", SPACE, 60))),
          entry("tianqin", List.of(new Example("", SPACE, 60))),
          entry("bbo", List.of(new Example("", "[0.1, 0.1001]", 60))),
          entry(
              "lisa-taiji",
              List.of(
                  new Example("orientation: p", SPACE, 60, 1.5),
                  new Example("orientation: m", SPACE, 60, 1.5))),
          entry("et-triangle", List.of(new Example("asd: " + CURVE, GROUND, 60))),
          entry(
              "custom",
              List.of(
                  new Example(
                      "arm_length: 1 Gm, position_noise: 1e-11, acceleration_noise: 3e-15",
                      SPACE,
                      60),
                  new Example("arm_length: 10 km, asd: " + CURVE, GROUND, 60),
                  new Example("arm_length: 10 km, sensitivity: " + CURVE, GROUND, 60))),
          entry(
              "ground",
              List.of(
                  new Example("sites: [H1, L1], asd: [%1$s, %1$s]".formatted(CURVE), GROUND, 90),
                  new Example(
                      "sites: [H1, V1], psd: [%1$s, %1$s], columns: {value: 3}, log10: [frequency, value]"
                          .formatted("src/test/resources/curves/logarithms.txt"),
                      GROUND,
                      90),
                  new Example(
                      "sites: [I1, K1, {latitude: -34, longitude: 145, azimuth: 45}], asd: "
                          + CURVE,
                      GROUND,
                      90),
                  new Example("sites: [V1, K1], asd: [%1$s, %1$s]".formatted(CURVE), GROUND, 90))));

  /** A detector as a run file gives it. */
  record Case(String name, Example example, Session run) {
    Detector detector() {
      return Runs.detector(run.experiment());
    }

    Band band() {
      return detector().knownBand().intersection(new Band(1e-6, 1e4));
    }

    double[] hz() {
      return band().grid(150);
    }

    @Override
    public String toString() {
      return name + " " + example.keys();
    }
  }

  static Stream<Case> detectors() {
    assertThat(EXAMPLES.keySet())
        .as("the detectors with EXAMPLES")
        .containsAll(Detectors.KNOWN.keySet());
    return Detectors.KNOWN.keySet().stream()
        .flatMap(
            name ->
                EXAMPLES.get(name).stream()
                    .map(example -> new Case(name, example, run(name, example))));
  }

  private static void assertPositive(double[] values, int length) {
    assertThat(values).hasSize(length);
    assertThat(Vectors.min(values)).isPositive();
    assertThat(Vectors.sum(values)).isFinite();
  }

  @ParameterizedTest
  @MethodSource("detectors")
  void everyChannelHasNoiseAndAResponseBelowOne(Case one) {
    double[] hz = one.hz();
    assertThat(one.detector().channels()).isNotEmpty().doesNotHaveDuplicates();
    for (String name : one.detector().channels()) {
      Channel channel = one.detector().channel(name, hz);
      assertPositive(channel.noise(), hz.length);
      assertPositive(channel.response(), hz.length);
      assertThat(Vectors.max(channel.response())).isLessThan(1);
    }
  }

  @ParameterizedTest
  @MethodSource("detectors")
  void itsNoiseHasOnePartForEachParameter(Case one) {
    double[] hz = one.hz();
    List<Parameter> parameters = one.detector().noiseParameters();
    assertThat(parameters).allSatisfy(parameter -> assertThat(parameter.fallback()).hasValue(1));
    Stream.concat(
            one.detector().channels().stream().map(name -> one.detector().channel(name, hz)),
            one.detector().network().channels(hz).stream())
        .forEach(
            channel -> {
              assertThat(channel.noiseParts()).hasSize(Math.max(1, parameters.size()));
              channel.noiseParts().forEach(part -> assertPositive(part, hz.length));
              assertClose(
                  channel.noise(),
                  Vectors.of(
                      hz.length,
                      i -> channel.noiseParts().stream().mapToDouble(part -> part[i]).sum()),
                  1e-15);
            });
  }

  @ParameterizedTest
  @MethodSource("detectors")
  void crossResponsesAreSymmetricAndObeyCauchySchwarz(Case one) {
    double[] hz = one.hz();
    Network network = one.detector().network();
    List<Channel> channels = network.channels(hz);
    assertThat(channels).hasSizeGreaterThan(1);
    for (int a = 0; a < channels.size(); a++) {
      for (int b = 0; b < a; b++) {
        double[] cross = network.response(a, b, hz);
        assertThat(network.response(b, a, hz)).containsExactly(cross, within(1e-14));
        for (int i = 0; i < hz.length; i++) {
          assertThat(Math.abs(cross[i]))
              .isLessThanOrEqualTo(
                  (1 + 1e-6)
                      * Math.min(
                          network.overlapUnit(),
                          Math.sqrt(
                              channels.get(a).response()[i] * channels.get(b).response()[i])));
        }
      }
    }
  }

  /** An interferometer much shorter than the wave has R = (2/5) sin² of its opening angle. */
  @ParameterizedTest
  @MethodSource("detectors")
  void longWavesSeeOnlyTheOpeningAngle(Case one) {
    double[] lowest = {one.band().lowHz()};
    double expected =
        one.example().power()
            * 0.4
            * Math.pow(Math.sin(Math.toRadians(one.example().openingDegrees())), 2);
    assertClose(
        one.detector().channel(one.detector().channels().get(0), lowest).response()[0],
        expected,
        1e-5);
    one.detector()
        .network()
        .channels(lowest)
        .forEach(channel -> assertClose(channel.response()[0], expected, 1e-5));
  }

  /** The integral behind an SNR, on the grid that it asks for and on one three times finer. */
  @ParameterizedTest
  @MethodSource("detectors")
  void itsBreaksAndItsSmoothSpanResolveItsResponse(Case one) {
    Detector detector = one.detector();
    double span = detector.smoothOverHz();
    Band band = one.band().intersection(new Band(0, 40 * span));
    double[] integrals =
        Vectors.map(
            new double[] {1, 3},
            fineness -> {
              FrequencyGrid grid =
                  FrequencyGrid.over(band, 0.5 / fineness, span / fineness, detector.breaksHz());
              Network network = detector.network();
              Network.Baseline pair = network.baselines().get(0);
              double[] cross = network.response(pair.first(), pair.second(), grid.hz());
              double[] noise = network.channels(grid.hz()).get(0).noise();
              return ArrayMath.dot(
                  grid.widthHz(), Vectors.of(noise.length, i -> Math.pow(cross[i] / noise[i], 2)));
            });
    assertThat(integrals[1]).isPositive();
    assertClose(integrals[0], integrals[1], 1e-5);
  }

  @Test
  void theDeclaredKeysAreThoseThatAreRead() {
    Set<String> read = new TreeSet<>();
    detectors()
        .forEach(
            one ->
                ((Map<?, ?>)
                        ((Map<?, ?>) one.run().settings().values().get("data")).get("detector"))
                    .keySet()
                    .forEach(key -> read.add(key.toString())));
    Session linked =
        Runs.file(
            Runs.CROSS,
            "data.estimator=covariance",
            "data.detector={name: lisa, arm_lengths: [2e9, 3e9, 4e9], start_longitude: 1}");
    ((Map<?, ?>) ((Map<?, ?>) linked.settings().values().get("data")).get("detector"))
        .keySet()
        .forEach(key -> read.add(key.toString()));
    read.remove("name");
    assertThat(read).containsExactlyInAnyOrderElementsOf(Detectors.KEYS);
  }

  private static Session run(String name, Example example) {
    // Only a cross-spectrum takes a network, and it has no noise parameters to rename.
    return Runs.file(
        example.keys().contains("noise_suffix") ? Runs.SIMULATED : Runs.CROSS,
        "data.segment_width=9.4e-5",
        "data.detector={name: %s, %s}".formatted(name, example.keys()),
        "data.band=" + example.band());
  }
}
