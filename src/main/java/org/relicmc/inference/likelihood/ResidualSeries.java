package org.relicmc.inference.likelihood;

import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.relicmc.numerics.Vectors;

/**
 * Standardised residuals along one axis. If the model is true, each has a mean of 0 and a variance
 * of 1, and no two are correlated, within a series or between two.
 *
 * @param name what was measured, such as a channel; empty if the data set has only this series
 * @param positions positive and ascending; they may repeat
 * @param weights how far each residual moves for one unit of a misfit that is smooth along the
 *     axis, such as a fractional excess of power, or an excess of Ω. A residual of weight 0 is left
 *     out
 * @param counts how many independent real amplitudes each is made of: 2N for N complex modes, and
 *     infinity for a Gaussian. Neighbours are averaged until they hold enough to be Gaussian
 * @param skewness the third moment of each residual
 * @param slope for the index of a parameter, the derivative by its value of the model's mean, in
 *     units of each residual. It serves one thread
 */
public record ResidualSeries(
    String name,
    Kind kind,
    Axis axis,
    double[] positions,
    double[] residuals,
    double[] weights,
    double[] counts,
    double[] skewness,
    IntFunction<double[]> slope) {

  /** What the residuals are of. */
  public enum Kind {
    /** A power or a variance, for which a residual over its weight is the fractional excess. */
    POWER,
    /** A mean, such as a cross-power, whose variance the model gives. */
    MEAN,
    /** An estimate whose error is stated with the data. */
    ESTIMATE
  }

  /** What the positions are. */
  public enum Axis {
    /** Frequencies in Hz. */
    FREQUENCY,
    MULTIPOLE,
    /** The numbers of the data, from 1. */
    INDEX
  }

  /**
   * The residuals of mean powers, each of which follows a χ² distribution.
   *
   * @param excess the measured power over the model's, less 1
   * @param counts the degrees of freedom of each: 2N for N complex modes
   * @param logSlope for the index of a parameter, the derivative of ln of the model's power
   */
  public static ResidualSeries ofPowers(
      String name,
      Axis axis,
      double[] positions,
      double[] excess,
      double[] counts,
      IntFunction<double[]> logSlope) {
    double[] weights = Vectors.map(counts, count -> Math.sqrt(count / 2));
    UnaryOperator<double[]> standardised = x -> Vectors.of(x.length, i -> weights[i] * x[i]);
    return new ResidualSeries(
        name,
        Kind.POWER,
        axis,
        positions,
        standardised.apply(excess),
        weights,
        counts,
        Vectors.map(weights, weight -> 2 / weight),
        index -> standardised.apply(logSlope.apply(index)));
  }
}
