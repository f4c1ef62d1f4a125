package org.relicmc.inference.likelihood;

import java.util.List;
import java.util.function.Consumer;

/** ln L as a function of the values of all parameters. An instance serves one thread. */
@FunctionalInterface
public interface LogLikelihood extends Batched {
  double at(double[] values);

  /** ln L at each of many points, as one batch. */
  default double[] atEach(List<double[]> points) {
    expect(points);
    double[] results = new double[points.size()];
    for (int i = 0; i < results.length; i++) {
      results[i] = at(points.get(i));
    }
    return results;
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
    return new LogLikelihood() {
      @Override
      public double at(double[] values) {
        double sum = 0;
        for (LogLikelihood factor : all) {
          sum += factor.at(values);
        }
        return sum;
      }

      @Override
      public void expect(List<double[]> points) {
        for (LogLikelihood factor : all) {
          factor.expect(points);
        }
      }
    };
  }
}
