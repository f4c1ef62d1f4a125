package org.relicmc.data;

import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/** How data respond to Ω at some frequencies; {@code squared} turns Ω there into terms of SNR². */
public record SnrWeights(double[] hz, UnaryOperator<double[]> squared) {
  /** SNR² = Σ weight × Ω(hz)². */
  public static SnrWeights of(double[] hz, double[] weight) {
    return new SnrWeights(hz, omega -> Vectors.of(hz.length, i -> weight[i] * omega[i] * omega[i]));
  }

  /** The weights for data whose mean carries the signal, each seen {@code count} times. */
  public static SnrWeights ofMeans(
      SpectralModel model, IntToDoubleFunction count, double[] values) {
    double[] gain = model.gain();
    double[] variance = model.variance(values);
    IntToDoubleFunction weight = i -> count.applyAsDouble(i) * gain[i] * gain[i] / variance[i];
    return of(model.hz(), Vectors.of(gain.length, weight));
  }

  /** What each of the estimator's frequencies adds to the SNR² of a signal at some values. */
  public double[] squaredSnr(Signal signal, double[] values) {
    return squared.apply(signal.omega(values, hz));
  }

  /** The weights for independent data at the same frequencies together. */
  public SnrWeights plus(SnrWeights other) {
    return new SnrWeights(hz, omega -> sum(squared.apply(omega), other.squared.apply(omega)));
  }

  private static double[] sum(double[] first, double[] second) {
    return Vectors.of(first.length, i -> first[i] + second[i]);
  }
}
