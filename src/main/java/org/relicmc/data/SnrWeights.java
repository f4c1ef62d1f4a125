package org.relicmc.data;

import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.relicmc.numerics.Vectors;

/**
 * How strongly data respond to Ω.
 *
 * @param hz where they see it
 * @param squared turns Ω there into what each of the estimator's frequencies adds to SNR²
 */
public record SnrWeights(double[] hz, UnaryOperator<double[]> squared) {
  /** SNR² = Σ weight × Ω(hz)². */
  public static SnrWeights of(double[] hz, double[] weight) {
    return new SnrWeights(hz, omega -> Vectors.of(hz.length, i -> weight[i] * omega[i] * omega[i]));
  }

  /** The reach of data whose mean carries the signal, each seen {@code count} times. */
  public static SnrWeights ofMeans(
      SpectralModel model, IntToDoubleFunction count, double[] values) {
    double[] gain = model.gain();
    double[] variance = model.variance(values);
    return of(
        model.hz(),
        Vectors.of(gain.length, i -> count.applyAsDouble(i) * gain[i] * gain[i] / variance[i]));
  }

  /** The reach of independent data at the same frequencies together. */
  public SnrWeights plus(SnrWeights other) {
    return new SnrWeights(
        hz,
        omega -> {
          double[] first = squared.apply(omega);
          double[] second = other.squared.apply(omega);
          return Vectors.of(first.length, i -> first[i] + second[i]);
        });
  }
}
