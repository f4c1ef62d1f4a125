package org.relicmc.formula;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One operation of a formula. Its operands are the places of earlier steps, or −1.
 *
 * @param number the value of a NUMBER
 * @param name that of a NAME
 * @param function that of a CALL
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

  /** The same operation on the steps that stand for its operands on another tape. */
  Step moved(int[] places) {
    return new Step(
        operator,
        a < 0 ? a : places[a],
        b < 0 ? b : places[b],
        c < 0 ? c : places[c],
        number,
        name,
        function);
  }

  double apply(double x, double y, double z) {
    return function != null ? function.value().applyAsDouble(x) : operator.apply(x, y, z);
  }
}
