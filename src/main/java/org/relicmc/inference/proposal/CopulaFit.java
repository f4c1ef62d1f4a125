package org.relicmc.inference.proposal;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * Fits a Gaussian copula: each coordinate keeps its own marginal, and only the correlations that
 * stand out of the noise join them. That suits many parameters which are nearly independent, such
 * as bins that each have a plateau beside a peak. A mixture would need a component for each
 * combination of those.
 */
final class CopulaFit {
  /** The runs of neighbouring points whose means show how much the points are worth. */
  private static final int BATCHES = 16;

  /**
   * A copula is clearly the better fit with under this fraction of one Gaussian's {@link Misfit}.
   */
  static final double CLEARLY = 0.7;

  /** The gain in the mean of ln density for which the marginals are worth a map. */
  private static final double LEAST_GAIN = 0.05;

  private CopulaFit() {}

  /**
   * The copula of some samples; empty if their marginals are about Gaussian, or if they lie in a
   * subspace.
   */
  static Optional<Mixture> of(WeightedPoints sample, Bounds bounds) {
    double size = independentSize(sample);
    // Noise alone gives each coordinate 1/size.
    if (!(negentropy(sample) > LEAST_GAIN + 1.5 * sample.dimension() / size)) {
      return Optional.empty();
    }
    MarginalMap map = MarginalMap.of(sample, size, bounds);
    return sparseGaussian(sample.under(map), size)
        .map(shape -> Mixture.of(new MixtureFit.Components(List.of(shape), new double[] {1}), map));
  }

  /**
   * About what the marginals gain over Gaussians in the mean of ln density: the sum of skewness²/12
   * + (excess kurtosis)²/48.
   */
  private static double negentropy(WeightedPoints sample) {
    double[] weights = Vectors.normalised(sample.weights());
    double sum = 0;
    for (int a = 0; a < sample.dimension(); a++) {
      double[] column = sample.column(a);
      double mean = ArrayMath.dot(column, weights);
      double[] moments = new double[5];
      for (int i = 0; i < column.length; i++) {
        double term = weights[i];
        for (int power = 1; power < moments.length; power++) {
          term *= column[i] - mean;
          moments[power] += term;
        }
      }
      sum +=
          Math.pow(moments[3] / Math.pow(moments[2], 1.5), 2) / 12
              + Math.pow(moments[4] / (moments[2] * moments[2]) - 3, 2) / 48;
    }
    return sum;
  }

  /**
   * The number of independent points whose batches' means would scatter as much; NaN if a
   * coordinate is constant.
   */
  private static double independentSize(WeightedPoints sample) {
    double scatter = 0;
    double total = Vectors.sum(sample.weights());
    for (int a = 0; a < sample.dimension(); a++) {
      double[] column = sample.column(a);
      double mean = ArrayMath.dot(column, sample.weights()) / total;
      double[] sums = new double[BATCHES];
      double squares = 0;
      for (int i = 0; i < column.length; i++) {
        double weighted = sample.weights()[i] * (column[i] - mean);
        sums[BATCHES * i / column.length] += weighted;
        squares += weighted * (column[i] - mean);
      }
      scatter += ArrayMath.dot(sums, sums) / squares / sample.dimension();
    }
    return Math.min(sample.effectiveSize(), total / scatter);
  }

  /**
   * The Gaussian in which each coordinate depends only on those before it that a regression
   * chooses.
   */
  private static Optional<Ellipsoid> sparseGaussian(WeightedPoints scores, double size) {
    int d = scores.dimension();
    Regression regression = new Regression(scores, d + 1, size);
    double[] centre = new double[d];
    double[][] factor = new double[d][d];
    BitSet earlier = new BitSet();
    for (int a = 0; a < d; earlier.set(a++)) {
      double[] values = scores.column(a);
      Regression.Response response = regression.response(values, earlier, 1);
      int[] terms = regression.choose(response, earlier, 0, 1);
      double[] coefficients = regression.solve(terms, response);
      centre[a] = coefficients[0];
      // Term 0 is the constant, and term t is coordinate t − 1.
      for (int k = 1; k < terms.length; k++) {
        centre[a] += coefficients[k] * centre[terms[k] - 1];
        ArrayMath.addScaled(coefficients[k], factor[terms[k] - 1], factor[a]);
      }
      ArrayMath.addScaled(-1, regression.fitted(terms, coefficients), values);
      // Few points understate a variance.
      factor[a][a] =
          Math.sqrt(
              regression.mean(Vectors.map(values, residual -> residual * residual))
                  * (1 + 2 * terms.length / size));
    }
    return Ellipsoid.of(centre, Matrices.of(d, (a, b) -> ArrayMath.dot(factor[a], factor[b])));
  }
}
