package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/** A space's constraints as a steep penalty outside them, along which a fit can slide. */
final class ConstraintWalls implements Curvature {
  /** The distance beyond a wall, in units of the coordinates' scales, that costs ½ in ln L. */
  private static final double SOFTNESS = 1e-5;

  private final ParameterSpace space;
  private final double[] scale;
  private final List<ToDoubleFunction<double[]>> functions;

  /** How far a point is outside one wall, in units of the softness, and the gradient of that. */
  private record Violation(double depth, double[] gradient) {}

  ConstraintWalls(ParameterSpace space, double[] scale) {
    this.space = space;
    this.scale = scale;
    this.functions = space.constraints().stream().map(c -> c.function().get()).toList();
  }

  @Override
  public double at(double[] values) {
    return -0.5
        * violations(values).stream()
            .mapToDouble(violation -> violation.depth() * violation.depth())
            .sum();
  }

  @Override
  public void addDerivatives(
      List<FreeParameter> free, double[] values, double[] score, double[][] fisher) {
    for (Violation violation : violations(values)) {
      for (int a = 0; a < score.length; a++) {
        score[a] -= violation.depth() * violation.gradient()[a];
        for (int b = 0; b < score.length; b++) {
          fisher[a][b] += violation.gradient()[a] * violation.gradient()[b];
        }
      }
    }
  }

  private List<Violation> violations(double[] values) {
    List<Violation> violations = new ArrayList<>();
    for (int c = 0; c < functions.size(); c++) {
      Constraint constraint = space.constraints().get(c);
      ToDoubleFunction<double[]> function = functions.get(c);
      double value = function.applyAsDouble(values);
      if (!constraint.allows(value)) {
        double[] x = space.coordinates(values);
        double[] scaled =
            Vectors.of(
                x.length,
                a ->
                    (function.applyAsDouble(
                                space.values(
                                    Vectors.of(
                                        x.length, b -> x[b] + (a == b ? 1e-6 * scale[a] : 0))))
                            - value)
                        / 1e-6);
        double unit = SOFTNESS * Math.sqrt(ArrayMath.dot(scaled, scaled));
        double edge = value < constraint.minimum() ? constraint.minimum() : constraint.maximum();
        violations.add(
            new Violation(
                (value - edge) / unit, Vectors.of(x.length, a -> scaled[a] / scale[a] / unit)));
      }
    }
    return violations;
  }
}
