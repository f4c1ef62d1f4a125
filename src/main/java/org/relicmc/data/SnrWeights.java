package org.relicmc.data;

import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalQuantity;

/**
 * How data respond to Ω, or to another quantity, at some frequencies; {@code squared} turns its
 * values there into terms of SNR².
 */
public record SnrWeights(double[] hz, UnaryOperator<double[]> squared, SignalQuantity quantity) {
  /** The weights of Ω. */
  public SnrWeights(double[] hz, UnaryOperator<double[]> squared) {
    this(hz, squared, SignalQuantity.OMEGA);
  }

  /** SNR² = Σ weight × Ω(hz)². */
  public static SnrWeights of(double[] hz, double[] weight) {
    return new SnrWeights(hz, omega -> Vectors.of(hz.length, i -> weight[i] * omega[i] * omega[i]));
  }

  /** SNR² = Σ weight × Ω², with the mean of Ω over each bin. */
  public static SnrWeights ofBins(BinGrid bins, double[] weight) {
    return new SnrWeights(
        bins.hz(),
        omega -> {
          double[] mean = bins.mean(omega);
          return Vectors.of(mean.length, i -> weight[i] * mean[i] * mean[i]);
        });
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
    return squared.apply(quantity.of(signal).omega(values, hz));
  }

  /** The weights for independent data at the same frequencies together. */
  public SnrWeights plus(SnrWeights other) {
    return new SnrWeights(
        hz, omega -> sum(squared.apply(omega), other.squared.apply(omega)), quantity);
  }

  private static double[] sum(double[] first, double[] second) {
    return Vectors.of(first.length, i -> first[i] + second[i]);
  }
}
