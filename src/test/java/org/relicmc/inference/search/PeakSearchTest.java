package org.relicmc.inference.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

class PeakSearchTest {
  private static ParameterSpace box(int dimension) {
    return new ParameterSpace(
        IntStream.range(0, dimension)
            .mapToObj(a -> new FreeParameter("x" + a, a, new Uniform(-10, 10), false))
            .toList(),
        new double[dimension],
        List.of());
  }

  private static PeakSearch inBox(int dimension, LogLikelihood density) {
    return new PeakSearch(box(dimension), density, new Seed(1));
  }

  @Test
  void aKnownPeakThatTheLikelihoodNoLongerHasIsDropped() {
    LogLikelihood truth = x -> -50 * Math.pow(x[0] + 4, 2);
    LogLikelihood faulty = x -> Math.max(truth.at(x), -50 * Math.pow(x[0] - 4, 2) - 1);
    PeakSearch search = inBox(1, faulty);
    search.climb(new double[] {-5});
    search.climb(new double[] {5});
    List<Peak> both = search.peaks();
    double[] start = {-4};
    assertThat(PeakSearch.extend(both, start, box(1), faulty, new Seed(1)))
        .hasSize(2)
        .isEqualTo(both);
    assertThat(PeakSearch.extend(both, start, box(1), truth, new Seed(1)))
        .containsExactly(both.get(0));
  }

  /** Searches a row of equal peaks. */
  private static SearchResult amongEqualPeaks(double spacing, int climbs) {
    LogLikelihood lattice = x -> 30 * Math.cos(2 * Math.PI * x[0] / spacing);
    return inBox(1, lattice).run(new SearchPlan(64, 0, climbs, peak -> List.of(), 0, 0, 0));
  }

  /** Four rounds have 60 climbs in all for 67 peaks; 64 draws miss one of 7 once in 1,000. */
  @Test
  void aSearchThatIsStillFindingPeaksSaysSo() {
    assertThat(amongEqualPeaks(0.3, 4).unfinished()).isTrue();
    SearchResult finished = amongEqualPeaks(3, 16);
    assertThat(finished.unfinished()).isFalse();
    assertThat(finished.peaks()).hasSize(7);
  }

  @Test
  void aPeakThatAWalkerFindsBringsItsImages() {
    LogLikelihood mirrored =
        x -> -50 * (Math.pow(Math.min(x[0], x[1]) + 4, 2) + Math.pow(Math.max(x[0], x[1]) - 7, 2));
    assertThat(PeakSearch.extend(List.of(), new double[] {-4, 7}, box(2), mirrored, new Seed(1)))
        .extracting(peak -> Math.round(peak.point()[0]))
        .containsExactlyInAnyOrder(-4L, 7L);
  }

  /**
   * The ellipsoid holds χ² < 4 in two dimensions, which is 1 − exp(−2) of the mass; 192 draws
   * measure that to 3%.
   */
  @Test
  void measuresAThinTiltedGaussian() {
    PeakSearch search =
        inBox(
            2,
            x -> -(Math.pow((x[0] + x[1] - 1) / 1e-5, 2) + Math.pow((x[0] - x[1]) / 0.1, 2)) / 2);
    search.climb(new double[] {-7, 3});
    search.climb(new double[] {8, 8});
    assertThat(search.peaks()).hasSize(1);
    Peak peak = search.peaks().get(0);
    assertThat(peak.point()).containsExactly(new double[] {0.5, 0.5}, within(0.005));
    assertThat(peak.shape().logVolume()).isCloseTo(Math.log(1e-6 / 2), within(0.1));
    assertThat(peak.logMass())
        .isCloseTo(Math.log(Math.PI * 1e-6 / 400 * (1 - Math.exp(-2))), within(0.15));
  }

  @Test
  void followsRosenbrocksValleyToItsEnd() {
    PeakSearch search =
        inBox(2, x -> -1e4 * (100 * Math.pow(x[1] - x[0] * x[0], 2) + Math.pow(1 - x[0], 2)));
    search.climb(new double[] {-1.2, 1});
    assertThat(search.peaks().get(0).point()).containsExactly(new double[] {1, 1}, within(0.005));
  }

  /** −|x|/6 falls by a half at 3, though it has no curvature to go by. */
  @Test
  void aShapeReachesToWhereTheDensityHasFallenByAHalf() {
    Ellipsoid rough = Ellipsoid.of(new double[1], new double[][] {{1e-4}}).orElseThrow();
    assertThat(
            LocalShape.atMaximum(new double[1], x -> -Math.abs(x[0]) / 6, rough)
                .orElseThrow()
                .logVolume())
        .isCloseTo(Math.log(3), within(0.1));
  }

  @Test
  void aMaximumOnABoundIsTakenJustInside() {
    PeakSearch search = inBox(1, x -> 50 * x[0]);
    search.climb(new double[] {0});
    assertThat(search.peaks().get(0).point()[0]).isCloseTo(10 - 1.0 / 50, within(0.002));
  }

  /**
   * Each narrow basin covers over 1/1000 of the box, so 32,768 draws miss one less than once in
   * 1e13.
   */
  @Test
  void findsEveryPeakOnceHoweverLowItsBasinLies() {
    double[][] centres = {{-6, -6, 1}, {7, 2, 0.04}, {-3, 8, 0.05}};
    List<Peak> peaks =
        inBox(
                2,
                x ->
                    Vectors.logMeanExp(
                        Vectors.of(
                            3,
                            k ->
                                -(Math.pow(x[0] - centres[k][0], 2)
                                            + Math.pow(x[1] - centres[k][1], 2))
                                        / 2
                                        / Math.pow(centres[k][2], 2)
                                    - 2 * Math.log(centres[k][2]))))
            .run(SearchPlan.blind(2, 1))
            .peaks();
    assertThat(peaks.stream().map(peak -> Math.round(peak.point()[0])))
        .containsExactlyInAnyOrder(-6L, 7L, -3L);
    assertThat(peaks.get(0).logMass() - peaks.get(2).logMass()).isLessThan(0.25);
  }
}
