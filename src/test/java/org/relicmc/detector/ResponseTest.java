package org.relicmc.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.ReferenceData;

class ResponseTest {
  /** Six-digit values from a separate implementation of the sky average. */
  @ParameterizedTest
  @CsvSource({
    "0.01, 0.299990, 1.33328e-5, 3.30663e-12, -0.149995, 0.299988",
    "0.5, 0.275714, 0.0300188, 1.70609e-5, -0.137855, 0.270539",
    "1, 0.212471, 0.0869372, 1.45931e-4, -0.106131, 0.196626",
    "2, 0.0669511, 0.0809486, 1.17137e-5, -0.0294944, 0.0436986",
    "5, 0.0272772, 0.0184617, 0.00664701, -5.54913e-4, -0.00767865",
    "10, 0.00461006, 0.00290339, 1.63023e-4, 0.00209555, 8.36069e-4",
    "100, 4.69435e-5, 6.44742e-5, 5.93351e-5, -1.60437e-5, 3.44572e-7"
  })
  void matchesReferenceValues(
      double x, double michelson, double sagnac, double symmetrized, double one, double two) {
    assertThat(TriangleChannel.MICHELSON.response(x))
        .isCloseTo(michelson, within(1e-5 * michelson));
    assertThat(TriangleChannel.SAGNAC.response(x)).isCloseTo(sagnac, within(1e-5 * sagnac));
    assertThat(TriangleChannel.SYMMETRIZED_SAGNAC.response(x))
        .isCloseTo(symmetrized, within(1e-5 * symmetrized));
    assertThat(Pairing.ONE_TRIANGLE.crossResponse(x)).isCloseTo(one, within(1e-5 * michelson));
    assertThat(Pairing.TWO_TRIANGLES.crossResponse(x)).isCloseTo(two, within(1e-5 * michelson));
  }

  /** Between rows, at a row, and where the table came from the other method. */
  @ParameterizedTest
  @ValueSource(doubles = {0.003, 0.125, 0.77, 3.21, 6.02, 17.5, 63.99, 211.3, 777.7})
  @Tag("slow")
  void tableAgreesWithTheSkyIntegral(double x) {
    for (ResponseTable column : ResponseTable.values()) {
      List<List<Link>> links = Link.of(column);
      double direct = SkyIntegrator.average(links.get(0), links.get(1), x);
      double scale = links.get(0) == links.get(1) ? direct : ResponseTable.MICHELSON.at(x);
      assertThat(column.at(x)).as("%s", column).isCloseTo(direct, within(1e-5 * scale));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1.3, 6.2, 40})
  void nullChannelsMatchTheirCombinations(double x) {
    List<Link> t =
        Link.sum(
            IntStream.range(0, 3).mapToObj(i -> Link.michelson(i, 1, 1 / Math.sqrt(3))).toList());
    List<Link> a =
        Link.sum(
            List.of(Link.michelson(0, 1, Math.sqrt(0.5)), Link.michelson(1, 1, -Math.sqrt(0.5))));
    assertThat(TriangleChannel.T.response(x))
        .isCloseTo(SkyIntegrator.average(t, t, x), withinPercentage(1e-3));
    assertThat(TriangleChannel.A.response(x))
        .isCloseTo(SkyIntegrator.average(a, a, x), withinPercentage(1e-3));
  }

  @Test
  void publishedFitsStayFiniteAndDifferAsDocumented() {
    assertThat(Pairing.TWO_TRIANGLES.publishedOverlap(1)).isCloseTo(0.436, within(5e-4));
    assertThat(Pairing.TWO_TRIANGLES.crossResponse(1) / 0.3).isCloseTo(0.655, within(5e-4));
    for (Pairing pairing : Pairing.values()) {
      assertThat(pairing.publishedOverlap(1e6)).isBetween(0.0, 1e-3);
      assertThat(pairing.publishedOverlap(1 - 1e-9))
          .isCloseTo(pairing.publishedOverlap(1), within(0.01));
      assertThat(pairing.publishedOverlap(3.3 - 1e-9))
          .isCloseTo(pairing.publishedOverlap(3.3), within(0.01));
    }
  }

  /** That table is itself up to 0.103% above 3/20 at small x, where the limit is exact. */
  @Test
  void michelsonMatchesThePublishedTable() throws IOException {
    for (double[] row : ReferenceData.rows("response/R.txt")) {
      assertThat(TriangleChannel.MICHELSON.response(row[0]) / 2)
          .as("x = %s", row[0])
          .isCloseTo(row[1], withinPercentage(0.11));
    }
  }

  @Test
  void hanfordLivingstonOverlapMatchesThePublishedTable() throws IOException {
    for (double[] row : ReferenceData.rows("response/ORF_HL.dat")) {
      assertThat(Site.KNOWN.get("H1").overlap(Site.KNOWN.get("L1"), new double[] {row[0]})[0])
          .isCloseTo(row[1], within(1e-5));
    }
  }

  /** The definition of γ, summed over the sky, for pairs that no published table covers. */
  @ParameterizedTest
  @CsvSource({"H1, L1, 5", "H1, V1, 31", "L1, K1, 60", "V1, K1, 140"})
  void groundOverlapMatchesItsSkyAverage(String first, String second, double hz) {
    Site one = Site.KNOWN.get(first);
    Site two = Site.KNOWN.get(second);
    assertThat(one.overlap(two, new double[] {hz})[0])
        .isCloseTo(2.5 * SkyIntegrator.overTheSky(one, two, hz), within(1e-7));
  }
}
