package org.relicmc.data.cmb;

import java.util.function.BiConsumer;
import org.relicmc.inference.likelihood.GaussianModel;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The variance of the B modes of each multipole: C_ℓ = ∫ K_ℓ P_t d ln k + A_lens C_ℓ^lens + N_ℓ. It
 * is in units of the power with A_lens = 1 and no tensors, and the shape is the tensors' part.
 *
 * @param power the signal's P_t
 * @param lensingIndex the index of A_lens among the values
 * @param lensing C_ℓ^lens in µK²
 * @param noise N_ℓ in µK²
 */
record BModeModel(
    Signal power, int lensingIndex, TensorKernel kernel, double[] lensing, double[] noise)
    implements GaussianModel {

  /** The unit of each multipole's power, in µK². */
  double[] unit() {
    return Vectors.of(noise.length, i -> lensing[i] + noise[i]);
  }

  /** The data have a mean of 0. */
  @Override
  public double[] gain() {
    return new double[noise.length];
  }

  @Override
  public BModeModel select(int[] rows) {
    return new BModeModel(
        power,
        lensingIndex,
        kernel.select(rows),
        Vectors.select(lensing, rows),
        Vectors.select(noise, rows));
  }

  /** The tensors' C_ℓ in µK². */
  double[] tensors(double[] values) {
    return kernel.angularPower(power.omega(values, kernel.hz()));
  }

  /** The whole C_ℓ in µK². */
  double[] total(double[] values) {
    double[] variance = variance(values);
    double[] unit = unit();
    return Vectors.of(unit.length, i -> variance[i] * unit[i]);
  }

  @Override
  public Evaluator evaluator() {
    Signal.Evaluator spectrum = power.at(kernel.hz());
    BiConsumer<double[], double[]> project = kernel.evaluator();
    double[] atModes = new double[kernel.hz().length];
    double[] perUnit = Vectors.map(unit(), unit -> 1 / unit);
    return new Layer(spectrum::expect) {
      @Override
      public void evaluate(double[] values, double[] shape, double[] variance) {
        spectrum.omega(values, atModes);
        project.accept(atModes, shape);
        double amplitude = values[lensingIndex];
        for (int i = 0; i < shape.length; i++) {
          shape[i] = Math.max(0, shape[i]) * perUnit[i];
          variance[i] = shape[i] + (amplitude * lensing[i] + noise[i]) * perUnit[i];
        }
      }

      @Override
      public void differentiate(double[] values, int parameter, double[] shape, double[] variance) {
        spectrum.derivative(parameter, atModes);
        project.accept(atModes, shape);
        for (int i = 0; i < shape.length; i++) {
          shape[i] *= perUnit[i];
          variance[i] = shape[i] + (parameter == lensingIndex ? lensing[i] * perUnit[i] : 0);
        }
      }
    };
  }
}
