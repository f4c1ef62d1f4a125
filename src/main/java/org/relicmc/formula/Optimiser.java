package org.relicmc.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Rewrites the steps that are repeated at every frequency and every call. A power becomes products
 * or one exponential, and ln(f/p) becomes ln f − ln p, of which the first part is computed once. A
 * term that is 0 outside a band is added only there.
 */
final class Optimiser {
  /** The bits of what a step depends on. */
  static final int ON_FREQUENCY = 1;

  static final int ON_PARAMETERS = 2;
  static final int ON_BOTH = ON_FREQUENCY | ON_PARAMETERS;

  private static final int GREATEST_BY_PRODUCTS = 16;

  private final Tape tape = new Tape();
  private final List<Step> steps;
  private final int[] dependence;
  private final boolean[] positive;
  private final int[] values;

  /** For each step, its logarithm if that needs no logarithm of an array at each call; or −1. */
  private final int[] logarithms;

  /** A step as factor × exp(exponent). A factor of −1 stands for none. */
  private record Exponential(int factor, int exponent) {}

  /** A step as an array times a number. */
  private record Multiple(int array, int factor) {}

  private final Map<Integer, Exponential> exponentials = new HashMap<>();
  private final Map<Integer, Multiple> multiples = new HashMap<>();

  private Optimiser(List<Step> steps, Set<String> positiveNames) {
    this.steps = steps;
    this.dependence = dependence(steps);
    this.positive =
        Structure.positive(
            steps, name -> name.equals(Formula.FREQUENCY) || positiveNames.contains(name));
    this.values = new int[steps.size()];
    this.logarithms = new int[steps.size()];
  }

  static List<Step> of(List<Step> steps, Set<String> positiveNames) {
    Optimiser optimiser = new Optimiser(steps, positiveNames);
    for (int i = 0; i < steps.size(); i++) {
      optimiser.values[i] = optimiser.value(i);
      optimiser.logarithms[i] = optimiser.cheapLogarithm(i);
    }
    return optimiser.tape.upTo(optimiser.values[steps.size() - 1]);
  }

  static int[] dependence(List<Step> steps) {
    int[] bits = new int[steps.size()];
    for (int i = 0; i < bits.length; i++) {
      Step step = steps.get(i);
      if (step.operator() == Operator.NAME) {
        bits[i] = step.name().equals(Formula.FREQUENCY) ? ON_FREQUENCY : ON_PARAMETERS;
      }
      for (int operand : step.operands()) {
        bits[i] |= bits[operand];
      }
    }
    return bits;
  }

  private int value(int i) {
    Step step = steps.get(i);
    if (step.operator() == Operator.POWER && tape.is(values[step.b()], 2)) {
      return wholePower(values[step.a()], 2);
    } else if (dependence[i] != ON_BOTH) {
      return tape.add(step.moved(values));
    } else if (step.operator() == Operator.LOG) {
      return logarithm(step.a());
    } else if (MathFunction.LOG10.equals(step.function()) && logarithms[step.a()] >= 0) {
      return tape.apply(Operator.MULTIPLY, logarithms[step.a()], tape.number(1 / Math.log(10)));
    }
    return switch (step.operator()) {
      case ADD -> sum(step.moved(values));
      case POWER -> power(i);
      case MULTIPLY, DIVIDE -> product(i);
      default -> {
        if (step.operator() == Operator.EXP) {
          exponentials.put(i, new Exponential(-1, values[step.a()]));
        }
        yield tape.add(step.moved(values));
      }
    };
  }

  /** Puts a sum on the tape, whose operands are there already. */
  private int sum(Step sum) {
    for (int[] order : new int[][] {{sum.a(), sum.b()}, {sum.b(), sum.a()}}) {
      Step term = tape.get(order[1]);
      if (term.operator() == Operator.WHERE && tape.is(term.c(), 0)) {
        return tape.apply(Operator.ADD_WHERE, term.a(), term.b(), order[0]);
      }
    }
    return tape.add(sum);
  }

