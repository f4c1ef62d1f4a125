package org.relicmc.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.Vectors;

/**
 * A formula made ready to run. Steps that depend on the frequency alone are computed once, those
 * that depend on the parameters alone once a call, and only the rest over arrays.
 */
public final class Program {
  /**
   * The number of frequencies that are taken at a time, which keeps the intermediate arrays in the
   * cache.
   */
  private static final int BLOCK = 512;

  private final Step[] steps;
  private final int[] dependence;

  /** For each step that is a parameter, its index among the values. */
  private final int[] parameterIndices;

  private final int[] scalarSteps;
  private final int[] arraySteps;

  /** How often a call reads each step: as an operand of an array step, or as the result. */
  private final int[] reads;

  /**
   * The steps at some neighbouring frequencies.
   *
   * @param arrays each step's values; null if it is one number, or if no call reads it
   * @param runs where a step's condition holds, if that depends on the frequency alone; else null
   */
  private record Block(double[][] arrays, int[][] runs) {}

  /** Evaluates at fixed frequencies, for one thread. It allocates nothing. */
  @FunctionalInterface
  public interface Evaluator {
    void evaluate(double[] values, double[] out);
  }

  Program(List<Step> written, List<String> parameters, Set<String> positive) {
    List<Step> optimised = Optimiser.of(written, positive);
    this.steps = optimised.toArray(new Step[0]);
    this.dependence = Optimiser.dependence(optimised);
    this.parameterIndices =
        optimised.stream().mapToInt(step -> parameters.indexOf(step.name())).toArray();
    this.scalarSteps = dependingOn(Optimiser.ON_PARAMETERS);
    this.arraySteps = dependingOn(Optimiser.ON_BOTH);
    this.reads = new int[steps.length];
    reads[steps.length - 1] = 1;
    for (int i : arraySteps) {
      for (int operand : steps[i].operands()) {
        reads[operand]++;
      }
    }
  }

  private int[] dependingOn(int bits) {
    return IntStream.range(0, steps.length).filter(i -> dependence[i] == bits).toArray();
  }

  /** An evaluator, for one thread, of a formula that does not depend on the frequency. */
  public ToDoubleFunction<double[]> scalar() {
    double[] numbers = numbers();
    return values -> {
      computeScalars(values, numbers);
      return numbers[numbers.length - 1];
    };
  }

  private double[] numbers() {
    return Vectors.of(steps.length, i -> steps[i].number());
  }

  private void computeScalars(double[] values, double[] numbers) {
    for (int i : scalarSteps) {
      Step step = steps[i];
      numbers[i] =
          step.a() < 0
              ? values[parameterIndices[i]]
              : step.apply(
                  numbers[step.a()],
                  step.b() < 0 ? 0 : numbers[step.b()],
                  step.c() < 0 ? 0 : numbers[step.c()]);
    }
  }

  /** An evaluator at these frequencies, which must be positive. */
  public Evaluator at(double[] hz) {
    double[] numbers = numbers();
    Block[] blocks = new Block[(hz.length + BLOCK - 1) / BLOCK];
    for (int k = 0; k < blocks.length; k++) {
      double[] blockHz = Arrays.copyOfRange(hz, k * BLOCK, Math.min(hz.length, (k + 1) * BLOCK));
      blocks[k] = block(blockHz, numbers, k > 0 && blockHz.length == BLOCK ? blocks[0] : null);
    }
    int last = steps.length - 1;
    return (values, out) -> {
      computeScalars(values, numbers);
      if ((dependence[last] & Optimiser.ON_FREQUENCY) == 0) {
        Arrays.fill(out, numbers[last]);
        return;
      }
      for (int k = 0; k < blocks.length; k++) {
        double[][] arrays = blocks[k].arrays;
        int[][] runs = blocks[k].runs;
        for (int i : arraySteps) {
          if (runs[i] == null) {
            Kernels.run(steps[i], arrays, numbers, arrays[i]);
          } else {
            Kernels.inRuns(steps[i], runs[i], arrays, numbers, arrays[i]);
          }
        }
        System.arraycopy(arrays[last], 0, out, k * BLOCK, arrays[last].length);
      }
    };
  }

  /** The block of some frequencies, which works in the arrays of another block, if one is given. */
  private Block block(double[] hz, double[] numbers, @Nullable Block shared) {
    double[][] arrays = ofFrequency(hz, numbers);
    int[][] runs = new int[steps.length][];
    for (int i : arraySteps) {
      Step step = steps[i];
      boolean inRuns =
          (step.operator() == Operator.WHERE || step.operator() == Operator.ADD_WHERE)
              && dependence[step.a()] == Optimiser.ON_FREQUENCY;
      if (inRuns) {
        runs[i] = Kernels.runs(arrays[step.a()]);
      }
      // An array that no other step reads is changed in place, so many bins cost one pass.
      boolean inPlace = inRuns && dependence[step.c()] == Optimiser.ON_BOTH && reads[step.c()] == 1;
      arrays[i] =
          inPlace ? arrays[step.c()] : shared != null ? shared.arrays[i] : new double[hz.length];
    }
    return new Block(arrays, runs);
  }

  private double[][] ofFrequency(double[] hz, double[] numbers) {
    double[][] arrays = new double[steps.length][];
    for (int i = 0; i < steps.length; i++) {
      if (dependence[i] == Optimiser.ON_FREQUENCY && steps[i].operator() == Operator.NAME) {
        arrays[i] = hz;
      } else if (dependence[i] == Optimiser.ON_FREQUENCY) {
        arrays[i] = new double[hz.length];
        Kernels.oneByOne(steps[i], arrays, numbers, arrays[i]);
      }
    }
    double[][] needed = new double[steps.length][];
    for (int i = 0; i < steps.length; i++) {
      if (reads[i] > 0) {
        needed[i] = arrays[i];
      }
    }
    return needed;
  }
}
