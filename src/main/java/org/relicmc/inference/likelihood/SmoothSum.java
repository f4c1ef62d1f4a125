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

  /** A new evaluator, for one thread, of the terms at some rows with a weight for each sum. */
  Terms terms(int[] rows, double[][] weights);

  /** A new evaluator of terms that are wanted only as a whole, and mostly near some values. */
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
