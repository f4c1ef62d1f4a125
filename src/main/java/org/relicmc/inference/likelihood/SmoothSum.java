package org.relicmc.inference.likelihood;

/**
 * A likelihood that depends on the parameters only through a few sums, each of fixed weights times
 * a function that is smooth along an abscissa. That is what lets it be compressed.
 */
public interface SmoothSum {
  /** Strictly ascending. */
  double[] abscissa();

  /** One row of weights for each sum. */
  double[][] weights();

  /**
   * For each sum, a positive function by which its terms are divided before interpolation, chosen
   * so that the quotient is smoother than the terms near the reference values.
   */
  double[][] scales(double[] reference);

  /**
   * A new evaluator of the terms at some rows, with a weight for each sum at each, for one thread.
   */
  Terms terms(int[] rows, double[][] weights);

  /** The same, where they are wanted only as a whole, and mostly for values near some others. */
  default Terms termsNear(double[] reference, int[] rows, double[][] weights) {
    return terms(rows, weights);
  }

  double logLikelihood(double[] sums);

  /** The smooth functions at chosen rows. */
  interface Terms extends Batched {
    void evaluate(double[] values);

    /** Adds the weighted terms at positions {@code from} to {@code to - 1} to the sums. */
    void accumulate(int from, int to, double[] sums);
  }
}
