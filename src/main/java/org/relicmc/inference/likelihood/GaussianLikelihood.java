package org.relicmc.inference.likelihood;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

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
  private @Nullable Slopes slopes;

  public GaussianLikelihood(GaussianModel model, GaussianData data) {
    this.model = model.evaluator();
    this.data = data;
    this.gain = model.gain();
    this.shape = new double[data.size()];
    this.variance = new double[data.size()];
    this.misfit = new double[data.size()];
  }

  @Override
  public void expect(List<double[]> points) {
    model.expect(points);
  }

  @Override
  public double at(double[] values) {
    computeMisfit(values);
    double logs = ArrayMath.dotOfLogs(data.count(), variance, 0, variance.length);
    return -0.5 * (logs + ArrayMath.dot(data.count(), misfit));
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
    Slopes work = slopesAddingScore(free, values, score);
    for (int a = 0; a < free.size(); a++) {
      for (int b = 0; b <= a; b++) {
        double byMean = ArrayMath.dot(work.ofMean[a], work.ofMean[b]);
        fisher[a][b] += byMean + 0.5 * ArrayMath.dot(work.ofVariance[a], work.ofVariance[b]);
        fisher[b][a] = fisher[a][b];
      }
    }
  }

  @Override
  public void addScore(List<FreeParameter> free, double[] values, double[] score) {
    slopesAddingScore(free, values, score);
  }

  private Slopes slopesAddingScore(List<FreeParameter> free, double[] values, double[] score) {
    computeMisfit(values);
    Slopes work =
        slopes != null && slopes.ofMean.length == free.size() ? slopes : new Slopes(free.size());
    slopes = work;
    work.weigh();
    for (int a = 0; a < free.size(); a++) {
      double[] ofMean = work.ofMean[a];
      double[] ofVariance = work.ofVariance[a];
      int index = free.get(a).index();
      model.differentiate(values, index, ofMean, ofVariance);
      work.scale(free.get(a).jacobian(values[index]), ofMean, ofVariance);
      score[a] += ArrayMath.dot(ofMean, work.pull) + 0.5 * ArrayMath.dot(ofVariance, work.excess);
    }
    return work;
  }

  /** The derivatives' arrays. Each carries √n, so that a product of two counts a datum n times. */
  private final class Slopes {
    private final double[] roots = Vectors.map(data.count(), Math::sqrt);
    private final double[] meanScale = new double[roots.length];
    private final double[] varianceScale = new double[roots.length];
    private final double[] pull = new double[roots.length];
    private final double[] excess = new double[roots.length];
    private final double[][] ofMean;
    private final double[][] ofVariance;

    Slopes(int parameters) {
      this.ofMean = new double[parameters][roots.length];
      this.ofVariance = new double[parameters][roots.length];
    }

    void weigh() {
      double[] mean = data.mean();
      for (int i = 0; i < roots.length; i++) {
        meanScale[i] = roots[i] / Math.sqrt(variance[i]);
        varianceScale[i] = roots[i] / variance[i];
        pull[i] = (mean[i] - gain[i] * shape[i]) * meanScale[i];
        excess[i] = roots[i] * misfit[i];
      }
    }

    void scale(double jacobian, double[] meanSlope, double[] varianceSlope) {
      for (int i = 0; i < meanSlope.length; i++) {
        meanSlope[i] *= jacobian * gain[i] * meanScale[i];
        varianceSlope[i] *= jacobian * varianceScale[i];
      }
    }
  }
}
