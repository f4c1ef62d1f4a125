package org.relicmc.inference.moves;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/**
 * The independence sampler of Tierney 1994, Annals of Statistics 22, 1701, proposing from a fixed
 * heavy-tailed mixture.
 */
final class IndependenceMove implements Move {
  private static final int MOST_DRAWS = 20;

  private final Mixture.Generator mixture;
  private final Bounds bounds;

  // Each walker's last position and last proposal, with their densities: it is at one of the two
  // unless another move has moved it, so one evaluation a step is enough.
  private double[][] remembered = new double[0][];
  private double[] logDensity = new double[0];

  IndependenceMove(UniformRandomProvider random, Mixture fitted, Bounds bounds) {
    this.bounds = bounds;
    this.mixture = fitted.generator(random);
  }

  @Override
  public double propose(Positions walkers, int walker, double[] out) {
    if (remembered.length != 2 * walkers.count()) {
      remembered = new double[2 * walkers.count()][];
      Arrays.setAll(remembered, slot -> Vectors.filled(out.length, Double.NaN));
      logDensity = new double[remembered.length];
    }
    double[] x = walkers.of(walker);
    int here = 2 * walker;
    if (Arrays.equals(remembered[here + 1], x)) {
      here++;
    } else if (!Arrays.equals(remembered[here], x)) {
      remember(here, x);
    }
    // Drawing again multiplies the density inside the bounds by a constant, which cancels.
    int draws = 0;
    do {
      mixture.draw(out);
    } while (++draws < MOST_DRAWS && !bounds.contains(out));
    remember(here ^ 1, out);
    return logDensity[here] - logDensity[here ^ 1];
  }

  private void remember(int slot, double[] point) {
    System.arraycopy(point, 0, remembered[slot], 0, point.length);
    logDensity[slot] = mixture.logDensity(point);
  }
}
