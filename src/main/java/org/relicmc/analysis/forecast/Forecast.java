package org.relicmc.analysis.forecast;

import java.util.List;
import java.util.function.UnaryOperator;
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
  /** The fraction by which a σ may be wrong in a forecast that holds. */
  public static final double WIDTH_TOLERANCE = 0.1;

  /** The distance, in σ, by which the centre may be wrong in a forecast that holds. */
  public static final double SHIFT_TOLERANCE = 0.2;

  /** The σ of ln x beyond which x itself scatters over 10% more than σ times its median. */
  public static final double SKEWED = 0.36;

  public static final Forecast NONE = new Forecast(List.of(), new double[0], new double[0][]);

  /** A forecast given in the variables' own units, carried to their axes at its centre. */
  public static Forecast inOwnUnits(
      List<Variable> variables, double[] centre, double[][] covariance) {
    double[] onAxes = Vectors.of(centre.length, a -> variables.get(a).toAxis(centre[a]));
    double[] slopes = Vectors.of(centre.length, a -> 1 / variables.get(a).jacobian(centre[a]));
    return new Forecast(variables, onAxes, Matrices.scaled(covariance, slopes));
  }

  /** This forecast, carried to linear axes at the centre. */
  public Forecast linear() {
    double[] values = Vectors.of(centre.length, this::linearCentre);
    double[] slopes = Vectors.of(values.length, a -> variables.get(a).jacobian(values[a]));
    UnaryOperator<Variable> linear =
        v -> new Variable(v.name(), v.label(), false, v.minimum(), v.maximum());
    return new Forecast(
        variables.stream().map(linear).toList(), values, Matrices.scaled(covariance, slopes));
  }

  public List<String> names() {
    return variables.stream().map(Variable::name).toList();
  }

  public double sigma(int index) {
    return Math.sqrt(covariance[index][index]);
  }

  /** A variable's centre, in its own unit. */
  public double linearCentre(int index) {
    return variables.get(index).fromAxis(centre[index]);
  }

  /** A variable's σ in its unit. Unlike the variance, it cannot underflow before the value. */
  public double linearSigma(int index) {
    return sigma(index) * variables.get(index).jacobian(linearCentre(index));
  }

  /** The ends of a variable's 95% interval, in its own unit. */
  public double[] interval(int index) {
    double half = FisherResult.RESOLUTION_SIGMAS * sigma(index);
    double[] ends = {centre[index] - half, centre[index] + half};
    return Vectors.map(ends, variables.get(index)::fromAxis);
  }

  public double correlation(int first, int second) {
    int[] pair = {first, second};
    return Matrices.correlation(Matrices.of(2, (j, k) -> covariance[pair[j]][pair[k]]))[0][1];
  }

  /** The index of a variable whose Gaussian can be drawn, or −1. */
  public int drawable(String name) {
    int index = names().indexOf(name);
    return index >= 0 && Double.isFinite(centre[index] + sigma(index)) ? index : -1;
  }
}
