package org.relicmc.detector;

import java.util.List;
import java.util.Optional;

/** The cross-spectral densities of the noise of some channels at fixed frequencies, in 1/Hz. */
public interface Covariance {
  /** A new evaluator, for one thread. */
  Evaluator evaluator();

  /** Whether the channels' noises are independent, whatever the parameters. */
  boolean diagonal();

  /** This covariance at some of its frequencies. */
  Covariance select(int[] rows);

  /** This covariance with entry (i, j) divided by √(level_i level_j). */
  Covariance inUnitsOf(List<double[]> levels);

  /** Gives one entry at every frequency, in arrays that a caller must not change. */
  interface Evaluator {
    /** Moves to these values of all the model's parameters. */
    void evaluate(double[] values);

    /** Entry (i, j) at the values last given, until the next are. */
    double[] entry(int i, int j);

    /** The derivative of entry (i, j) by the parameter at an index; empty where that is 0. */
    Optional<double[]> derivative(int parameter, int i, int j);
  }
}
