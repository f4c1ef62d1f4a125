package org.relicmc.formula;

import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/** What the form of a formula shows, whatever values its names take. */
final class Structure {
  private Structure() {}

  /** For each step, whether it is sure to be positive if some names are. */
  static boolean[] positive(List<Step> steps, Predicate<String> names) {
    boolean[] positive = new boolean[steps.size()];
    for (int i = 0; i < positive.length; i++) {
      Step step = steps.get(i);
      positive[i] =
          switch (step.operator()) {
            case NUMBER -> step.number() > 0;
            case NAME -> names.test(step.name());
            case EXP -> true;
            case SQRT, POWER -> positive[step.a()];
            case ADD, MULTIPLY, DIVIDE, MIN, MAX -> positive[step.a()] && positive[step.b()];
            default -> false;
          };
    }
    return positive;
  }

  /**
   * Whether the result is a sum of which some terms grow as a power of a name, and the rest ignore
   * it.
   */
  static boolean scalesTerm(List<Step> steps, String name) {
    double[] degrees = degrees(steps, name);
    boolean[] scales = new boolean[degrees.length];
    for (int i = 0; i < scales.length; i++) {
      Step step = steps.get(i);
      scales[i] =
          degrees[i] > 0
              || (step.operator() == Operator.ADD
                  && ((scales[step.a()] && (scales[step.b()] || degrees[step.b()] == 0))
                      || (scales[step.b()] && degrees[step.a()] == 0)));
    }
    return scales[scales.length - 1];
  }

  /** The power of a name to which each step is proportional, or NaN if there is none. */
  private static double[] degrees(List<Step> steps, String name) {
    double[] degrees = new double[steps.size()];
    for (int i = 0; i < degrees.length; i++) {
      Step step = steps.get(i);
      double a = step.a() < 0 ? 0 : degrees[step.a()];
      double b = step.b() < 0 ? 0 : degrees[step.b()];
      double neither = a == 0 && b == 0 ? 0 : Double.NaN;
      degrees[i] =
          switch (step.operator()) {
            case NAME -> step.name().equals(name) ? 1 : 0;
            case MULTIPLY -> a + b;
            case DIVIDE -> a - b;
            case SQRT -> a / 2;
            case POWER ->
                steps.get(step.b()).operator() == Operator.NUMBER
                    ? a * steps.get(step.b()).number()
                    : neither;
            case ADD, SUBTRACT, MIN, MAX -> common(steps, degrees, step.a(), step.b());
            case WHERE -> a == 0 ? common(steps, degrees, step.b(), step.c()) : Double.NaN;
            default -> neither;
          };
    }
    return degrees;
  }

  /** The number 0 is of every degree. */
  private static double common(List<Step> steps, double[] degrees, int first, int second) {
    IntPredicate zero =
        i -> steps.get(i).operator() == Operator.NUMBER && steps.get(i).number() == 0;
    if (zero.test(first)) {
      return degrees[second];
    }
    return zero.test(second) || degrees[first] == degrees[second] ? degrees[first] : Double.NaN;
  }

  /** Whether two names meet in a ratio, a difference or a comparison, and so have one unit. */
  static boolean alike(List<Step> steps, String first, String second) {
    Set<Operator> comparing =
        Set.of(
            Operator.DIVIDE,
            Operator.SUBTRACT,
            Operator.LESS,
            Operator.AT_MOST,
            Operator.MIN,
            Operator.MAX);
    return steps.stream()
        .filter(step -> comparing.contains(step.operator()))
        .map(step -> List.of(steps.get(step.a()).name(), steps.get(step.b()).name()))
        .anyMatch(names -> names.contains(first) && names.contains(second));
  }
}
