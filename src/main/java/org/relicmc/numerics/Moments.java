package org.relicmc.numerics;

/** The total weight, mean and covariance (divisor: the total weight) of weighted points. */
public record Moments(double weight, double[] mean, double[][] covariance) {
  public static Moments of(double[][] points, double[] weights) {
    int d = points[0].length;
    double total = Vectors.sum(weights);
    double[] mean = new double[d];
    for (int n = 0; n < points.length; n++) {
      for (int i = 0; i < d; i++) {
        mean[i] += weights[n] * points[n][i];
      }
    }
    for (int i = 0; i < d; i++) {
      mean[i] /= total;
    }
    double[][] covariance = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int n = 0; n < points.length; n++) {
          sum += weights[n] * (points[n][i] - mean[i]) * (points[n][j] - mean[j]);
        }
        covariance[i][j] = sum / total;
        covariance[j][i] = sum / total;
      }
    }
    return new Moments(total, mean, covariance);
  }
}
