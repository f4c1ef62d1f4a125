package org.relicmc.inference.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/** Each diagnostic against the plain formula, on the same draws. */
class DiagnosisTest {
  static Stream<Named<Draws>> cases() {
    Draws plain = Textbook.autoregressive(0.5, 4, 1, 100);
    double[] x = plain.values();
    return Stream.of(
        Named.of("one walker", plain),
        Named.of("independent", Textbook.autoregressive(0, 2, 1, 300)),
        Named.of("antithetic", Textbook.autoregressive(-0.7, 3, 1, 200)),
        Named.of("odd length", Textbook.autoregressive(0.3, 3, 2, 75)),
        Named.of("walkers", Textbook.autoregressive(0.6, 2, 5, 80)),
        Named.of("slow, summed directly", Textbook.autoregressive(0.97, 2, 1, 300)),
        Named.of("slow, by Fourier transform", Textbook.autoregressive(0.97, 2, 1, 620)),
        Named.of(
            "ties",
            Textbook.mapped(Textbook.autoregressive(0.4, 2, 3, 90), v -> Math.floor(4 * v))),
        Named.of("heavy tails, far from zero", Textbook.mapped(plain, v -> 100 + Math.exp(3 * v))),
        Named.of("one chain apart", plain.with(Vectors.of(400, i -> x[i] + (i < 100 ? 2 : 0)))),
        Named.of("one chain wide", plain.with(Vectors.of(400, i -> x[i] * (i < 100 ? 4 : 1)))));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void rhatIsTheWorseOfRankedAndFolded(Draws draws) {
    Draws halves = Textbook.halves(draws);
    double median = Textbook.quantile(draws, 50);
    double bulk = Textbook.rhat(Textbook.normalScores(halves));
    double folded =
        Textbook.rhat(Textbook.normalScores(Textbook.mapped(halves, v -> Math.abs(v - median))));
    // The two draws about the median are equally far from it or not, as it happens to be rounded.
    assertClose(Diagnosis.of(draws).rhat(), Math.max(bulk, folded), 1e-4);
    assertClose(StepMeans.of(draws).rhat(), Textbook.rhat(draws), 1e-12);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theEffectiveSizesAreGeyers(Draws draws) {
    Draws halves = Textbook.halves(draws);
    Diagnosis diagnosis = Diagnosis.of(draws);
    double tail =
        DoubleStream.of(5, 95)
            .map(percent -> Textbook.quantile(draws, percent))
            .map(edge -> Textbook.ess(Textbook.mapped(halves, v -> v <= edge ? 1 : 0)))
            .min()
            .orElseThrow();
    assertClose(diagnosis.essBulk(), Textbook.ess(Textbook.normalScores(halves)), 1e-9);
    assertClose(diagnosis.essMean(), Textbook.ess(halves), 1e-9);
    assertClose(diagnosis.essTail(), tail, 1e-9);
    assertThat(diagnosis.ess()).isEqualTo(Math.min(diagnosis.essBulk(), diagnosis.essTail()));
    assertClose(
        EffectiveSize.errorOfMean(draws),
        Math.sqrt(StatUtils.populationVariance(halves.values()) / Textbook.ess(halves)),
        1e-9);
  }

  @Test
  void oneChainAloneHasAnEffectiveSize() {
    Draws draws = Textbook.autoregressive(0.5, 1, 1, 200);
    assertClose(EffectiveSize.of(StepMeans.of(draws)), Textbook.ess(draws), 1e-12);
  }

  @Test
  void veryShortChainsCountAsIndependentOrNotAtAll() {
    assertClose(EffectiveSize.of(StepMeans.of(Textbook.autoregressive(0.5, 5, 1, 3))), 15, 1e-12);
    assertThat(EffectiveSize.of(StepMeans.of(Textbook.autoregressive(0.5, 5, 1, 2)))).isNaN();
    assertThat(Diagnosis.of(Textbook.autoregressive(0, 4, 1, 3)).rhat()).isNaN();
    assertThat(Diagnosis.of(Textbook.autoregressive(0, 4, 1, 4)).rhat()).isFinite();
  }

  @Test
  void constantDrawsHaveNoErrorAndNoEffectiveSize() {
    Draws constant = new Draws(Vectors.filled(40, 0.5), 2, 2);
    assertThat(EffectiveSize.errorOfMean(constant)).isZero();
    assertThat(EffectiveSize.of(StepMeans.of(constant))).isNaN();
    // Sums of this value are rounded. An R-hat above 1 would keep a flat posterior in its burn-in.
    assertThat(StepMeans.of(new Draws(Vectors.filled(4096, -82_855.4321), 8, 32)).rhat()).isNaN();
  }

  @Test
  void threadsChangeNoDiagnosisAndAMonotonicMapKeepsTheBulk() {
    Draws draws = Textbook.autoregressive(0.2, 2, 32, 1026);
    Draws cubed = Textbook.mapped(draws, v -> v * v * v);
    List<Diagnosis> both = Diagnosis.ofAll(List.of(draws, cubed), new Workers(3));
    assertThat(both.get(0)).isEqualTo(Diagnosis.of(draws));
    assertThat(both.get(1).essBulk()).isEqualTo(both.get(0).essBulk());
    assertThat(both.get(1).essMean()).isNotEqualTo(both.get(0).essMean());
  }

  @Test
  void eachCriterionFailsAloneAtItsLimit() {
    assertThat(new Diagnosis(1.0099, 400, 400, 1, 2).shortfalls(400, 100)).isEmpty();
    assertThat(new Diagnosis(1.01, 400, 400, 1, 2).shortfalls(400, 100))
        .singleElement()
        .asString()
        .contains("R-hat 1.010");
    assertThat(new Diagnosis(1, 399, 400, 1, 2).shortfalls(400, 100))
        .singleElement()
        .asString()
        .contains("bulk", "399", "400");
    assertThat(new Diagnosis(1, 400, 398, 1, 2).shortfalls(400, 100))
        .singleElement()
        .asString()
        .contains("tail", "398", "400");
    assertThat(new Diagnosis(1, 400, 400, 1, 2).shortfalls(400, 99))
        .singleElement()
        .asString()
        .contains("49.5");
    assertThat(new Diagnosis(1, 400, Double.NaN, 1, 2).shortfalls(400, 100)).hasSize(1);
  }
}
