package org.relicmc.analysis.forecast;

import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.inference.density.Variable;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * A Gaussian forecast for some variables, in their axis coordinates.
 *
 * @param centre NaN where the forecast has none
 * @param covariance NaN in the rows and columns of variables that it leaves free
 */
public record Forecast(List<Variable> variables, double[] centre, double[][] covariance) {
  /** The share by which a σ may be wrong in a forecast that holds. */
  public static final double WIDTH_TOLERANCE = 0.1;

  /** The same for the centre, in σ. */
  public static final double SHIFT_TOLERANCE = 0.2;

  /** The σ of ln x beyond which x itself scatters over 10% more than σ times its median. */
  public static final double SKEWED = 0.36;

  public static final Forecast NONE = new Forecast(List.of(), new double[0], new double[0][]);

  /** A forecast given in the variables' own units, carried to their axes at its centre. */
  public static Forecast inOwnUnits(
      List<Variable> variables, double[] centre, double[][] covariance) {
    return new Forecast(
        variables,
        Vectors.of(centre.length, a -> variables.get(a).toAxis(centre[a])),
        Matrices.scaled(
            covariance, Vectors.of(centre.length, a -> 1 / variables.get(a).jacobian(centre[a]))));
  }

  /** The same errors, carried to linear axes at the centre. */
  public Forecast linear() {
    double[] values = Vectors.of(centre.length, this::ownCentre);
    return new Forecast(
        variables.stream()
            .map(v -> new Variable(v.name(), v.label(), false, v.minimum(), v.maximum()))
            .toList(),
        values,
        Matrices.scaled(
            covariance, Vectors.of(values.length, a -> variables.get(a).jacobian(values[a]))));
  }

  public double sigma(int index) {
    return Math.sqrt(covariance[index][index]);
  }

  /** A variable's centre, in its own unit. */
  public double ownCentre(int index) {
    return variables.get(index).fromAxis(centre[index]);
  }

  /** Its σ in that unit. Unlike the variance there, this cannot underflow before the value does. */
  public double ownSigma(int index) {
    return sigma(index) * variables.get(index).jacobian(ownCentre(index));
  }

  /** The ends of a variable's 95% interval, in its own unit. */
  public double[] interval(int index) {
    return Vectors.of(
        2,
        end ->
            variables
                .get(index)
                .fromAxis(
                    centre[index] + (2 * end - 1) * FisherResult.RESOLUTION_SIGMAS * sigma(index)));
  }

  public double correlation(int first, int second) {
    int[] pair = {first, second};
    return Matrices.correlation(Matrices.of(2, (j, k) -> covariance[pair[j]][pair[k]]))[0][1];
  }

  /** The place of a variable whose Gaussian can be drawn, or −1. */
  public int drawable(String name) {
    return IntStream.range(0, centre.length)
        .filter(a -> variables.get(a).name().equals(name) && Double.isFinite(centre[a] + sigma(a)))
        .findFirst()
        .orElse(-1);
  }
}
