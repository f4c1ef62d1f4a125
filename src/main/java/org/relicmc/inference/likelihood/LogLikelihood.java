package org.relicmc.inference.likelihood;

import java.util.List;
import java.util.function.Consumer;

/** ln L as a function of the values of all parameters. An instance serves one thread. */
@FunctionalInterface
public interface LogLikelihood extends Batched {
  double at(double[] values);

  /** ln L at each of many points, in batches. */
  default double[] atEach(List<double[]> points) {
    return inBatches(points, this::at);
  }

  /** A function that rests on another evaluator, whose {@code expect} is given as {@code inner}. */
  static LogLikelihood over(Consumer<List<double[]>> inner, LogLikelihood function) {
    return new LogLikelihood() {
      @Override
      public double at(double[] values) {
        return function.at(values);
      }

      @Override
      public void expect(List<double[]> points) {
        inner.accept(points);
      }
    };
  }

  /** The likelihood of independent data sets together. */
  static LogLikelihood product(List<LogLikelihood> terms) {
    if (terms.size() == 1) {
      return terms.get(0);
    }
    LogLikelihood[] all = terms.toArray(new LogLikelihood[0]);
    return over(points -> terms.forEach(term -> term.expect(points)), values -> sum(all, values));
  }

  private static double sum(LogLikelihood[] factors, double[] values) {
    double sum = 0;
    for (LogLikelihood factor : factors) {
      sum += factor.at(values);
    }
    return sum;
  }
}
