package org.relicmc.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;

class TriangleTest {

  /** c/(2πL) for arms of 2.5 Gm. */
  private static final double TRANSFER_HZ = 0.0190853806;

  private static Session run(String detector) {
    return Runs.file("data.detector=" + detector, "data.band=[1e-3, 1.1e-3]");
  }

  private static Detector detector(String detector) {
    return Runs.detector(run(detector).experiment());
  }

  /**
   * Three Michelsons have the noise N each, and N' between any two. A and E have N − N', and T has
   * N + 2N'.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.9, 2.5, 7.7})
  void theNoiseOfAeAndTIsThatOfRotatedMichelsons(double x) {
    double cos = Math.cos(x);
    double[] each = {4, 8 * (1 + cos * cos)};
    double[] shared = {-2 * cos, -8 * cos};
    Map.of(
            TriangleChannel.MICHELSON,
            0,
            TriangleChannel.A,
            -1,
            TriangleChannel.E,
            -1,
            TriangleChannel.T,
            2)
        .forEach(
            (channel, times) ->
                assertClose(
                    new double[] {channel.positionFactor(x), channel.accelerationFactor(x)},
                    Vectors.of(2, k -> each[k] + times * shared[k]),
                    1e-7));
  }

  /**
   * Six links each add position noise, and six test masses enter with the difference of two delays.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.9, 2.5, 7.7})
  void theNoiseOfTheSagnacsFollowsFromTheirDelays(double x) {
    Complex z = new Complex(0, x).exp();
    double corner = Math.pow(Complex.ONE.subtract(z.pow(3)).abs(), 2);
    double side = Math.pow(z.subtract(z.pow(2)).abs(), 2);
    double mean = Math.pow(Complex.ONE.add(z).add(z.pow(2)).abs() / 3, 2);
    assertThat(TriangleChannel.SAGNAC.positionFactor(x)).isEqualTo(6);
    assertClose(TriangleChannel.SAGNAC.accelerationFactor(x), 2 * corner + 4 * side, 1e-12);
    assertClose(TriangleChannel.SYMMETRIZED_SAGNAC.positionFactor(x), 6 * mean, 1e-12);
    assertClose(TriangleChannel.SYMMETRIZED_SAGNAC.accelerationFactor(x), 6 * mean * side, 1e-12);
  }

  /**
   * The published levels, each at a frequency where the factors that shape it are round numbers.
   */
  @ParameterizedTest
  @CsvSource({
    "lisa, 2.5e9, 4e-4, 1.40850e-19, 1.8000113e-29",
    "lisa, 2.5e9, 8e-3, 2.2587891e-22, 1.8045e-29",
    "taiji, 3e9, 2e-3, 1.28e-22, 9.3965625e-30",
    "tianqin, 1.7320508e8, 1e-4, 1e-24, 2e-30",
    "'{name: tianqin, arm_length: 1 Gm}', 1e9, 1e-3, 1e-24, 1.1e-30",
    "'{name: custom, arm_length: 1 Gm, position_noise: 2e-12, acceleration_noise: 5e-15}', 1e9,"
        + " 0.03, 4e-24, 2.5e-29",
    "lisa-5gm, 5e9, 0.01, 4.84e-22, 3.6e-29"
  })
  void aMichelsonsNoiseIsItsMissionsOverTheLightPath(
      String name, double arm, double hz, double position, double acceleration) {
    List<double[]> parts = detector(name).channel("michelson", new double[] {hz}).noiseParts();
    double cos = Math.cos(2 * Math.PI * hz * arm / 299_792_458);
    assertClose(parts.get(0)[0], position / (arm * arm), 1e-6);
    assertClose(
        parts.get(1)[0],
        2 * (1 + cos * cos) * acceleration / (arm * arm) / Math.pow(2 * Math.PI * hz, 4),
        1e-6);
  }

  @Test
  void theTableIsExactOnARowAndSmoothBesideIt() {
    for (ResponseTable column : ResponseTable.values()) {
      assertClose(column.at(1.625), (column.at(1.625 - 1e-5) + column.at(1.625 + 1e-5)) / 2, 1e-8);
    }
  }

