package org.relicmc.inference.likelihood;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.Vectors;

/**
 * A smooth sum evaluated at some of its rows, with the data folded into weights at those rows. The
 * offsets make the sums exact at the reference, a typical point that an uncompressed sum lacks.
 */
public record CompressedSum(
    SmoothSum sum,
    int[] rows,
    double[][] weights,
    double[] offsets,
    double @Nullable [] reference) {
  /** No compression: every row with its weight. */
  public static CompressedSum whole(SmoothSum sum) {
    double[][] weights = sum.weights();
    int[] rows = IntStream.range(0, weights[0].length).toArray();
    return new CompressedSum(sum, rows, weights, new double[weights.length], null);
  }

  /** The weighted sums over its rows at some values, without the offsets. */
  double[] sums(double[] values) {
    SmoothSum.Terms terms = sum.terms(rows, weights);
    double[] sums = new double[weights.length];
    terms.evaluate(values);
    terms.accumulate(0, rows.length, sums);
    return sums;
  }

  /** A copy with the offsets that make its sums the exact ones at some values. */
  CompressedSum matching(double[] exact, double[] values) {
    double[] found = sums(values);
    return new CompressedSum(
        sum, rows, weights, Vectors.of(found.length, c -> exact[c] - found[c]), reference);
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
