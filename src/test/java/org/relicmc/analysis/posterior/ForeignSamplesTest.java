package org.relicmc.analysis.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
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
    assertThat(faults(a, b)).isEqualTo(new ChainFaults(List.of(), List.of(), false, false));
    assertThat(faults(Vectors.of(3200, i -> i > 1600 && i % 8 == 3 ? 0.5 : a[i])).stuck())
        .containsExactly(new ChainFaults.Stuck(1, 3, ""));
    assertThat(faults(a, Vectors.of(3200, i -> b[i] + (i < 1600 && i % 8 == 5 ? 30 : 0))).stuck())
        .containsExactly(new ChainFaults.Stuck(0, 5, "p1"));
    assertThat(
            faults(
                a, b, Closeness.normals(6, 3200), Vectors.of(3200, i -> 1e-9 * (a[i] - 2 * b[i]))))
        .isEqualTo(new ChainFaults(List.of(), List.of("p0", "p1", "p3"), true, true));
  }
}