  @Test
  void eachPairHasAnOverlapOfOneForLongWaves() {
    Map<String, Network> networks = detector("lisa").otherNetworks();
    double[] hz = {1e-7, TRANSFER_HZ * (1 + 1e-7)};
    assertThat(networks)
        .containsOnlyKeys(
            "one_triangle_computed",
            "one_triangle_published",
            "two_triangles_computed",
            "two_triangles_published");
    assertClose(
        networks.get("one_triangle_computed").overlap(0, 1, hz),
        new double[] {-1, -0.106131 / 0.15},
        1e-5);
    assertClose(
        networks.get("two_triangles_computed").overlap(0, 1, hz),
        new double[] {1, 0.196626 / 0.3},
        1e-5);
    assertThat(networks.get("two_triangles_published").overlap(0, 1, hz))
        .containsExactly(new double[] {1, 0.436}, within(1e-3));
    assertClose(networks.get("one_triangle_published").overlap(0, 1, hz)[0], 1, 1e-9);
    assertThat(networks.get("one_triangle_computed").pair(hz).twins()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "one-triangle, computed",
    "one-triangle, published",
    "two-triangles, computed",
    "two-triangles, published"
  })
  void theKeysChooseThePairAndOnlyASharedArmIsWarnedOf(String pair, String overlap) {
    String keys = "{name: lisa, pair: %s, overlap: %s}".formatted(pair, overlap);
    double[] hz = {0.01, 0.05};
    assertThat(detector(keys).network().response(0, 1, hz))
        .isEqualTo(
            detector("lisa")
                .otherNetworks()
                .get(pair.replace('-', '_') + "_" + overlap)
                .response(0, 1, hz));
    assertThat(run(keys).warnings().stream().anyMatch(warning -> warning.contains("share an arm")))
        .isEqualTo(pair.equals("one-triangle"));
  }

  @Test
  void itsScalesAreMultiplesOfTheTransferFrequency() {
    Detector lisa = detector("lisa");
    assertClose(lisa.breaksHz(), new double[] {TRANSFER_HZ, 3.3 * TRANSFER_HZ}, 1e-8);
    assertClose(lisa.knownBand().highHz(), 6000 * TRANSFER_HZ, 1e-8);
    assertThat(lisa.smoothOverHz()).isBetween(0.1 * TRANSFER_HZ, TRANSFER_HZ);
    assertThat(lisa.independentChannels()).containsExactlyInAnyOrder("A", "E", "T");
    assertThat(lisa.channels())
        .containsExactly("michelson", "sagnac", "symmetrized-sagnac", "A", "E", "T");
  }

  @Test
  void thePublishedOverlapIsWarnedOfBeyondThePapersBand() {
    Detector published = detector("{name: lisa, overlap: published}");
    assertThat(published.caveats(new Band(1e-4, 105 * TRANSFER_HZ))).isEmpty();
    assertThat(published.caveats(new Band(1e-4, 120 * TRANSFER_HZ)))
        .singleElement()
        .asString()
        .contains("2.1 Hz");
    assertThat(detector("lisa").caveats(new Band(1e-4, 120 * TRANSFER_HZ))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1e-11, 3e-15, false", "1e-22, 3e-15, true", "1e-11, 9e-30, true"})
  void levelsThatLookLikePowersAreWarnedOf(double position, double acceleration, boolean warned) {
    Session run =
        run(
            "{name: custom, arm_length: 1 Gm, position_noise: %s, acceleration_noise: %s}"
                .formatted(position, acceleration));
    assertThat(run.warnings().stream().anyMatch(warning -> warning.contains("power")))
        .isEqualTo(warned);
  }

  @Test
  void aCurveGivesOneChannelWithNoParametersWithinItsOwnBand(@TempDir Path folder) {
    Path curve = Runs.write(folder, "asd.txt", "1e-4 1e-18\n1e-2 1e-20\n1 1e-19\n");
    Detector amplitude = detector("{name: custom, arm_length: 2.5 Gm, asd: '" + curve + "'}");
    Detector sensitivity =
        detector("{name: custom, arm_length: 2.5 Gm, sensitivity: '" + curve + "'}");
    double[] hz = {1e-3};
    Channel channel = amplitude.channel("michelson", hz);
    assertClose(channel.noise()[0], 1e-38, 1e-12);
    assertClose(
        sensitivity.channel("michelson", hz).noise()[0], 1e-38 * channel.response()[0], 1e-12);
    assertThat(amplitude.channels()).containsExactly("michelson");
    assertThat(amplitude.noiseParameters()).isEmpty();
    assertThat(amplitude.knownBand()).isEqualTo(new Band(1e-4, 1));
    assertThat(amplitude.breaksHz()).contains(1e-2);
  }
}
