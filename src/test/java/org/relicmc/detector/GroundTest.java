package org.relicmc.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Curve;
import org.relicmc.support.InputException;

class GroundTest {
  private static final Ground PAIR =
      new Ground(
          List.of("H1", "L1"),
          List.of(Site.KNOWN.get("H1"), Site.KNOWN.get("L1")),
          List.of(
              new Curve("h", new double[] {10, 1000}, new double[] {1e-21, 1e-23}),
              new Curve("l", new double[] {5, 500}, new double[] {3e-23, 3e-23})));

  @TempDir Path folder;

  private Session run(String sites, String... curves) {
    List<String> files =
        IntStream.range(0, curves.length)
            .mapToObj(i -> "'" + Runs.write(folder, i + ".txt", curves[i]) + "'")
            .toList();
    return Runs.file(
        "data.detector={name: ground, sites: %s, asd: %s}".formatted(sites, files),
        "data.band=[20, 20.0001]");
  }

  @Test
  void eachSiteHasItsOwnNoiseWhereBothAreKnown() {
    Pair pair = PAIR.network().pair(new double[] {100});
    assertClose(pair.first().noise()[0], 1e-44, 1e-12);
    assertClose(pair.second().noise()[0], 9e-46, 1e-12);
    assertThat(pair.twins()).isFalse();
    assertThat(PAIR.knownBand()).isEqualTo(new Band(10, 500));
    assertThat(PAIR.breaksHz()).containsExactlyInAnyOrder(5, 10, 500, 1000);
    assertThat(PAIR.independentChannels()).isEmpty();
  }

  /** Hanford and Livingston have γ(0) = −0.89, and its first zero near 64 Hz. */
  @Test
  void theOverlapHasItsKnownLandmarks() {
    double[] gamma = PAIR.overlap(0, 1, new double[] {1e-3, 63, 66});
    assertThat(gamma[0]).isCloseTo(-0.89, within(0.005));
    assertThat(gamma[1]).isNegative();
    assertThat(gamma[2]).isPositive();
  }

  /**
   * For parallel detectors stacked along their normal, γ = (5/16) ∫ (1 + 6μ² + μ⁴)/2 cos(aμ) dμ.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 0.5, 0.999, 1.001, 4, 30})
  void stackedDetectorsHaveTheOverlapOfASingleIntegral(double phase) {
    double[] u = {1, 0, 0};
    double[] v = {0, 1, 0};
    double metres = phase * 299_792_458 / (2 * Math.PI);
    double gamma =
        new Site(new double[] {0, 0, 2 * metres}, u, v)
            .overlap(new Site(new double[] {0, 0, metres}, u, v), new double[] {1})[0];
    assertThat(gamma)
        .isCloseTo(
            Closeness.integral(
                mu -> 5 / 32.0 * (1 + 6 * mu * mu + Math.pow(mu, 4)) * Math.cos(phase * mu),
                -1,
                1,
                4000),
            within(1e-10));
  }

  @Test
  void everySiteIsOnTheEarthWithLevelArmsAtItsOpening() {
    assertThat(Site.KNOWN)
        .isNotEmpty()
        .allSatisfy(
            (name, site) -> {
              double radius = Math.sqrt(ArrayMath.dot(site.vertexMetres(), site.vertexMetres()));
              assertThat(radius).isBetween(6.356e6, 6.38e6);
              assertThat(ArrayMath.dot(site.firstArm(), site.secondArm()))
                  .isCloseTo(name.startsWith("E") ? 0.5 : 0, within(1e-4));
              for (double[] arm : List.of(site.firstArm(), site.secondArm())) {
                assertClose(ArrayMath.dot(arm, arm), 1, 1e-7);
                assertThat(ArrayMath.dot(arm, site.vertexMetres()) / radius)
                    .isCloseTo(0, within(0.01));
              }
            });
  }

  @Test
  void curvesAndSitesThatCannotBeMeantAreRefusedOrWarnedOf() {
    String sound = "10 1e-23\n100 1e-23\n";
    assertThatThrownBy(() -> run("[H1]", sound)).hasMessageContaining("two sites");
    assertThatThrownBy(() -> run("[H1, L1, V1]", sound, sound)).hasMessageContaining("found 2");
    assertThatThrownBy(() -> run("[H1, L1]", sound, "10 0\n100 1e-23\n"))
        .hasMessageContaining("positive");
    assertThatThrownBy(() -> run("[H1, L1]", sound, "10 1e-46\n100 1e-46\n"))
        .hasMessageContainingAll("1.txt", "power");
    assertThat(run("[H1, L1]", sound, sound).warnings()).isEmpty();
  }

  @Test
  void aNetworkOfThreeIsNoPair() {
    Curve curve = PAIR.noiseAmplitudes().get(0);
    assertThatThrownBy(
            () ->
                new Ground(
                        List.of("H1", "L1", "V1"),
                        Collections.nCopies(3, PAIR.sites().get(0)),
                        List.of(curve, curve, curve))
                    .pair(new double[] {20}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not 3");
  }
}
