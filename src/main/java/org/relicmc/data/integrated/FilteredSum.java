package org.relicmc.data.integrated;

import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.ModelTerms;
import org.relicmc.inference.likelihood.SmoothSum;
import org.relicmc.numerics.Vectors;

/** The likelihood of the integrated estimator as two sums over frequency: its mean and variance. */
record FilteredSum(FilteredModel model, GaussianData data) implements SmoothSum {
  @Override
  public double[] abscissa() {
    return model.spectrum().logHz();
  }

  @Override
  public double[][] weights() {
    return new double[][] {model.meanWeights(), model.varianceWeights()};
  }

  @Override
  public double[][] scales(double[] reference) {
    double[] variance = model.spectrum().variance(reference);
    double[] inverse = Vectors.map(variance, v -> 1 / v);
    return model.tracking()
        ? new double[][] {inverse, inverse}
        : new double[][] {Vectors.filled(variance.length, 1), variance};
  }

  @Override
  public Terms terms(int[] rows, double[][] weights) {
    boolean tracking = model.tracking();
    return new ModelTerms(model.spectrum(), rows) {
      @Override
      public void accumulate(int from, int to, double[] sums) {
        double mean = 0;
        double spread = 0;
        for (int j = from; j < to; j++) {
          double term = tracking ? shape[j] * shape[j] / variance[j] : shape[j];
          mean += weights[0][j] * term;
          spread += weights[1][j] * (tracking ? term : variance[j]);
        }
        sums[0] += mean;
        sums[1] += spread;
      }
    };
  }

  @Override
  public double logLikelihood(double[] sums) {
    double residual = data.mean()[0] - sums[0];
    return -0.5
        * data.count()[0]
        * (Math.log(sums[1]) + (data.scatter()[0] + residual * residual) / sums[1] - 1);
  }
}
