package org.relicmc.formula;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One operation of a formula. Its operands are the indices of earlier steps, or −1.
 *
 * @param number the value of a NUMBER
 * @param name the name that a NAME stands for
 * @param function the function that a CALL applies
 */
record Step(
    Operator operator,
    int a,
    int b,
    int c,
    double number,
    String name,
    @Nullable MathFunction function) {
  int[] operands() {
    return Arrays.copyOf(new int[] {a, b, c}, operator.arity);
  }

  /** This step for another tape, on which step i of this one has the index {@code indices[i]}. */
  Step moved(int[] indices) {
    return new Step(
        operator,
        a < 0 ? a : indices[a],
        b < 0 ? b : indices[b],
        c < 0 ? c : indices[c],
        number,
        name,
        function);
  }

  double apply(double x, double y, double z) {
    return function != null ? function.value().applyAsDouble(x) : operator.apply(x, y, z);
  }
}
