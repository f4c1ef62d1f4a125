package org.relicmc.data;

import java.util.function.IntToDoubleFunction;
import org.relicmc.numerics.Vectors;

/** How strongly data respond to Ω: SNR² = Σ weight × Ω(hz)². */
public record SnrWeights(double[] hz, double[] weight) {
  /** The contribution of each frequency to SNR². */
  public double[] squaredSnr(double[] omega) {
    return Vectors.of(hz.length, i -> weight[i] * omega[i] * omega[i]);
  }

  /** The reach of data whose mean carries the signal, each seen {@code count} times. */
  public static SnrWeights ofMeans(
      SpectralModel model, IntToDoubleFunction count, double[] values) {
    double[] gain = model.gain();
    double[] variance = model.variance(values);
    return new SnrWeights(
        model.hz(),
        Vectors.of(gain.length, i -> count.applyAsDouble(i) * gain[i] * gain[i] / variance[i]));
  }
}
