package org.relicmc.data.integrated;

import org.relicmc.data.SpectralModel;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianModel;
import org.relicmc.inference.likelihood.GaussianTerm;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.ModelTerms;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.inference.likelihood.SmoothSum;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * The mean and variance of C/T for the integrated estimator, as one datum. With the filter Q = S_h
 * γ/M, the mean is ∫ S_h R12 Q df, and the variance of a period of length T is ∫ Q² M df / (2T).
 *
 * @param meanWeights multiply Ω for a fixed filter, and Ω²/V for one that tracks, V being M in
 *     units of the noise
 * @param varianceWeights multiply V for a fixed filter, and Ω²/V for one that tracks
 */
record FilteredModel(
    SpectralModel spectrum, double[] meanWeights, double[] varianceWeights, boolean tracking)
    implements GaussianModel {

  /** The model for a fixed filter, given as Q √(S_n1 S_n2). */
  static FilteredModel fixed(
      SpectralModel spectrum, double[] widthHz, double periodSeconds, double[] q) {
    double[] mean = Vectors.of(q.length, i -> widthHz[i] * spectrum.cross()[i] * q[i]);
    double[] variance = Vectors.of(q.length, i -> widthHz[i] * q[i] * q[i] / (2 * periodSeconds));
    return new FilteredModel(spectrum, mean, variance, false);
  }

  /** The model for a filter that tracks the parameters. */
  static FilteredModel tracking(
      SpectralModel spectrum, double[] widthHz, double periodSeconds, double overlapUnit) {
    double[] cross = spectrum.cross();
    // The last factor is Q √(S_n1 S_n2) without its Ω/V, which is left to track.
    double[] mean = Vectors.of(cross.length, i -> widthHz[i] * cross[i] * (cross[i] / overlapUnit));
    double[] variance = Vectors.map(mean, w -> w / (2 * overlapUnit * periodSeconds));
    return new FilteredModel(spectrum, mean, variance, true);
  }

  LikelihoodTerm term(GaussianData data, double unit) {
    Residuals residuals =
        new Residuals(this, data, new double[] {1}, false).along(ResidualSeries.Axis.INDEX);
    return new GaussianTerm(residuals, new Sums(this, data), new double[] {unit});
  }

  @Override
  public double[] gain() {
    return new double[] {1};
  }

  @Override
  public GaussianModel select(int[] rows) {
    return this;
  }

  @Override
  public Evaluator evaluator() {
    int n = meanWeights.length;
    Evaluator inner = spectrum.evaluator();
    double[] omega = new double[n];
    double[] power = new double[n];
    double[] first = new double[n];
    double[] second = new double[n];
    return new Layer(inner::expect) {

      @Override
      public void evaluate(double[] values, double[] shape, double[] variance) {
        inner.evaluate(values, omega, power);
        for (int i = 0; tracking && i < n; i++) {
          first[i] = omega[i] * omega[i] / power[i];
        }
        shape[0] = ArrayMath.dot(meanWeights, tracking ? first : omega);
        variance[0] = ArrayMath.dot(varianceWeights, tracking ? first : power);
      }

      @Override
      public void differentiate(double[] values, int parameter, double[] shape, double[] variance) {
        inner.differentiate(values, parameter, first, second);
        for (int i = 0; tracking && i < n; i++) {
          double ratio = omega[i] / power[i];
          first[i] = ratio * (2 * first[i] - ratio * second[i]);
        }
        shape[0] = ArrayMath.dot(meanWeights, first);
        variance[0] = ArrayMath.dot(varianceWeights, tracking ? first : second);
      }
    };
  }

  /**
   * The likelihood of the integrated estimator as two sums over frequency: its mean and variance.
   */
  private record Sums(FilteredModel model, GaussianData data) implements SmoothSum {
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
      double[] ones = Vectors.filled(variance.length, 1);
      return model.tracking() ? new double[][] {inverse, inverse} : new double[][] {ones, variance};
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
      double misfit = (data.scatter()[0] + residual * residual) / sums[1];
      return -0.5 * data.count()[0] * (Math.log(sums[1]) + misfit - 1);
    }
  }
}
