package org.relicmc.inference.moves;

import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.proposal.Mixture;

/**
 * A random walk shaped like the nearby part of the fitted mixture (regional adaptation; Craiu,
 * Rosenthal and Yang 2009, JASA 104, 1454). It follows a thin sheet round a bend, where differences
 * between far walkers point out of it.
 */
record LocalMove(UniformRandomProvider random, Mixture.Generator mixture) implements Move {

  @Override
  public double propose(Positions walkers, int walker, double[] out) {
    return mixture.step(
        walkers.of(walker), 3 / Math.sqrt(out.length) * Math.pow(0.25, random.nextDouble()), out);
  }
}
