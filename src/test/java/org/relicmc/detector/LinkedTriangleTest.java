package org.relicmc.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.SphereRule;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Sky;
import org.relicmc.support.InputException;
import org.relicmc.support.Unit;

/** A triangle from its links, against closed forms and the values of a separate implementation. */
class LinkedTriangleTest {
  private static final String UNEQUAL = "name: lisa, arm_lengths: [2.47 Gm, 2.5e9, 2.53e9]";
  private static final Arms SCALENE = new Arms(2e9, 2.5e9, 3.3e9);

  private static Detector detector(String estimator, String keys) {
    return Runs.detector(
        Runs.experiment(
            "data={estimator: %s, source: noise-free, duration: 1 yr, band: [1e-3, 2e-3], segment_width: 1e-3, detector: {%s}}"
                .formatted(estimator, keys)));
  }

  /** Matrices in A, E and T, turned back into X, Y and Z. */
  private static Hermitian ofMichelsons(Hermitian orthogonal) {
    ComplexMatrices forward = Tdi.orthogonal(1);
    return orthogonal.under(
        ComplexMatrices.constant(
            Matrices.of(3, (a, b) -> forward.real(b, a)[0]), orthogonal.count()));
  }

  private static Hermitian response(ChannelGroup group, double[] hz) {
    return group.response(hz).under(group.at(hz).ofWaves());
  }

  /** C_XX, Re C_XY, Im C_XY and C_TT. */
  private static double[] entries(Hermitian orthogonal) {
    Hermitian c = ofMichelsons(orthogonal);
    return new double[] {
      c.real(0, 0)[0], c.real(0, 1)[0], -c.imaginary(1, 0)[0], orthogonal.real(2, 2)[0]
    };
  }

