package org.relicmc.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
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

  /** The steps of the frequency alone that a call reads. */
  private final boolean[] kept;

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
    this.kept = new boolean[steps.length];
    kept[steps.length - 1] = true;
    for (int i : arraySteps) {
      for (int operand : steps[i].operands()) {
        kept[operand] = true;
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
    double[][][] blocks = new double[(hz.length + BLOCK - 1) / BLOCK][][];
    for (int k = 0; k < blocks.length; k++) {
      double[] blockHz = Arrays.copyOfRange(hz, k * BLOCK, Math.min(hz.length, (k + 1) * BLOCK));
      blocks[k] = ofFrequency(blockHz, numbers);
      for (int i : arraySteps) {
        blocks[k][i] = k > 0 && blockHz.length == BLOCK ? blocks[0][i] : new double[blockHz.length];
      }
    }
    int last = steps.length - 1;
    return (values, out) -> {
      computeScalars(values, numbers);
      if ((dependence[last] & Optimiser.ON_FREQUENCY) == 0) {
        Arrays.fill(out, numbers[last]);
        return;
      }
      for (int k = 0; k < blocks.length; k++) {
        double[][] arrays = blocks[k];
        for (int i : arraySteps) {
          Kernels.run(steps[i], arrays, numbers, arrays[i]);
        }
        System.arraycopy(arrays[last], 0, out, k * BLOCK, arrays[last].length);
      }
    };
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
      if (kept[i]) {
        needed[i] = arrays[i];
      }
    }
    return needed;
  }
}
