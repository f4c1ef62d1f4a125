package org.relicmc.data.pulsararray;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.relicmc.inference.likelihood.GaussianModel;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The variance of each eigenmode of the array in each bin, over the white noise: 1 + perOmega × Ω.
 * Each datum has the index of its bin in {@code hz}, and perOmega = λ S_r / (Ω P).
 */
record ModeModel(Signal signal, double[] hz, int[] bin, double[] perOmega)
    implements GaussianModel {

  /** The data have a mean of 0. */
  @Override
  public double[] gain() {
    return new double[bin.length];
  }

  @Override
  public ModeModel select(int[] rows) {
    int[] bins = Arrays.stream(rows).map(row -> bin[row]).toArray();
    return new ModeModel(signal, hz, bins, Vectors.select(perOmega, rows));
  }

  @Override
  public Evaluator evaluator() {
    Signal.Evaluator spectrum = signal.at(hz);
    double[] ofBins = new double[hz.length];
    return new Layer(spectrum::expect) {

      @Override
      public void evaluate(double[] values, double[] shape, double[] variance) {
        spectrum.omega(values, ofBins);
        spread(1, shape, variance);
      }

      @Override
      public void differentiate(double[] values, int parameter, double[] shape, double[] variance) {
        spectrum.derivative(parameter, ofBins);
        spread(0, shape, variance);
      }

      private void spread(double noise, double[] shape, double[] variance) {
        for (int i = 0; i < shape.length; i++) {
          shape[i] = ofBins[bin[i]];
          variance[i] = noise + perOmega[i] * shape[i];
        }
      }
    };
  }

  /** The inverse variance of each bin's Ω. */
  double[] information(double[] variance) {
    return summed(i -> Math.pow(perOmega[i] / variance[i], 2));
  }

  /** The sum over each bin's modes. */
  double[] summed(IntToDoubleFunction ofDatum) {
    double[] sums = new double[hz.length];
    for (int i = 0; i < bin.length; i++) {
      sums[bin[i]] += ofDatum.applyAsDouble(i);
    }
    return sums;
  }
}
