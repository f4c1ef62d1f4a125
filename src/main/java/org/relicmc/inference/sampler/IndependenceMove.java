package org.relicmc.inference.sampler;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.support.Vectors;

/**
 * The independence sampler of Tierney 1994, Annals of Statistics 22, 1701, proposing from a fixed
 * heavy-tailed mixture.
 */
final class IndependenceMove implements Move {
  private static final int MOST_DRAWS = 20;

  private final Mixture.Generator mixture;
  private final double[] lower;
  private final double[] upper;

  // Each walker's last position and last proposal, with their densities: it is at one of the two
  // unless another move has moved it, so one evaluation a step is enough.
  private double[][] remembered = new double[0][];
  private double[] logDensity = new double[0];

  IndependenceMove(UniformRandomProvider random, Mixture fitted, double[][] bounds) {
    this.lower = bounds[0];
    this.upper = bounds[1];
    this.mixture = fitted.generator(random);
  }

  @Override
  public double propose(double[][] walkers, int walker, double[] out) {
    if (remembered.length != 2 * walkers.length) {
      remembered = new double[2 * walkers.length][];
      Arrays.setAll(remembered, slot -> Vectors.filled(out.length, Double.NaN));
      logDensity = new double[remembered.length];
    }
    double[] x = walkers[walker];
    int here = 2 * walker;
    if (same(remembered[here + 1], x)) {
      here++;
    } else if (!same(remembered[here], x)) {
      remember(here, x);
    }
    // Drawing again multiplies the density inside the bounds by a constant, which cancels.
    int draws = 0;
    do {
      mixture.draw(out);
    } while (++draws < MOST_DRAWS && outside(out));
    remember(here ^ 1, out);
    return logDensity[here] - logDensity[here ^ 1];
  }

  private void remember(int slot, double[] point) {
    System.arraycopy(point, 0, remembered[slot], 0, point.length);
    logDensity[slot] = mixture.logDensity(point);
  }

  private boolean outside(double[] x) {
    boolean outside = false;
    for (int i = 0; i < x.length; i++) {
      outside |= x[i] < lower[i] || x[i] > upper[i];
    }
    return outside;
  }

  private static boolean same(double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      if (a[i] != b[i]) {
        return false;
      }
    }
    return true;
  }
}
