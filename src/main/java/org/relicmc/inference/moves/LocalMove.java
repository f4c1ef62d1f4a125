package org.relicmc.inference.moves;

import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.inference.proposal.ProposalFit;

/**
 * A random walk shaped like the nearby part of the fitted mixture (regional adaptation; Craiu,
 * Rosenthal and Yang 2009, JASA 104, 1454). It follows a thin sheet round a bend, where differences
 * between far walkers point out of it.
 *
 * <p>In many dimensions it mostly draws a block of coordinates anew. The errors of the fit add up
 * over the coordinates, so a block is accepted where the whole would not be.
 */
record LocalMove(UniformRandomProvider random, Mixture.Generator mixture) implements Move {

  @Override
  public double propose(Positions walkers, int walker, double[] out) {
    double[] x = walkers.of(walker);
    double walks = Math.pow((double) ProposalFit.FEW_DIMENSIONS / out.length, 2);
    if (walks < 1 && random.nextDouble() > walks) {
      return mixture.redraw(
          x, (int) Math.ceil(out.length / 2.0 * Math.pow(1 / 8.0, random.nextDouble())), out);
    }
    return mixture.step(x, 3 / Math.sqrt(out.length) * Math.pow(0.25, random.nextDouble()), out);
  }
}
