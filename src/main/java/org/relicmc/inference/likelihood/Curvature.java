package org.relicmc.inference.likelihood;

import java.util.List;
import org.relicmc.inference.prior.FreeParameter;

/** A log-likelihood with its score and its Fisher matrix, for one thread. */
public interface Curvature extends LogLikelihood {
  /**
   * Adds the score and the Fisher matrix at these values of all parameters to the two arrays. Both
   * are by the coordinates of the free parameters.
   */
  void addDerivatives(List<FreeParameter> free, double[] values, double[] score, double[][] fisher);

  /** Adds the score alone. With many parameters that costs far less than the Fisher matrix. */
  default void addScore(List<FreeParameter> free, double[] values, double[] score) {
    addDerivatives(free, values, score, new double[score.length][score.length]);
  }

  /** A term's exact derivatives, or finite differences of its ln L if it offers none. */
  static Curvature of(LikelihoodTerm term) {
    return term.curvature().orElseGet(() -> new FiniteDifferences(term.evaluator()));
  }
}
