package org.relicmc.inference.prior;

import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * Bounds on a function of the parameters, outside which the prior is zero.
 *
 * @param function makes an evaluator for one thread
 */
public record Constraint(
    String name, double minimum, double maximum, Supplier<ToDoubleFunction<double[]>> function) {
  public boolean allows(double value) {
    return value >= minimum && value <= maximum;
  }
}
