package org.relicmc.inference.likelihood;

import org.relicmc.numerics.Vectors;

/**
 * Sufficient statistics of independent Gaussian data, in units of their noise: how often each datum
 * was seen, its mean, and its mean squared deviation about that, with the count as divisor.
 */
public record GaussianData(double[] count, double[] mean, double[] scatter) {
  /** Data that were all seen equally often. */
  public GaussianData(double count, double[] mean, double[] scatter) {
    this(Vectors.filled(mean.length, count), mean, scatter);
  }

  /** Noise-free data: the sample moments equal the model's. */
  public static GaussianData expected(GaussianModel model, double count, double[] values) {
    double[] gain = model.gain();
    double[] shape = new double[gain.length];
    double[] variance = new double[gain.length];
    model.evaluator().evaluate(values, shape, variance);
    return new GaussianData(count, Vectors.of(gain.length, i -> gain[i] * shape[i]), variance);
  }

  public int size() {
    return mean.length;
  }
}
