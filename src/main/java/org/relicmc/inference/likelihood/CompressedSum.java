package org.relicmc.inference.likelihood;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A smooth sum evaluated at some of its rows, with the data folded into weights at those rows.
 *
 * @param offsets added to the sums, to make them exact at the reference
 * @param reference values that are typical of the posterior; absent with no compression
 */
public record CompressedSum(
    SmoothSum sum,
    int[] rows,
    double[][] weights,
    double[] offsets,
    double @Nullable [] reference) {
  /** No compression: every row with its own weight. */
  public static CompressedSum whole(SmoothSum sum) {
    double[][] weights = sum.weights();
    return new CompressedSum(
        sum,
        IntStream.range(0, weights[0].length).toArray(),
        weights,
        new double[weights.length],
        null);
  }

  /** A new evaluator, for one thread. */
  public LogLikelihood likelihood() {
    SmoothSum.Terms terms =
        reference == null ? sum.terms(rows, weights) : sum.termsNear(reference, rows, weights);
    double[] sums = new double[offsets.length];
    return LogLikelihood.over(
        terms::expect,
        values -> {
          System.arraycopy(offsets, 0, sums, 0, sums.length);
          terms.evaluate(values);
          terms.accumulate(0, rows.length, sums);
          return sum.logLikelihood(sums);
        });
  }
}
