package org.relicmc.inference.likelihood;

import java.util.List;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.ArrayMath;

/**
 * ln L = −½ Σ n [ln v + (s + (m − μ)²)/v − 1], its score and its Fisher matrix, summed datum by
 * datum. The −1 keeps the sum small. For one thread.
 */
public final class GaussianLikelihood implements Curvature {
  private final GaussianModel.Evaluator model;
  private final GaussianData data;
  private final double[] gain;
  private final double[] shape;
  private final double[] variance;
  private final double[] misfit;
  private final double[] logVariance;
  private double[][] meanSlope = new double[0][];
  private double[][] varianceSlope = new double[0][];

  public GaussianLikelihood(GaussianModel model, GaussianData data) {
    this.model = model.evaluator();
    this.data = data;
    this.gain = model.gain();
    this.shape = new double[data.size()];
    this.variance = new double[data.size()];
    this.misfit = new double[data.size()];
    this.logVariance = new double[data.size()];
  }

  @Override
  public double at(double[] values) {
    computeMisfit(values);
    ArrayMath.log(variance, logVariance);
    double[] count = data.count();
    double sum = 0;
    for (int i = 0; i < misfit.length; i++) {
      sum += count[i] * (logVariance[i] + misfit[i]);
    }
    return -0.5 * sum;
  }

  double[] misfit(double[] values) {
    computeMisfit(values);
    return misfit.clone();
  }

  private void computeMisfit(double[] values) {
    model.evaluate(values, shape, variance);
    double[] mean = data.mean();
    double[] scatter = data.scatter();
    for (int i = 0; i < misfit.length; i++) {
      double residual = mean[i] - gain[i] * shape[i];
      misfit[i] = (scatter[i] + residual * residual) / variance[i] - 1;
    }
  }

  /** F = Σ n [∂μ ∂μ / v + ½ ∂v ∂v / v²]. */
  @Override
  public void addDerivatives(
      List<FreeParameter> free, double[] values, double[] score, double[][] fisher) {
    computeMisfit(values);
    int size = data.size();
    if (meanSlope.length != free.size()) {
      meanSlope = new double[free.size()][size];
      varianceSlope = new double[free.size()][size];
    }
    // Every factor carries √n, so that a product of two counts each datum n times.
    double[] meanScale = new double[size];
    double[] varianceScale = new double[size];
    double[] pull = new double[size];
    double[] excess = new double[size];
    for (int i = 0; i < size; i++) {
      double root = Math.sqrt(data.count()[i]);
      meanScale[i] = root / Math.sqrt(variance[i]);
      varianceScale[i] = root / variance[i];
      pull[i] = (data.mean()[i] - gain[i] * shape[i]) * meanScale[i];
      excess[i] = root * misfit[i];
    }
    for (int a = 0; a < free.size(); a++) {
      double[] ofMean = meanSlope[a];
      double[] ofVariance = varianceSlope[a];
      int index = free.get(a).index();
      model.differentiate(values, index, ofMean, ofVariance);
      double jacobian = free.get(a).jacobian(values[index]);
      for (int i = 0; i < size; i++) {
        ofMean[i] *= jacobian * gain[i] * meanScale[i];
        ofVariance[i] *= jacobian * varianceScale[i];
      }
      score[a] += ArrayMath.dot(ofMean, pull) + 0.5 * ArrayMath.dot(ofVariance, excess);
      for (int b = 0; b <= a; b++) {
        fisher[a][b] +=
            ArrayMath.dot(ofMean, meanSlope[b]) + 0.5 * ArrayMath.dot(ofVariance, varianceSlope[b]);
        fisher[b][a] = fisher[a][b];
      }
    }
  }
}