  /** Exponentials that multiply share one, since each costs as much as ten products. */
  private int product(int i) {
    Step step = steps.get(i);
    Exponential left = exponentials.getOrDefault(step.a(), new Exponential(values[step.a()], -1));
    Exponential right = exponentials.getOrDefault(step.b(), new Exponential(values[step.b()], -1));
    if (left.exponent < 0 && right.exponent < 0) {
      return scaled(i);
    }
    boolean times = step.operator() == Operator.MULTIPLY;
    Exponential both =
        new Exponential(
            join(step.operator(), left.factor, right.factor, 1),
            join(times ? Operator.ADD : Operator.SUBTRACT, left.exponent, right.exponent, 0));
    exponentials.put(i, both);
    return left.exponent < 0 || right.exponent < 0
        ? scaled(i)
        : join(Operator.MULTIPLY, both.factor, tape.apply(Operator.EXP, both.exponent), 1);
  }

  /** Factors that do not depend on the frequency are gathered, and multiply the array once. */
  private int scaled(int i) {
    Step step = steps.get(i);
    boolean swapped =
        step.operator() == Operator.MULTIPLY && (dependence[step.a()] & ON_FREQUENCY) == 0;
    int array = swapped ? step.b() : step.a();
    int scalar = swapped ? step.a() : step.b();
    if (dependence[array] != ON_BOTH || (dependence[scalar] & ON_FREQUENCY) != 0) {
      return tape.add(step.moved(values));
    }
    Multiple earlier = multiples.getOrDefault(array, new Multiple(values[array], -1));
    Multiple now =
        new Multiple(earlier.array, join(step.operator(), earlier.factor, values[scalar], 1));
    multiples.put(i, now);
    return tape.apply(Operator.MULTIPLY, now.array, now.factor);
  }

  /** An operation on two indices of the tape, where −1 stands for its identity. */
  private int join(Operator operator, int first, int second, double identity) {
    if (second < 0) {
      return first;
    } else if (first < 0 && (operator == Operator.ADD || operator == Operator.MULTIPLY)) {
      return second;
    }
    return tape.apply(operator, first < 0 ? tape.number(identity) : first, second);
  }

  private int power(int i) {
    Step step = steps.get(i);
    int base = values[step.a()];
    int exponent = values[step.b()];
    double size = tape.isNumber(exponent) ? Math.abs(tape.get(exponent).number()) : Double.NaN;
    if (!(size <= GREATEST_BY_PRODUCTS && 2 * size == Math.rint(2 * size))) {
      int logarithm = tape.apply(Operator.MULTIPLY, exponent, logarithm(step.a()));
      if (positive[step.a()]) {
        exponentials.put(i, new Exponential(-1, logarithm));
      }
      return tape.apply(Operator.POWER_BY_LOG, base, exponent, logarithm);
    }
    int power = wholePower(base, (int) size);
    if (size > (int) size) {
      int root = tape.apply(Operator.SQRT, base);
      power = size < 1 ? root : tape.apply(Operator.MULTIPLY, power, root);
    }
    return tape.get(exponent).number() < 0
        ? tape.apply(Operator.DIVIDE, tape.number(1), power)
        : power;
  }

  private int wholePower(int base, int exponent) {
    return exponent < 2
        ? exponent == 0 ? tape.number(1) : base
        : tape.apply(
            Operator.MULTIPLY,
            wholePower(base, exponent / 2),
            wholePower(base, exponent - exponent / 2));
  }

  private int logarithm(int i) {
    return logarithms[i] >= 0 ? logarithms[i] : tape.apply(Operator.LOG, values[i]);
  }

  /** ln(ab) = ln a + ln b holds, NaN and all, when one of the two is known to be positive. */
  private int cheapLogarithm(int i) {
    Step step = steps.get(i);
    if (dependence[i] != ON_BOTH) {
      return tape.apply(Operator.LOG, values[i]);
    }
    return switch (step.operator()) {
      case EXP -> values[step.a()];
      case POWER ->
          positive[step.a()]
              ? tape.apply(Operator.MULTIPLY, values[step.b()], logarithm(step.a()))
              : -1;
      case MULTIPLY, DIVIDE ->
          (positive[step.a()] || positive[step.b()])
                  && logarithms[step.a()] >= 0
                  && logarithms[step.b()] >= 0
              ? tape.apply(
                  step.operator() == Operator.DIVIDE ? Operator.SUBTRACT : Operator.ADD,
                  logarithms[step.a()],
                  logarithms[step.b()])
              : -1;
      default -> -1;
    };
  }
}
