package org.relicmc.numerics;

/** The total weight, mean and covariance (divisor: the total weight) of weighted points. */
public record Moments(double weight, double[] mean, double[][] covariance) {
  public static Moments of(double[][] points, double[] weights) {
    double total = Vectors.sum(weights);
    double[] roots = Vectors.map(weights, Math::sqrt);
    double[] mean = new double[points[0].length];
    double[][] deviations = new double[mean.length][points.length];
    for (int i = 0; i < mean.length; i++) {
      mean[i] = centre(points, i, weights, total, roots, deviations[i]);
    }
    double[][] covariance = new double[mean.length][mean.length];
    for (int i = 0; i < mean.length; i++) {
      for (int j = 0; j <= i; j++) {
        covariance[i][j] = ArrayMath.dot(deviations[i], deviations[j]) / total;
        covariance[j][i] = covariance[i][j];
      }
    }
    return new Moments(total, mean, covariance);
  }

  /**
   * Returns the mean of one coordinate, and writes the deviations from it times the roots of the
   * weights.
   */
  private static double centre(
      double[][] points, int index, double[] weights, double total, double[] roots, double[] out) {
    for (int n = 0; n < out.length; n++) {
      out[n] = points[n][index];
    }
    double mean = ArrayMath.dot(out, weights) / total;
    for (int n = 0; n < out.length; n++) {
      out[n] = (out[n] - mean) * roots[n];
    }
    return mean;
  }
}
