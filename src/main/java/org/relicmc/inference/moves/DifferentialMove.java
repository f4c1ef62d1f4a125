package org.relicmc.inference.moves;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Differential evolution, after ter Braak 2006, Statistics and Computing 16, 239. The jitter
 * multiplies the step, because added noise would not be affine-invariant.
 */
record DifferentialMove(UniformRandomProvider random) implements Move {
  /** The fraction of steps of full length, which carry a walker from one mode to another. */
  private static final double JUMPS = 0.1;

  /** The fraction of steps up to 100 times shorter, which free a walker from a thin, bent arm. */
  private static final double SHORT_STEPS = 0.3;

  @Override
  public double propose(Positions walkers, int walker, double[] out) {
    int first = Move.partner(random, walkers.count(), walker);
    int second = first;
    while (second == first) {
      second = Move.partner(random, walkers.count(), walker);
    }
    double kind = random.nextDouble();
    double uniform = random.nextDouble();
    double jitter = kind > 1 - SHORT_STEPS ? Math.pow(0.01, uniform) : 0.5 + 0.75 * uniform;
    double length = kind < JUMPS ? 1 : 2.38 / Math.sqrt(2.0 * out.length) * jitter;
    double[] x = walkers.of(walker);
    double[] head = walkers.of(first);
    double[] tail = walkers.of(second);
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] + length * (head[i] - tail[i]);
    }
    return 0;
  }
}
