package org.relicmc.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Networks;
import org.relicmc.api.Session;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

class NetworkTest {
  private static Session sites(String sites) {
    return Networks.file(
        "name: ground, sites: %s, %s".formatted(sites, Networks.TOY), Networks.GROUND_BAND, 1e-10);
  }

  private static LisaTaiji lisaTaiji(String orientation) {
    return (LisaTaiji)
        Networks.of(
            Networks.file(
                "name: lisa-taiji, orientation: " + orientation, Networks.SPACE_BAND, 1e-11));
  }

  @Test
  void groundResponsesAreIntegralsOverTheSky() {
    Ground ground =
        (Ground)
            Networks.of(
                sites(
                    "[H1, K1, I1, E1, E2, {latitude: -34, longitude: 145, azimuth: 10, opening:"
                        + " 75}]"));
    double[] hz = {0.01, 7, 60};
    for (int i = 0; i < ground.sites().size(); i++) {
      for (int j = 0; j <= i; j++) {
        Site first = ground.sites().get(i);
        Site second = ground.sites().get(j);
        assertThat(i == j ? ground.channels(hz).get(i).response() : ground.response(i, j, hz))
            .containsExactly(
                Vectors.map(hz, f -> SkyIntegrator.overTheSky(first, second, f)), within(1e-7));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"p, 1.38533, 0.41752, 0.01146", "m, 0.41076, 0.24851, 0.00713"})
  void lisaWithTaijiHasTheOverlapsOfTheSkyAndOfTheReference(
      String orientation, double atZero, double atOne, double atThree) {
    LisaTaiji network = lisaTaiji(orientation);
    double[] hz = {1e-9, 1e-3, 3e-3};
    double[] squares = new double[hz.length];
    assertThat(network.baselines()).hasSize(4);
    for (Network.Baseline pair : network.baselines()) {
      double[] gamma = network.overlap(pair.first(), pair.second(), hz);
      Site lisa = network.sites().get(pair.first());
      Site taiji = network.sites().get(pair.second());
      assertThat(gamma)
          .containsExactly(
              Vectors.map(hz, f -> SkyIntegrator.overTheSky(lisa, taiji, f) / 0.4), within(1e-9));
      Arrays.setAll(squares, k -> squares[k] + gamma[k] * gamma[k]);
    }
    assertThat(squares).containsExactly(new double[] {atZero, atOne, atThree}, within(1e-5));
    assertThat(network.response(0, 1, hz)).containsExactly(new double[3], within(1e-14));
  }

  @Test
  void theTriangleHasItsClosedFormsAtEveryFrequency() {
    Network triangle =
        Networks.of(
            Networks.file("name: et-triangle, " + Networks.TOY, Networks.GROUND_BAND, 1e-10));
    double[] hz = {3, 900};
    assertThat(triangle.baselines())
        .hasSize(3)
        .allSatisfy(
            pair ->
                assertClose(
                    triangle.response(pair.first(), pair.second(), hz),
                    new double[] {-0.15, -0.15},
                    1e-12));
  }

  /**
   * LALDetectors.h also gives each site by its latitude, its longitude and its arms' azimuths
   * clockwise from north, in radians. A place leaves out the elevation and the arms' tilt.
   */
  @ParameterizedTest
  @CsvSource({
    "V1, 0.76151183984, 0.18333805213, 0.33916285222, 5.05155183261",
    "I1, 0.34231676739, 1.34444215058, 5.80120119264, 4.23039066080",
    "E1, 0.76151183984, 0.18333805213, 0.33916285222, 5.57515060820",
    "E2, 0.76299307990, 0.18405858870, 4.52845115854, 3.48125307555",
    "E3, 0.76270463257, 0.18192996730, 2.43258574281, 1.38538766217"
  })
  void aNamedSiteIsAtItsPlace(
      String name, double latitude, double longitude, double first, double second) {
    Ground ground =
        (Ground)
            Networks.of(
                sites(
                    "[%s, {latitude: %s, longitude: %s, azimuth: %s, opening: %s}]"
                        .formatted(
                            name,
                            Math.toDegrees(latitude),
                            Math.toDegrees(longitude),
                            90 - Math.toDegrees(first),
                            (Math.toDegrees(first - second) + 360) % 360)));
    Site named = ground.sites().get(0);
    Site placed = ground.sites().get(1);
    assertThat(named.metresFrom(placed))
        .isCloseTo(
            Map.of("I1", 440.0, "E2", 59.735, "E3", 59.727).getOrDefault(name, 51.884),
            within(0.1));
    assertThat(placed.firstArm()).containsExactly(named.firstArm(), within(2e-3));
    assertThat(placed.secondArm()).containsExactly(named.secondArm(), within(2e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[H1, CE] | unknown site 'CE'",
        "[H1, L1, H1] | twice",
        "[H1, {latitude: 95, longitude: 0, azimuth: 0}] | from -90 to 90",
        "[H1, {latitude: 45, longitude: 0}] | azimuth",
        "[H1, {latitude: 45, longitude: 0, azimuth: 0, opening: 180}] | between the arms",
        "[H1, {latitude: 45, longitude: 0, azimuth: 0, openning: 60}] | openning",
        "[H1, {name: 'a,b', latitude: 45, longitude: 0, azimuth: 0}] | letters and digits",
        "[H1, {name: signal, latitude: 45, longitude: 0, azimuth: 0}] | letters and digits"
      })
  void aSiteThatCannotBeMeantIsRefused(String sites, String cause) {
    assertThatThrownBy(() -> sites(sites))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void radiansAndNeighboursAreWarnedOf() {
    assertThat(sites("[H1, {latitude: 0.76, longitude: 0.18, azimuth: 1.2}]").warnings())
        .singleElement()
        .asString()
        .contains("radians");
    assertThat(sites("[H1, E1, E2]").warnings())
        .anyMatch(text -> text.contains("E1, E2 each lie within 50 km"));
    assertThat(sites("[H1, {latitude: 40, longitude: 9, azimuth: 0}]").warnings()).isEmpty();
  }
}
