package org.relicmc.inference.likelihood;

import java.util.List;

/** ln L as a function of the values of all parameters. An instance serves one thread. */
@FunctionalInterface
public interface LogLikelihood {
  double at(double[] values);

  /** The likelihood of independent data sets together. */
  static LogLikelihood product(List<LogLikelihood> terms) {
    if (terms.size() == 1) {
      return terms.get(0);
    }
    LogLikelihood[] all = terms.toArray(new LogLikelihood[0]);
    return values -> {
      double sum = 0;
      for (LogLikelihood factor : all) {
        sum += factor.at(values);
      }
      return sum;
    };
  }
}
