package org.relicmc.inference.density;

import java.util.function.IntToDoubleFunction;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/**
 * A marginal density along a variable's axis coordinate.
 *
 * @param axis evenly spaced coordinates, which end at a bound that the samples come near
 * @param density per unit of the coordinate
 */
public record Density1D(Variable variable, double[] axis, double[] density) {
  private static final int CELLS = 256;

  /** The height, relative to the peak, of a Gaussian at the ends of its 95% interval. */
  private static final double EDGE_OF_INTERVAL = 0.1465;

  /** Estimates the density of values that are not all equal. */
  public static Density1D of(
      Variable variable, double[] values, Weights allWeights, double effectiveSamples) {
    int[] rows = Bins.rowsToUse(values.length);
    double[] x = Vectors.map(Vectors.select(values, rows), variable::toAxis);
    Weights weights = allWeights.select(rows);
    double maximum = variable.axisMaximum();
    Bins bins = Bins.covering(x, weights, variable.axisMinimum(), maximum, CELLS, 0);
    double[][] halves = new double[2][CELLS];
    for (int i = 0; i < x.length; i++) {
      int cell = bins.cell(x[i]);
      if (cell >= 0) {
        halves[2 * i / x.length][cell] += weights.at(i);
      }
    }
    double width = Smoother.ruleOfThumb(x, weights, bins, effectiveSamples, 1);
    double[] cells =
        new Smoother(CELLS, 1, Vectors.filled(CELLS, 1)).estimate(halves, width, 0, x.length);
    double covered = (Vectors.sum(halves[0]) + Vectors.sum(halves[1])) / weights.total(x.length);
    double norm = covered / (Vectors.sum(cells) * bins.width());
    double high = maximum - bins.high() < 1e-6 * bins.width() ? maximum : bins.high();
    IntToDoubleFunction sides = i -> cells[Math.max(0, i - 1)] + cells[Math.min(CELLS - 1, i)];
    double[] density = Vectors.of(CELLS + 1, i -> norm * sides.applyAsDouble(i) / 2);
    return new Density1D(variable, Vectors.linear(bins.low(), high, CELLS + 1), density);
  }

  /** Whether the lower bound cuts into what would be the 95% interval. */
  public boolean reachesMinimum() {
    return axis[0] == variable.axisMinimum()
        && density[0] > EDGE_OF_INTERVAL * Vectors.max(density);
  }

  /** Whether the upper bound cuts into what would be the 95% interval. */
  public boolean reachesMaximum() {
    return axis[CELLS] == variable.axisMaximum()
        && density[CELLS] > EDGE_OF_INTERVAL * Vectors.max(density);
  }

  /** Values in the variable's unit, and the density per that unit. */
  public Table table() {
    double[] values = Vectors.map(axis, variable::fromAxis);
    double[] perUnit = Vectors.of(values.length, i -> density[i] / variable.jacobian(values[i]));
    return new Table().with("value", values).with("density", perUnit);
  }
}
