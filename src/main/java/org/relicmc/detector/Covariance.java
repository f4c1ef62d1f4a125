package org.relicmc.detector;

import java.util.List;
import java.util.Optional;

/**
 * The covariance of a noise at fixed frequencies, in 1/Hz, with one entry for each {@link Channel}.
 * An entry is the power of an independent channel, or else one real number of a matrix.
 */
public interface Covariance {
  /** A new evaluator, for one thread. */
  Evaluator evaluator();

  /** This covariance at some of its frequencies. */
  Covariance select(int[] rows);

  /** This covariance with each entry divided by its level at each frequency. */
  Covariance inUnitsOf(List<double[]> levels);

  /** Gives one entry at every frequency, in arrays that a caller must not change. */
  interface Evaluator {
    /** Moves to these values of all the model's parameters. */
    void evaluate(double[] values);

    /** A channel's entry at the values last given, until the next are. */
    double[] entry(int channel);

    /** The derivative of a channel's entry by the parameter at an index; empty where that is 0. */
    Optional<double[]> derivative(int parameter, int channel);
  }
}
