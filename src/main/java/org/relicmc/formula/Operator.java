package org.relicmc.formula;

/** What one step of a formula does. A condition is 1 where it holds, and 0 where it does not. */
enum Operator {
  NUMBER(0),
  NAME(0),
  /** A {@link MathFunction}. */
  CALL(1),
  EXP(1),
  LOG(1),
  SQRT(1),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  POWER(2),
  LESS(2),
  AT_MOST(2),
  EQUAL(2),
  MIN(2),
  MAX(2),
  /**
   * A product in the chain rule, which is 0 if either factor is, even if the other is not finite.
   */
  CHAIN(2),
  WHERE(3),
  /** The third operand, plus the second where the first holds. */
  ADD_WHERE(3),
  /** A power whose third operand is its logarithm. */
  POWER_BY_LOG(3);

  final int arity;

  Operator(int arity) {
    this.arity = arity;
  }

  double apply(double a, double b, double c) {
    return switch (this) {
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SQRT -> Math.sqrt(a);
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER, POWER_BY_LOG -> Math.pow(a, b);
      case LESS -> a < b ? 1 : 0;
      case AT_MOST -> a <= b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case CHAIN -> a == 0 || b == 0 ? 0 : a * b;
      case WHERE -> a != 0 ? b : c;
      case ADD_WHERE -> a != 0 ? c + b : c;
      case NUMBER, NAME, CALL -> throw new IllegalStateException(name());
    };
  }
}
