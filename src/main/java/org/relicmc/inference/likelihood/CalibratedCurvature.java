package org.relicmc.inference.likelihood;

import java.util.Arrays;
import java.util.List;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.ArrayMath;

/**
 * The likelihood of {@link CalibratedTerm} with its factor λ as one more parameter, which is set to
 * its best value and marginalised in the Fisher matrix. Integrating over λ would add a term that
 * moves the maximum of noise-free data off the truth. For one thread.
 */
final class CalibratedCurvature implements Curvature {
  private final GaussianModel.Evaluator model;
  private final double[] gain;
  private final double[] data;
  private final double squaredError;
  private final double[] mean;
  private final double[] residual;
  private final double[] unused;

  CalibratedCurvature(Residuals fit, double error) {
    this.model = fit.model().evaluator();
    this.gain = fit.model().gain();
    this.data = fit.data().mean();
    this.squaredError = error * error;
    this.mean = new double[gain.length];
    this.residual = new double[gain.length];
    this.unused = new double[gain.length];
  }

  /** Fills in the means and the residuals, and returns the best λ. */
  double factor(double[] values) {
    model.evaluate(values, mean, unused);
    Arrays.setAll(mean, i -> gain[i] * mean[i]);
    double power = ArrayMath.dot(mean, mean);
    double factor = (1 + squaredError * ArrayMath.dot(mean, data)) / (1 + squaredError * power);
    Arrays.setAll(residual, i -> data[i] - factor * mean[i]);
    return factor;
  }

  @Override
  public double at(double[] values) {
    double factor = factor(values);
    double prior = (factor - 1) * (factor - 1) / squaredError;
    return -0.5 * (ArrayMath.dot(residual, residual) - data.length + prior);
  }

  /**
   * With y the means, F = ∂y·∂y − ε² (y·∂y)(y·∂y)/(1 + ε² y·y). Each ∂y is split along and across
   * y, so that nothing cancels for a loud signal.
   */
  @Override
  public void addDerivatives(
      List<FreeParameter> free, double[] values, double[] score, double[][] fisher) {
    double factor = factor(values);
    double power = ArrayMath.dot(mean, mean);
    double[][] across = new double[free.size()][gain.length];
    double[] along = new double[free.size()];
    for (int a = 0; a < free.size(); a++) {
      double[] slope = across[a];
      int index = free.get(a).index();
      double jacobian = free.get(a).jacobian(values[index]);
      model.differentiate(values, index, slope, unused);
      Arrays.setAll(slope, i -> jacobian * gain[i] * slope[i]);
      double part = power > 0 ? ArrayMath.dot(slope, mean) / power : 0;
      Arrays.setAll(slope, i -> slope[i] - part * mean[i]);
      along[a] = part;
      // At the best λ, y · residual = (λ − 1)/ε².
      score[a] += factor * (ArrayMath.dot(slope, residual) + part * (factor - 1) / squaredError);
      for (int b = 0; b <= a; b++) {
        double parallel = part * along[b] * power / (1 + squaredError * power);
        fisher[a][b] += ArrayMath.dot(slope, across[b]) + parallel;
        fisher[b][a] = fisher[a][b];
      }
    }
  }
}
