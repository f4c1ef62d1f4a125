package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;
import static org.relicmc.signal.Spectra.derivative;
import static org.relicmc.signal.Spectra.real;
import static org.relicmc.signal.Spectra.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Vectors;

/** What a spectrum gets that gives only Ω: derivatives, checks and batches. */
class BareSpectrumTest {
  @ParameterizedTest
  @CsvSource({
    "1e-12, 3e-3, 0.5",
    "1e-12, 3e-3, 1e-5",
    "1e-9, 1e-8, 1e-3",
    "1e-20, 25, 3",
    "0, 3e-3, 0.1"
  })
  void aBumpOfAnyWidthHasTheDerivativesOfAGaussian(double a, double peak, double width) {
    double[] z = {-30, -2, -0.7, 0.1, 1, 3};
    double[] hz = Vectors.map(z, one -> peak * Math.exp(one * width));
    double[] values = {a, peak, width};
    Signal bare = signal(new BareSpectrum());
    DoubleUnaryOperator shape = one -> Math.exp(-one * one / 2);
    double[][] exact = {
      Vectors.map(z, shape),
      Vectors.map(z, one -> a * shape.applyAsDouble(one) * one / width / peak),
      Vectors.map(z, one -> a * shape.applyAsDouble(one) * one * one / width)
    };
    for (int p = 0; p < 3; p++) {
      assertClose(
          new double[][] {derivative(bare, values, p, hz)}, new double[][] {exact[p]}, 3e-6);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1e-17, 1", "0, 1e-12", "3e-12, 1e-12", "0, 1e3", "-4, 1", "1e6, 1e4"})
  void aParameterAtZeroNeedsNoScale(double value, double scale) {
    Signal signal = signal(Spectra.of((v, f) -> 1e-12 * Math.exp(v[0] / scale), real("x")));
    assertClose(
        derivative(signal, new double[] {value}, 0, 1)[0],
        1e-12 * Math.exp(value / scale) / scale,
        3e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4, 1e-6})
  void aFaintLineOnABackgroundIsNotSteppedOver(double height) {
    Signal signal =
        signal(
            Spectra.of(
                (v, f) -> 1 + height * Math.exp(-Math.pow((f - v[0]) / 1e-4, 2) / 2), real("x")));
    assertClose(
        derivative(signal, new double[] {5}, 0, 5.0001)[0], height * Math.exp(-0.5) / 1e-4, 1e-5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 2})
  void noDifferenceLeavesTheDomain(double end) {
    Signal declared =
        signal(
            Spectra.of(
                (v, f) -> {
                  assertThat(v[0]).isBetween(1.0, 2.0);
                  return Math.pow(v[0], 3);
                },
                real("x").within(new Parameter.Span(1, 2))));
    Signal undeclared =
        signal(
            Spectra.of((v, f) -> v[0] < 1 || v[0] > 2 ? Double.NaN : Math.pow(v[0], 3), real("x")));
    assertClose(derivative(declared, new double[] {end}, 0, 1)[0], 3 * end * end, 3e-6);
    assertClose(derivative(undeclared, new double[] {end}, 0, 1)[0], 3 * end * end, 3e-6);
  }

  @Test
  void theSlopeIsZeroAtATurningPointAndTheMeanAtAKink() {
    Signal signal =
        signal(
            Spectra.of(
                (v, f) -> f < 2 ? 1 + Math.pow(v[0] - 1, 2) : Math.max(v[0], 3 * v[0] - 2),
                real("x")));
    assertThat(derivative(signal, new double[] {1}, 0, 1)[0]).isCloseTo(0, within(1e-8));
    assertClose(derivative(signal, new double[] {1}, 0, 3)[0], 2, 1e-5);
  }

  @Test
  void aNegativeOrMissingOmegaIsNaNAndIsNamed() {
    Signal signal = signal(Spectra.of((v, f) -> v[0] / f + Math.sqrt(4 - f), real("a")));
    List<String> names = List.of("a");
    assertThat(signal.omega(new double[] {-6}, new double[] {3})[0]).isNaN();
    assertThat(signal.omega(new double[] {1e60}, new double[] {3})).containsExactly(1e50);
    assertThat(signal.omega(new double[] {0}, new double[] {4})).containsExactly(0);
    assertThat(signal.fault(new double[] {0}, names, new double[] {3, 4})).isEmpty();
    assertThat(signal.fault(new double[] {-6}, names, new double[] {3}))
        .contains("the test signal's omega is negative, -1, at f = 3 Hz, for a = -6.00000");
    assertThat(signal.fault(new double[] {1}, names, new double[] {3, 5}).orElseThrow())
        .contains("not finite (NaN) at f = 5 Hz");
    assertThat(signal.fault(new double[] {1}, names, new double[] {0}).orElseThrow())
        .contains("not finite (infinite) at f = 0 Hz");
  }

  @Test
  void aBatchCostsOneCallAndOtherPointsAreStillRight() {
    List<Integer> calls = new ArrayList<>();
    Function<double[], Spectrum.Evaluator> batched =
        hz ->
            (Spectrum.BatchEvaluator)
                (points, out) -> {
                  calls.add(points.size());
                  for (int k = 0; k < points.size(); k++) {
                    out.get(k)[0] = points.get(k)[0] * hz[0];
                  }
                };
    Spectrum plain = Spectra.of((v, f) -> v[0], real("b"));
    Signal.Evaluator evaluator =
        signal(plain, Spectra.of(batched, real("a"))).at(new double[] {10});
    double[] reused = {1, 2};
    evaluator.expect(
        List.of(reused, new double[] {1, 3}, new double[] {5, 3}, new double[] {1, 4}));
    reused[1] = 7;
    double[] out = new double[1];
    for (double[] point : new double[][] {{1, 2}, {5, 3}, reused, {1, 4}}) {
      evaluator.omega(point, out);
      assertThat(out).containsExactly(point[0] + 10 * point[1]);
    }
    evaluator.expect(List.of());
    assertThat(calls).containsExactly(3, 1);
    assertThat(evaluator.batched()).isTrue();
    assertThat(signal(plain).at(new double[1]).batched()).isFalse();
  }
}
