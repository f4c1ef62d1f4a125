package org.relicmc.inference.moves;

import org.apache.commons.rng.UniformRandomProvider;

/** The stretch move of Goodman and Weare 2010, Commun. Appl. Math. Comput. Sci. 5, 65. */
record StretchMove(UniformRandomProvider random) implements Move {
  private static final double SCALE = 2;

  @Override
  public double propose(Positions walkers, int walker, double[] out) {
    double[] x = walkers.of(walker);
    double[] pivot = walkers.of(Move.partner(random, walkers.count(), walker));
    double root = 1 + (SCALE - 1) * random.nextDouble();
    double stretch = root * root / SCALE;
    for (int i = 0; i < out.length; i++) {
      out[i] = pivot[i] + stretch * (x[i] - pivot[i]);
    }
    return (out.length - 1) * Math.log(stretch);
  }
}
