package org.relicmc.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/**
 * Steps in the order in which they can be computed. A step that is there already is not added
 * again, and one of numbers alone becomes a number. Nothing that reads a tape needs recursion.
 */
final class Tape {
  private final List<Step> steps = new ArrayList<>();
  private final Map<Step, Integer> indices = new HashMap<>();

  Step get(int index) {
    return steps.get(index);
  }

  boolean isNumber(int index) {
    return get(index).operator() == Operator.NUMBER;
  }

  boolean is(int index, double number) {
    return isNumber(index) && get(index).number() == number;
  }

  int number(double value) {
    return add(new Step(Operator.NUMBER, -1, -1, -1, value, "", null));
  }

  int name(String name) {
    return add(new Step(Operator.NAME, -1, -1, -1, 0, name, null));
  }

  int call(MathFunction function, int argument) {
    return add(new Step(Operator.CALL, argument, -1, -1, 0, "", function));
  }

  int apply(Operator operator, int... operands) {
    return add(
        new Step(
            operator,
            operands[0],
            operands.length > 1 ? operands[1] : -1,
            operands.length > 2 ? operands[2] : -1,
            0,
            "",
            null));
  }

  int add(Step step) {
    boolean known = step.operator().arity > 0;
    double[] values = new double[3];
    int[] operands = step.operands();
    for (int k = 0; k < operands.length; k++) {
      known &= isNumber(operands[k]);
      values[k] = get(operands[k]).number();
    }
    if (known) {
      return number(step.apply(values[0], values[1], values[2]));
    }
    Integer earlier = indices.putIfAbsent(step, steps.size());
    if (earlier != null) {
      return earlier;
    }
    steps.add(step);
    return steps.size() - 1;
  }

  /** Copies steps, with the given index for each name, and returns the index of the last. */
  int replay(List<Step> other, ToIntFunction<String> named) {
    int[] moved = new int[other.size()];
    for (int i = 0; i < moved.length; i++) {
      Step step = other.get(i);
      moved[i] =
          step.operator() == Operator.NAME ? named.applyAsInt(step.name()) : add(step.moved(moved));
    }
    return moved[moved.length - 1];
  }

  /** The steps that one needs, ending with itself. */
  List<Step> upTo(int result) {
    boolean[] needed = new boolean[result + 1];
    needed[result] = true;
    for (int i = result; i >= 0; i--) {
      for (int operand : get(i).operands()) {
        needed[operand] |= needed[i];
      }
    }
    List<Step> kept = new ArrayList<>();
    int[] moved = new int[needed.length];
    for (int i = 0; i <= result; i++) {
      if (needed[i]) {
        moved[i] = kept.size();
        kept.add(get(i).moved(moved));
      }
    }
    return List.copyOf(kept);
  }
}
