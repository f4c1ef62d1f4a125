package org.relicmc.inference.goodness;

import org.relicmc.inference.likelihood.ResidualSeries;

/**
 * The weighted sum of neighbouring residuals r with weights w.
 *
 * @param low the first one's position
 * @param high the last one's position
 * @param size how many they are
 * @param total Σ w r
 * @param variance Σ w²
 * @param third the third moment of the total
 * @param squares Σ r²
 */
public record Sum(
    double low,
    double high,
    int size,
    double total,
    double variance,
    double third,
    double squares) {
  /** Below this skewness a sum counts as Gaussian. */
  private static final double SYMMETRIC = 1e-4;

  /** The ratio to its mean below which only a true χ² variable is known to be so rare. */
  private static final double LOWEST_RATIO = 0.2;

  /**
   * The sum of a series' residuals from one index to before another, with these weights in place of
   * the series'.
   */
  static Sum of(ResidualSeries series, double[] weights, int from, int to) {
    int size = 0;
    double total = 0;
    double variance = 0;
    double third = 0;
    double squares = 0;
    for (int i = from; i < to; i++) {
      double weight = weights[i];
      if (weight != 0) {
        double residual = series.residuals()[i];
        size++;
        total += weight * residual;
        variance += weight * weight;
        third += weight * weight * weight * series.skewness()[i];
        squares += residual * residual;
      }
    }
    return new Sum(
        series.positions()[from],
        series.positions()[to - 1],
        size,
        total,
        variance,
        third,
        squares);
  }

  /** The sum of these residuals and some that follow them. */
  Sum plus(Sum next) {
    return new Sum(
        low,
        next.high,
        size + next.size,
        total + next.total,
        variance + next.variance,
        third + next.third,
        squares + next.squares);
  }

  /**
   * This sum with its size cut to the degrees of freedom that a fit of so many parameters leaves.
   */
  public Sum fittedBy(int parameters) {
    return new Sum(low, high, size - parameters, total, variance, third, squares);
  }

  /** The geometric mean of the two ends. */
  public double centre() {
    return Math.sqrt(low * high);
  }

  /** The weighted mean misfit, Σ w r / Σ w²: for a power, its fractional excess. */
  public double mean() {
    return total / variance;
  }

  /** The total in units of its σ. */
  public double sigmas() {
    return total / Math.sqrt(variance);
  }

  /**
   * The total as a standard normal variable. It is taken as a shifted χ² variable of the same
   * skewness, which Wilson and Hilferty's cube root makes normal.
   */
  public double normalScore() {
    double skewness = third / variance / Math.sqrt(variance);
    if (!(Math.abs(skewness) > SYMMETRIC)) {
      return sigmas();
    }
    double ratio = 1 + skewness / 2 * sigmas();
    double held = Math.max(LOWEST_RATIO, ratio);
    double root = Math.cbrt(held) * (1 + (ratio - held) / (3 * held));
    return 6 / skewness * (root - 1) + skewness / 6;
  }

  /** The mean of r², which is 1 for a true model. */
  public double scatter() {
    return squares / size;
  }

  /** The scatter of Gaussian residuals as a standard normal variable. */
  public double scatterScore() {
    double spread = 2.0 / (9 * size);
    return (Math.cbrt(scatter()) - 1 + spread) / Math.sqrt(spread);
  }
}
