package org.relicmc.inference.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.numerics.Vectors;

/** Estimates are held to about five of their standard errors: a false alarm in 1e6 for each. */
class KnownSeriesTest {
  /** The relative error of τ is √(20 τ/N), at most 4.5% here; that of the ESS, at most 9%. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.9, 0.99})
  @Tag("slow")
  void recoversTheAutocorrelationTime(double phi) {
    double tau = (1 + phi) / (1 - phi);
    Draws draws = Textbook.autoregressive(phi, 4, 4, 125_000);
    Diagnosis diagnosis = Diagnosis.of(draws);
    assertThat(diagnosis.tau()).isCloseTo(tau, within(5 * tau * Math.sqrt(20 * tau / 2e6)));
    assertThat(2e6 / diagnosis.essBulk())
        .isCloseTo(tau, within(5 * tau * Math.sqrt(20 * tau / 5e5)));
    assertThat(Autocorrelation.function(draws, 3)[2]).isCloseTo(phi * phi, within(0.005));
  }

  @Test
  void walkersThatCopyEachOtherAddNothing() {
    Draws one = Textbook.autoregressive(0.5, 4, 1, 2000);
    Diagnosis alone = Diagnosis.of(one);
    Diagnosis copies =
        Diagnosis.of(
            new Draws(Vectors.of(32 * one.values().length, i -> one.values()[i / 32]), 4, 32));
    assertThat(copies.essBulk()).isCloseTo(alone.essBulk(), withinPercentage(1));
    assertThat(copies.essTail()).isCloseTo(alone.essTail(), withinPercentage(1));
    assertThat(copies.essMean()).isCloseTo(alone.essMean(), withinPercentage(1e-6));
  }

  @Test
  void rhatSeesAShiftAWidthAndADrift() {
    Draws draws = Textbook.autoregressive(0, 4, 8, 1000);
    double[] x = draws.values();
    assertThat(Diagnosis.of(draws).rhat()).isLessThan(1.002);
    // Split in two, a quarter of the chains shifted by 1 gives √(1 + 3/14) before rank
    // normalisation.
    assertThat(
            Diagnosis.of(draws.with(Vectors.of(x.length, i -> x[i] + (i < 8000 ? 1 : 0)))).rhat())
        .isCloseTo(Math.sqrt(1 + 3.0 / 14), within(0.02));
    assertThat(
            Diagnosis.of(draws.with(Vectors.of(x.length, i -> x[i] * (i < 8000 ? 3 : 1)))).rhat())
        .isGreaterThan(1.05);
    assertThat(Diagnosis.of(draws.with(Vectors.of(x.length, i -> x[i] + i % 8000 / 4000.0))).rhat())
        .isGreaterThan(1.05);
  }

  @Test
  void constantOrNonFiniteDrawsHaveNoDiagnosis() {
    for (double odd : new double[] {1, Double.NaN, Double.POSITIVE_INFINITY}) {
      Diagnosis diagnosis = Diagnosis.of(new Draws(Vectors.of(400, i -> i == 7 ? odd : 1), 2, 1));
      assertThat(new double[] {diagnosis.rhat(), diagnosis.essBulk(), diagnosis.tau()})
          .containsOnly(Double.NaN);
      assertThat(diagnosis.shortfalls(1, 200)).isNotEmpty();
    }
  }

  /**
   * Exact quantiles of a Pareto distribution stand in for draws. The estimate's prior pulls it by
   * (0.5 − k)/31.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.5, 0.9})
  void theTailOfTheWeightsHasItsParetoShape(double k) {
    assertThat(ParetoTail.shape(Vectors.of(10_000, i -> -k * Math.log((i + 0.5) / 10_000))))
        .isCloseTo(k + (0.5 - k) / 31, within(0.015));
    assertThat(ParetoTail.shape(new double[1000])).isNaN();
  }
}
