package org.relicmc.inference.prior;

import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Bounds outside which the prior is zero, on a function that is made anew for each thread. */
public record Constraint(
    String name, double minimum, double maximum, Supplier<ToDoubleFunction<double[]>> function) {
  public boolean allows(double value) {
    return value >= minimum && value <= maximum;
  }
}
