package org.relicmc.inference.moves;

import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.numerics.Bounds;

/** A Metropolis–Hastings proposal for one walker, given the others. For one thread. */
public interface Move {
  /**
   * Writes a proposal for a walker to {@code out}.
   *
   * @return ln q(x | proposal) − ln q(proposal | x), with any Jacobian
   */
  double propose(Positions walkers, int walker, double[] out);

  /** The coordinates of an ensemble's walkers. Asking for another's may end a batch of ln L. */
  interface Positions {
    int count();

    double[] of(int walker);
  }

  /** Makes a move for one ensemble. */
  @FunctionalInterface
  interface Factory {
    /** Makes the move, from a fixed approximation of the target and the coordinates' bounds. */
    Move create(UniformRandomProvider random, Mixture fitted, Bounds bounds);
  }

  /** A walker other than the given one, each with the same chance. */
  static int partner(UniformRandomProvider random, int walkers, int walker) {
    int other = random.nextInt(walkers - 1);
    return other < walker ? other : other + 1;
  }
}
