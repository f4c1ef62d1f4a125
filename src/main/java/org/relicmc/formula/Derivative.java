package org.relicmc.formula;

import java.util.List;
import java.util.Objects;

/**
 * Forward-mode automatic differentiation, from one tape to another. The derivative of a choice is
 * the choice of the derivatives, so a branch that is not taken may be NaN.
 */
final class Derivative {
  private final Tape tape = new Tape();
  private final int zero = tape.number(0);
  private final int one = tape.number(1);

  private Derivative() {}

  static List<Step> of(List<Step> steps, String name) {
    Derivative derivative = new Derivative();
    Tape tape = derivative.tape;
    int[] values = new int[steps.size()];
    int[] slopes = new int[steps.size()];
    for (int i = 0; i < values.length; i++) {
      Step step = steps.get(i);
      values[i] = tape.add(step.moved(values));
      slopes[i] =
          step.name().equals(name)
              ? derivative.one
              : derivative.rule(step.moved(values), values[i], step.moved(slopes));
    }
    return tape.upTo(slopes[slopes.length - 1]);
  }

  /** The derivative of a step, given its value and a step whose operands are their derivatives. */
  private int rule(Step step, int value, Step slopes) {
    int a = step.a();
    int b = step.b();
    int da = slopes.a();
    int db = slopes.b();
    return switch (step.operator()) {
      case NUMBER, NAME, LESS, AT_MOST, EQUAL -> zero;
      case CALL -> times(tape.call(Objects.requireNonNull(step.function()).slope(), a), da);
      case EXP -> times(value, da);
      case LOG -> times(inverse(a), da);
      case SQRT -> times(tape.apply(Operator.DIVIDE, tape.number(0.5), value), da);
      case ADD -> plus(da, db);
      case SUBTRACT -> minus(da, db);
      case MULTIPLY -> plus(times(b, da), times(a, db));
      case DIVIDE -> times(inverse(b), minus(da, times(value, db)));
      case POWER ->
          plus(
              times(times(b, tape.apply(Operator.POWER, a, minus(b, one))), da),
              times(times(value, tape.apply(Operator.LOG, a)), db));
      case MIN -> choice(tape.apply(Operator.AT_MOST, a, b), da, db);
      case MAX -> choice(tape.apply(Operator.AT_MOST, b, a), da, db);
      case WHERE -> choice(a, db, slopes.c());
      case CHAIN, ADD_WHERE, POWER_BY_LOG ->
          throw new IllegalStateException("only formulas as written are differentiated");
    };
  }

  private int inverse(int x) {
    return tape.apply(Operator.DIVIDE, one, x);
  }

  private int times(int x, int y) {
    if (x == zero || y == zero) {
      return zero;
    }
    return x == one ? y : y == one ? x : tape.apply(Operator.CHAIN, x, y);
  }

  private int plus(int x, int y) {
    return x == zero ? y : y == zero ? x : tape.apply(Operator.ADD, x, y);
  }

  private int minus(int x, int y) {
    return y == zero ? x : tape.apply(Operator.SUBTRACT, x, y);
  }

  private int choice(int condition, int x, int y) {
    return x == y ? x : tape.apply(Operator.WHERE, condition, x, y);
  }
}
