package org.relicmc.inference.likelihood;

import java.util.List;
import java.util.function.Consumer;

/**
 * What an estimator supplies: datum i has mean gain[i] × shape[i](θ) and variance variance[i](θ),
 * in units of its noise. The split keeps a detector's irregularities in the fixed gain, so that the
 * shape is smooth and can be interpolated.
 */
public interface GaussianModel {
  double[] gain();

  /** A new evaluator, for one thread. */
  Evaluator evaluator();

  /** This model for some of the data. */
  GaussianModel select(int[] rows);

  /** The variance of each datum. */
  default double[] variance(double[] values) {
    return GaussianData.expected(this, 1, values).scatter();
  }

  /** An evaluator that rests on another, to which it announces its points. */
  abstract class Layer implements Evaluator {
    private final Consumer<List<double[]>> inner;

    protected Layer(Consumer<List<double[]>> inner) {
      this.inner = inner;
    }

    @Override
    public void expect(List<double[]> points) {
      inner.accept(points);
    }
  }

  /** Computes the moments of every datum. */
  interface Evaluator extends Batched {
    void evaluate(double[] values, double[] shape, double[] variance);

    /** Derivatives by one parameter, at the values last given to {@link #evaluate}. */
    void differentiate(double[] values, int parameter, double[] shape, double[] variance);
  }
}
