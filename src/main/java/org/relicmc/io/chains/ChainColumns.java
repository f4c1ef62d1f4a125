package org.relicmc.io.chains;

import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Makes a column of samples from its values and what the side files say of it. */
final class ChainColumns {
  /** Files round their numbers, so a sample on a bound may lie this far beyond it, relatively. */
  private static final double ROUNDING = 1e-6;

  private ChainColumns() {}

  /** A bound that the samples cross is dropped, with a warning. */
  static SampleSet.Column of(
      String name,
      boolean derived,
      double[] values,
      Weights weights,
      Traits stated,
      Findings findings) {
    double least = Vectors.min(values);
    double most = Vectors.max(values);
    Variable open =
        Variable.unbounded(
            name,
            stated.label().isEmpty() ? Latex.upright(name) : stated.label(),
            stated.logarithmic() && least > 0);
    if (least < stated.minimum() - ROUNDING * Math.abs(stated.minimum())
        || most > stated.maximum() + ROUNDING * Math.abs(stated.maximum())) {
      findings.warn(name + " has samples outside its stated range, which is therefore not used");
      return new SampleSet.Column(open, values, derived);
    }
    Variable bounded =
        new Variable(
            name,
            open.label(),
            open.logarithmic(),
            Math.min(least, Math.max(open.minimum(), stated.minimum())),
            Math.max(most, stated.maximum()));
    SampleSet.Column column = new SampleSet.Column(bounded, values, derived);
    return stated.periodic() && Double.isFinite(stated.maximum() - stated.minimum())
        ? unwrapped(column, weights, findings)
        : column;
  }

  /** Moves the cut of a periodic range opposite the circular mean, if it runs through the peak. */
  private static SampleSet.Column unwrapped(
      SampleSet.Column column, Weights weights, Findings findings) {
    Variable variable = column.variable();
    double[] values = column.values();
    double period = variable.maximum() - variable.minimum();
    double[] angles = Vectors.map(values, v -> 2 * Math.PI * (v - variable.minimum()) / period);
    double turn =
        Math.atan2(
                weights.mean(Vectors.map(angles, Math::sin)),
                weights.mean(Vectors.map(angles, Math::cos)))
            / (2 * Math.PI);
    double centre = variable.minimum() + period * (turn - Math.floor(turn));
    double[] moved = Vectors.map(values, v -> v - period * Math.rint((v - centre) / period));
    String periodic =
        "%s is periodic from %s to %s"
            .formatted(
                column.name(),
                Numbers.brief(variable.minimum()),
                Numbers.brief(variable.maximum()));
    if (!(weights.covariance(moved, moved) < 0.9 * weights.covariance(values, values))) {
      findings.note(periodic + ", and is summarised on that range.");
      return column;
    }
    findings.warn(
        "%s, and its samples cross the ends; they are shifted by whole periods to lie about %s"
            .formatted(periodic, Numbers.brief(centre)));
    return new SampleSet.Column(
        Variable.unbounded(column.name(), variable.label(), false), moved, column.derived());
  }
}
