package org.relicmc.signal;

import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Vectors;

/**
 * ∂Ω/∂parameter by differences of second order: central, or one-sided at an end of the parameter's
 * domain. The step shrinks from a thousandth of the value until Ω is nearly linear across it, so
 * the parameter's scale need not be known. Richardson's extrapolation from half that step then
 * removes the leading error.
 */
final class NumericalDerivative {
  /** The relative change of Ω, and of its slope, that a step aims at. */
  private static final double CHANGE = 1e-3;

  /** Below this relative change of Ω, rounding would spoil the difference. */
  private static final double LEAST_CHANGE = 1e-8;

  /** Keeps Ω that is about to underflow from deciding the step. */
  private static final double FLOOR = 1e-100;

  private static final int MOST_STEPS = 10;

  private final Spectrum.Evaluator evaluator;
  private final double[] values;
  private final int index;
  private final Parameter parameter;
  private final double[] omega;

  /** Takes the values at which to differentiate, the parameter's index among them, and Ω there. */
  NumericalDerivative(
      Spectrum.Evaluator evaluator,
      double[] values,
      int index,
      Parameter parameter,
      double[] omega) {
    this.evaluator = evaluator;
    this.values = values;
    this.index = index;
    this.parameter = parameter;
    this.omega = omega;
  }

  /**
   * The outcome of one step.
   *
   * @param change the greatest relative change of Ω across it
   * @param nonlinearity the greater of the relative changes of Ω and of its slope
   */
  private record Difference(double step, double[] slope, double change, double nonlinearity) {}

  /** The derivative at each frequency; NaN if there is no Ω on either side. */
  double[] slope() {
    double size = Math.abs(values[index]);
    Difference last = across(CHANGE * (size > 0 ? size : 1));
    if (last.change < LEAST_CHANGE && size > 0 && size < 1) {
      // The value may be far below the parameter's scale, as a rounded zero is.
      last = across(CHANGE);
    }
    for (int k = 0; k < MOST_STEPS && last.nonlinearity > 2 * CHANGE; k++) {
      Difference finer = across(last.step * Math.max(CHANGE, CHANGE / last.nonlinearity));
      if (finer.change < LEAST_CHANGE && last.change < CHANGE) {
        // At a kink or a turning point, or for a faint feature, rounding ends the descent.
        last = finer.change > 1e-2 * LEAST_CHANGE ? finer : last;
        break;
      }
      last = finer;
    }
    double[] whole = last.slope;
    double[] half = across(last.step / 2).slope;
    return Vectors.of(half.length, i -> half[i] + (half[i] - whole[i]) / 3);
  }

  private Difference across(double wanted) {
    double step = (values[index] + Math.max(wanted, Math.ulp(values[index]))) - values[index];
    double[] above = shifted(step);
    double[] below = shifted(-step);
    // The three points are at 0, `step` and `2 step` from the lowest; `centre` is the value's.
    int centre = Double.isNaN(Vectors.sum(below)) ? 0 : Double.isNaN(Vectors.sum(above)) ? 2 : 1;
    double[][] y =
        switch (centre) {
          case 0 -> new double[][] {omega, above, shifted(2 * step)};
          case 1 -> new double[][] {below, omega, above};
          default -> new double[][] {shifted(-2 * step), below, omega};
        };
    double[] slope = new double[omega.length];
    double change = 0;
    double logChange = 0;
    double bend = 0;
    for (int i = 0; i < slope.length; i++) {
      double first = y[1][i] - y[0][i];
      double second = y[2][i] - y[1][i];
      slope[i] = ((first + second) / 2 + (centre - 1) * (second - first)) / step;
      double scale = FLOOR + Math.max(y[1][i], Math.max(y[0][i], y[2][i]));
      double relative = Math.max(Math.abs(first), Math.abs(second)) / scale;
      change = Math.max(change, relative);
      logChange = Math.max(logChange, omega[i] > 0 ? relative : 0);
      bend = Math.max(bend, Math.abs(second - first) / scale);
    }
    return Double.isNaN(change)
        ? new Difference(step, slope, 1, 1)
        : new Difference(step, slope, change, change > 0 ? Math.max(logChange, bend / change) : 0);
  }

  /** Ω with the parameter moved by a step; NaN outside its domain, where Ω is not asked for. */
  private double[] shifted(double step) {
    double[] moved = values.clone();
    moved[index] += step;
    double[] out = Vectors.filled(omega.length, Double.NaN);
    if (parameter.allows(moved[index])) {
      evaluator.omega(moved, out);
    }
    return out;
  }
}