  private static double[] numbers(String text) {
    return Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "3e-4, 1.3074e-42 -6.6145e-43 1.2477e-46 1.9685e-46, 2.9282e-7 -1.5162e-7 2.8599e-11"
        + " 4.2176e-11",
    "3e-3, 8.7092e-43 -4.3809e-43 8.2635e-46 5.3096e-45, 2.8807e-3 -1.4917e-3 2.8136e-6 4.1835e-7",
    "3e-2, 1.4406e-39 -1.2962e-41 2.4453e-43 1.4424e-39, 4.8687 -2.4953 4.7073e-2 9.8570e-2"
  })
  void unequalArmsGiveTheKnownCovariance(double hz, String noise, String response) {
    ChannelGroup group = detector("covariance", UNEQUAL + ", noise_by_link: true").group(Tdi.FIRST);
    assertClose(entries(group.at(new double[] {hz}).noise()), numbers(noise), 1e-4);
    assertClose(entries(response(group, new double[] {hz})), numbers(response), 1e-4);
  }

  /** Laser j adds D_ij p_j to link ij, and takes p_j from each link that it receives. */
  @ParameterizedTest
  @EnumSource(Tdi.class)
  void laserNoiseCancels(Tdi tdi) {
    double[] hz = Vectors.logarithmic(1e-4, 1, 40);
    ComplexMatrices lasers = new ComplexMatrices(6, 3, hz.length);
    for (int link = 0; link < 6; link++) {
      double[] delay = Triangle.phases(SCALENE.metres(link), hz);
      Arrays.fill(lasers.real(link, Arms.receiver(link)), -1);
      Arrays.setAll(lasers.real(link, Arms.sender(link)), n -> Math.cos(delay[n]));
      Arrays.setAll(lasers.imaginary(link, Arms.sender(link)), n -> -Math.sin(delay[n]));
    }
    ComplexMatrices map = tdi.michelsons(SCALENE, hz);
    for (int c = 0; c < 3; c++) {
      double[] left = map.times(lasers).gram().real(c, c);
      double[] uncancelled = map.gram().real(c, c);
      assertThat(Vectors.max(Vectors.of(hz.length, n -> left[n] / uncancelled[n])))
          .isLessThan(1e-26);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lisa", "lisa-5gm, noise_by_link: true", "taiji", "tianqin"})
  void equalArmsGiveTheClosedFormsOfTheOrthogonalChannels(String name) {
    Detector linked = detector("covariance", "name: " + name);
    Detector equal = detector("single", "name: " + name.split(",", -1)[0]);
    double perRadian = Triangle.radianHz(equal.tdiArmMetres().orElseThrow());
    double[] x = Vectors.logarithmic(0.02, 30, 25);
    double[] hz = Vectors.times(perRadian, x);
    for (Tdi tdi : Tdi.values()) {
      double[] gain =
          Vectors.map(
              x,
              y ->
                  tdi == Tdi.STRAIN
                      ? 1
                      : Math.pow(
                          4 * y * Math.sin(y) * (tdi == Tdi.FIRST ? 1 : 2 * Math.sin(2 * y)), 2));
      Hermitian noise = linked.group(tdi).at(hz).noise();
      Hermitian response = response(linked.group(tdi), hz);
      for (int c = 0; c < 3; c++) {
        Channel channel = equal.channel(Tdi.ORTHOGONAL.get(c), hz);
        double[] power = channel.noise();
        assertClose(noise.real(c, c), Vectors.of(x.length, n -> gain[n] * power[n]), 1e-9);
        assertClose(
            response.real(c, c), Vectors.of(x.length, n -> gain[n] * channel.response()[n]), 1e-4);
        assertClose(linked.channel(Tdi.ORTHOGONAL.get(c), hz).noise(), power, 1e-9);
      }
      ComplexMatrices lower = noise.cholesky();
      assertClose(Vectors.map(lower.real(2, 2), root -> root * root), noise.real(2, 2), 1e-12);
    }
  }

  /** The direct sum over a far finer grid of directions, at frequencies that are no nodes. */
  @Test
  void interpolationAndQuadratureKeepNearlyAllDigits() {
    LinkResponse response = new LinkResponse(SCALENE, null);
    SphereRule fine = SphereRule.northern(100);
    LinkProducts products = new LinkProducts(SCALENE, fine.directions());
    for (double x : new double[] {1e-3, 0.7, 2, 3.9, 7.7, 30}) {
      double[] hz = {x * Triangle.radianHz(SCALENE.longestMetres())};
      double[][] direct = products.at(x / SCALENE.longestMetres()).parts();
      double[][] interpolated = response.at(hz, 0).parts();
      assertThat(Vectors.of(36, e -> interpolated[e][0]))
          .containsExactly(
              Vectors.of(36, e -> ArrayMath.dot(fine.weights(), direct[e])),
              within(1e-12 * interpolated[0][0]));
    }
  }

  /** The covariance of X and Y at 1 mHz for the Galaxy in each period, over the isotropic R_XX. */
  private static List<double[]> galaxy(String keys, Period... periods) {
    double[] hz = {1e-3};
    ChannelGroup group = detector("covariance", keys).group(Tdi.FIRST);
    IntFunction<Hermitian> turning =
        group.response(hz, Sky.MILKY_WAY, List.of(periods)).orElseThrow();
    double unit = entries(response(group, hz))[0];
    return IntStream.range(0, periods.length)
        .mapToObj(
            p -> Vectors.times(1 / unit, entries(turning.apply(p).under(group.at(hz).ofWaves()))))
        .toList();
  }

  private static Period instant(double years) {
    return new Period(years * Unit.YEAR_SECONDS - 1, years * Unit.YEAR_SECONDS + 1);
  }

  @Test
  void theGalaxyRisesAndFallsOverTheYear() {
    List<double[]> seasons =
        galaxy("name: lisa", instant(0), instant(0.25), instant(0.5), instant(0.75));
    assertThat(seasons.stream().mapToDouble(one -> one[0]).toArray())
        .containsExactly(new double[] {0.260, 1.481, 0.560, 1.667}, within(1e-3));
    // Only the imaginary part tells the centre from the opposite direction.
    assertThat(Arrays.copyOfRange(seasons.get(0), 1, 3))
        .containsExactly(new double[] {-0.15308, -0.00356}, within(3e-5));
    assertClose(
        galaxy("name: lisa, start_longitude: 90 deg", instant(0.25)).get(0), seasons.get(2), 1e-6);
  }

  @Test
  void aPeriodSeesTheMeanOfItsInstants() {
    // A year later, with a gap from 0.25 to 0.35.
    Period gapped =
        new Period(
            Stream.of(1.1, 1.35)
                .map(
                    from ->
                        new Period.Span(
                            from * Unit.YEAR_SECONDS, (from + 0.15) * Unit.YEAR_SECONDS))
                .toList());
    Period[] all =
        IntStream.rangeClosed(0, 200)
            .mapToObj(
                k -> k == 200 ? gapped : instant((k < 100 ? 0.1 : 0.2) + 0.3 * (k + 0.5) / 200))
            .toArray(Period[]::new);
    List<double[]> seen = galaxy(UNEQUAL, all);
    assertThat(seen.get(200))
        .containsExactly(ArrayMath.combine(Vectors.filled(200, 1.0 / 200), seen), within(3e-5));
  }

  @Test
  void anIsotropicSkyNeverChangesInAnyOrbit() {
    double[] hz = {2e-3, 3e-2};
    ChannelGroup group = detector("covariance", UNEQUAL).group(Tdi.FIRST);
    Hermitian turning =
        group.response(hz, Sky.ISOTROPIC, List.of(instant(0.3))).orElseThrow().apply(0);
    assertClose(turning.parts(), group.response(hz).parts(), 1e-11);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          covariance | name: lisa, arm_lengths: [1e9, 1e9, 2.5e9] | they make no triangle
          covariance | name: lisa, arm_lengths: [2.5, 2.5e9, 2.5e9] | they make no triangle
          covariance | name: lisa, arm_lengths: [1e9, 1e9] | expected [L12, L23, L31]
          covariance | name: lisa, arm_lengths: [1e9, -1e9, 1e9] | must be above 0
          covariance | name: lisa, arm_length: 1e9, arm_lengths: [1e9, 1e9, 1e9] | only one of
          covariance | name: lisa, start_longitude: 90 | '90 deg'
          covariance | name: lisa, pair: two-triangles, noise_by_link: true | not a pair or a network
          covariance | name: custom, arm_length: 1e9, asd: runs/data/toy-asd.txt | no noise for each link
          single | name: lisa, arm_lengths: [1e9, 1e9, 1.1e9] | use 'estimator: covariance'
          cross-spectrum | name: lisa, noise_by_link: true | use 'estimator: covariance'
          """)
  void whatCannotBeModelledIsRefused(String estimator, String keys, String cause) {
    assertThatThrownBy(() -> detector(estimator, keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
