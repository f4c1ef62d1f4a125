package org.relicmc.data.integrated;

import java.util.List;
import java.util.Optional;
import org.relicmc.data.SpectralModel;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianModel;
import org.relicmc.inference.likelihood.GaussianTerm;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.model.Truth;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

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
  static final String NO_FILTER =
      "the integrated estimator needs a signal to build its filter from: give 'injection' or"
          + " 'filter' a value for every parameter, with an amplitude above 0";

  /** The model for a fixed {@link #filter}, or with none for one that tracks the parameters. */
  static FilteredModel of(
      SpectralModel spectrum,
      double[] widthHz,
      double overlapUnit,
      double periodSeconds,
      Optional<double[]> filter) {
    int n = widthHz.length;
    double[] cross = spectrum.cross();
    // Q √(S_n1 S_n2), without its factor Ω/V when that is left to track.
    double[] q = Vectors.map(cross, c -> c / overlapUnit);
    if (filter.isEmpty()) {
      double[] weights = Vectors.of(n, i -> widthHz[i] * cross[i] * q[i]);
      return new FilteredModel(
          spectrum,
          weights,
          Vectors.map(weights, w -> w / (2 * overlapUnit * periodSeconds)),
          true);
    }
    double[] fixed = filter.get();
    return new FilteredModel(
        spectrum,
        Vectors.of(n, i -> widthHz[i] * cross[i] * fixed[i]),
        Vectors.of(n, i -> widthHz[i] * fixed[i] * fixed[i] / (2 * periodSeconds)),
        false);
  }

  /** Q √(S_n1 S_n2) of the filter that is best for a truth, given the moments of its pair. */
  static double[] filter(SpectralModel pair, double overlapUnit, Truth assumed) {
    if (!assumed.knowsSignal()) {
      throw new InputException(NO_FILTER);
    }
    double[] values = assumed.array();
    SpectralModel spectrum = pair.under(assumed.signal());
    double[] omega = spectrum.signal().omega(values, spectrum.hz());
    if (!(Vectors.max(omega) > 1e-100)) {
      throw new InputException(NO_FILTER);
    }
    double[] variance = spectrum.variance(values);
    return Vectors.of(
        omega.length, i -> spectrum.cross()[i] / overlapUnit * omega[i] / variance[i]);
  }

  LikelihoodTerm term(GaussianData data, double unit) {
    return new GaussianTerm(
        new Residuals(this, data, new double[] {1}, false),
        new FilteredSum(this, data),
        new double[] {unit});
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
    return new Evaluator() {
      @Override
      public void expect(List<double[]> points) {
        inner.expect(points);
      }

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
}
