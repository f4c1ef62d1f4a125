package org.relicmc.formula;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;

/** One step over arrays. An operand's array is null where it is one number for every element. */
final class Kernels {
  /**
   * The least |x| for the fast exponential. Below it, that would spoil a difference such as 1 −
   * exp(−x).
   */
  private static final double LEAST_EXPONENT = 1e-3;

  private static final double GREATEST_EXPONENT = 150;
  private static final double UNDERFLOW = -746;

  private Kernels() {}

  /** Computes a step from the arrays and the numbers of the earlier ones. */
  static void run(Step step, double[][] arrays, double[] numbers, double[] out) {
    double[] x = arrays[step.a()];
    switch (step.operator()) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE -> {
        double[] y = arrays[step.b()];
        if (x == null) {
          arithmetic(step.operator(), numbers[step.a()], y, out);
        } else if (y == null) {
          arithmetic(step.operator(), x, numbers[step.b()], out);
        } else {
          arithmetic(step.operator(), x, y, out);
        }
      }
      case SQRT -> root(x, out);
      case LOG -> ArrayMath.log(x, out);
      case EXP -> exponential(x, out);
      case POWER_BY_LOG -> {
        double[] logarithm = arrays[step.c()];
        if (exponential(logarithm, out)) {
          // A base that is 0 or negative has no finite logarithm, but may have a power.
          for (int i = 0; i < out.length; i++) {
            if (!Double.isFinite(logarithm[i])) {
              out[i] = Math.pow(at(step.a(), arrays, numbers, i), at(step.b(), arrays, numbers, i));
            }
          }
        }
      }
      default -> oneByOne(step, arrays, numbers, out);
    }
  }

  /**
   * Computes a WHERE or an ADD_WHERE whose condition holds only in some runs of elements. If {@code
   * out} is the third operand's array, no other element is touched.
   *
   * @param runs the start of each run, and then the position after its end
   */
  static void inRuns(Step step, int[] runs, double[][] arrays, double[] numbers, double[] out) {
    double[] elsewhere = arrays[step.c()];
    if (elsewhere == null) {
      Arrays.fill(out, numbers[step.c()]);
    } else if (elsewhere != out) {
      System.arraycopy(elsewhere, 0, out, 0, out.length);
    }
    boolean adds = step.operator() == Operator.ADD_WHERE;
    double[] array = arrays[step.b()];
    double number = numbers[step.b()];
    for (int run = 0; run < runs.length; run += 2) {
      for (int i = runs[run], end = runs[run + 1]; i < end; i++) {
        double value = array == null ? number : array[i];
        out[i] = adds ? out[i] + value : value;
      }
    }
  }

  /**
   * The start of each run of elements in which a condition holds, and the position after its end.
   */
  static int[] runs(double[] condition) {
    IntPredicate holds = i -> i >= 0 && i < condition.length && condition[i] != 0;
    return IntStream.rangeClosed(0, condition.length)
        .filter(i -> holds.test(i) != holds.test(i - 1))
        .toArray();
  }

  /** Computes a step for one element at a time, with the JDK's functions. */
  static void oneByOne(Step step, double[][] arrays, double[] numbers, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] =
          step.apply(
              at(step.a(), arrays, numbers, i),
              at(step.b(), arrays, numbers, i),
              at(step.c(), arrays, numbers, i));
    }
  }

  private static double at(int operand, double[][] arrays, double[] numbers, int i) {
    return operand < 0 ? 0 : arrays[operand] == null ? numbers[operand] : arrays[operand][i];
  }

  /** Writes exp(x), and returns whether any x was not finite. */
  private static boolean exponential(double[] x, double[] out) {
    System.arraycopy(x, 0, out, 0, out.length);
    ArrayMath.exp(out);
    boolean notFinite = false;
    for (int i = 0; i < out.length; i++) {
      double size = Math.abs(x[i]);
      if (!(size < GREATEST_EXPONENT && size > LEAST_EXPONENT)) {
        out[i] = x[i] < UNDERFLOW ? 0 : Math.exp(x[i]);
        notFinite |= !Double.isFinite(size);
      }
    }
    return notFinite;
  }

  private static void root(double[] x, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.sqrt(x[i]);
    }
  }

  private static void arithmetic(Operator operator, double[] x, double[] y, double[] out) {
    switch (operator) {
      case ADD -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = x[i] + y[i];
        }
      }
      case SUBTRACT -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = x[i] - y[i];
        }
      }
      case MULTIPLY -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = x[i] * y[i];
        }
      }
      default -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = x[i] / y[i];
        }
      }
    }
  }

  private static void arithmetic(Operator operator, double[] x, double y, double[] out) {
    switch (operator) {
      case ADD -> linear(x, 1, y, out);
      case SUBTRACT -> linear(x, 1, -y, out);
      case MULTIPLY -> linear(x, y, -0.0, out);
      default -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = x[i] / y;
        }
      }
    }
  }

  private static void arithmetic(Operator operator, double x, double[] y, double[] out) {
    switch (operator) {
      case ADD -> linear(y, 1, x, out);
      case SUBTRACT -> linear(y, -1, x, out);
      case MULTIPLY -> linear(y, x, -0.0, out);
      default -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = x / y[i];
        }
      }
    }
  }

  /** Adding −0 changes no number, not even the sign of a zero. */
  private static void linear(double[] x, double factor, double shift, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = factor * x[i] + shift;
    }
  }
}
