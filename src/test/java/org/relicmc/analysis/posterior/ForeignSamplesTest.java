package org.relicmc.analysis.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/** The diagnostics of samples that are ragged, weighted, discrete or faulty. */
class ForeignSamplesTest {
  private static List<SampleSet.Column> columns(double[]... values) {
    return IntStream.range(0, values.length)
        .mapToObj(
            c -> new SampleSet.Column(Variable.unbounded("p" + c, "p", false), values[c], false))
        .toList();
  }

  private static Summary summary(double[] values, int... lengths) {
    return Summary.of(
        SampleSet.ofChains(columns(values), Weights.EQUAL, lengths, 1, 1), 400, Workers.ONE);
  }

  @Test
  void aShortChainHidesNoRowOfALongOne() {
    double[] values = Closeness.normals(1, 12_400);
    Arrays.setAll(values, i -> values[i] + (i < 2000 ? 8 : 0));
    Summary summary = summary(values, 4000, 4000, 4000, 400);
    assertThat(summary.entries().get(0).diagnosis().rhat()).isGreaterThan(1.2);
    assertThat(Vectors.mean(summary.samples().draws(values).values()))
        .isEqualTo(Vectors.mean(values));
  }

  /**
   * τ = (1 + ρ)/(1 − ρ) = 3. Its estimate is good to 3%, so 15% fails for under one seed in
   * 100,000.
   */
  @Test
  void raggedChainsHaveTheEffectiveSizeOfAllTheirRows() {
    double[] values = Closeness.normals(2, 60_044);
    Arrays.setAll(values, i -> values[i] + (i == 0 ? 0 : 0.5 * values[i - 1]));
    Summary summary = summary(values, 35_001, 20_000, 5000, 42, 1);
    Diagnosis found = summary.entries().get(0).diagnosis();
    assertClose(found.essBulk(), values.length / 3.0, 0.15);
    assertClose(found.tau(), 3, 0.15);
    assertThat(summary.shortfalls()).isEmpty();
    assertThat(summary.samples().ofOneLength().draws(values).values())
        .hasSize(40_000)
        .startsWith(values[15_001])
        .endsWith(values[55_000]);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 2, -2})
  void aDiscreteColumnConverges(double threshold) {
    assertThat(
            summary(Vectors.map(Closeness.normals(3, 8000), z -> z > threshold ? 1 : 0), 4000, 4000)
                .shortfalls())
        .isEmpty();
  }

  @Test
  void weightedDrawsHaveKishsSizeAndNoRhat() {
    double[] sorted = Vectors.linear(-5, 5, 1001);
    double[] weights = Vectors.map(sorted, x -> Math.exp(-x * x / 2));
    Summary summary =
        Summary.of(SampleSet.ofDraws(columns(sorted), new Weights(weights)), 400, Workers.ONE);
    // (∫w)²/∫w² is 2√π, and a step is 0.01.
    assertClose(summary.ess(), 200 * Math.sqrt(Math.PI), 1e-5);
    assertThat(summary.entries().get(0).diagnosis().rhat()).isNaN();
    assertThat(summary.shortfalls()).singleElement().asString().contains("354");
    double[] twice = Vectors.of(1000, i -> i % 500);
    assertClose(
        Summary.of(SampleSet.ofDraws(columns(twice), Weights.EQUAL), 400, Workers.ONE).ess(),
        500,
        1e-9);
  }

  private static ChainFaults faults(double[]... values) {
    return ChainFaults.of(
        SampleSet.ofChains(columns(values), Weights.EQUAL, new int[] {1600, 1600}, 8, 1));
  }

  @Test
  void stuckWalkersAndSubspacesAreNamed() {
    double[] a = Closeness.normals(4, 3200);
    double[] b = Closeness.normals(5, 3200);
    assertThat(faults(a, b))
        .isEqualTo(
            new ChainFaults(
                List.of(), List.of(), false, false, Optional.empty(), Optional.empty()));
    assertThat(faults(Vectors.of(3200, i -> i > 1600 && i % 8 == 3 ? 0.5 : a[i])).stuck())
        .containsExactly(new ChainFaults.Stuck(1, 3, ""));
    assertThat(faults(a, Vectors.of(3200, i -> b[i] + (i < 1600 && i % 8 == 5 ? 30 : 0))).stuck())
        .containsExactly(new ChainFaults.Stuck(0, 5, "p1"));
    assertThat(
            faults(
                a, b, Closeness.normals(6, 3200), Vectors.of(3200, i -> 1e-9 * (a[i] - 2 * b[i]))))
        .isEqualTo(
            new ChainFaults(
                List.of(),
                List.of("p0", "p1", "p3"),
                true,
                true,
                Optional.empty(),
                Optional.empty()));
  }

  private static ChainFaults faultsOfOneChain(double[] values, int walkers) {
    return ChainFaults.of(
        SampleSet.ofChains(columns(values), Weights.EQUAL, new int[] {values.length}, walkers, 1));
  }

  /** Each path of 2,000 unit normals starts 50 away, and comes in by one at each step. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 12})
  void anApproachIsMeasuredEvenInPathsJoinedEndToEnd(int paths) {
    double[] noise = Closeness.normals(7, 2000 * paths);
    Approach found =
        faultsOfOneChain(Vectors.of(noise.length, i -> noise[i] + Math.max(0, 50 - i % 2000)), 1)
            .approach()
            .orElseThrow();
    // The sum of k² to 50 is 42,925, and that of k is 1,275. The noise moves each sd by under 2%.
    assertClose(found.sd(), Math.sqrt(1 + 42_925 / 2000.0 - Math.pow(1275 / 2000.0, 2)), 0.08);
    assertClose(found.settledSd(), 1, 0.08);
    assertThat(found.steps()).isBetween(45, 55);
    assertThat(found.restarts()).isEqualTo(paths - 1);
  }

  /** The first draw is twice any in the second half for about one seed in 4,000. */
  @Test
  void aHeavyTailIsNoApproach() {
    double[] z = Closeness.normals(8, 8000);
    assertThat(faultsOfOneChain(Vectors.of(4000, i -> z[i] / z[4000 + i]), 1).approach()).isEmpty();
  }

  /** Like walkers pass for all but one seed in 50,000: 1e-7 for each period that is tried. */
  @ParameterizedTest
  @ValueSource(ints = {1, 12})
  void hotterWalkersAreFoundWhetherOrNotTheirNumberIsStated(int stated) {
    double[] z = Closeness.normals(9, 12_000);
    assertThat(faultsOfOneChain(z, stated).unlike()).isEmpty();
    UnlikeWalkers found =
        faultsOfOneChain(Vectors.of(z.length, i -> z[i] * (i % 12 == 5 ? 2 : 1)), stated)
            .unlike()
            .orElseThrow();
    assertThat(List.of(found.walkers(), found.widest())).containsExactly(12, 5);
    assertClose(found.ratio(), 2, 0.25);
  }
}
