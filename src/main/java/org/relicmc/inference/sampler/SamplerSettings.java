package org.relicmc.inference.sampler;

import java.util.List;
import org.relicmc.inference.moves.WeightedMove;

/**
 * What a user can choose about sampling.
 *
 * @param ess the bulk and tail effective sample size that every quantity must reach
 * @param walkers in each ensemble
 * @param population particles in each ensemble while it anneals from the prior
 * @param maxSteps the most steps of each ensemble, burn-in included
 */
public record SamplerSettings(
    long ess, int walkers, int ensembles, int population, long maxSteps, List<WeightedMove> moves) {
  public static final long DEFAULT_ESS = 10_000;
  public static final int DEFAULT_POPULATION = 256;
  public static final int FEWEST_ENSEMBLES = 4;

  public static SamplerSettings defaults(int dimension, long ess) {
    int walkers = defaultWalkers(dimension);
    return new SamplerSettings(
        ess,
        walkers,
        FEWEST_ENSEMBLES,
        Math.max(DEFAULT_POPULATION, 4 * walkers),
        defaultMaxSteps(ess),
        WeightedMove.ALL);
  }

  public static int defaultWalkers(int dimension) {
    return Math.max(32, 4 * dimension);
  }

  /** With fewer, the differences between walkers barely span the space. */
  public static int fewestWalkers(int dimension) {
    return 2 * dimension + 2;
  }

  public static long defaultMaxSteps(long ess) {
    return Math.max(20_000, 10 * ess);
  }

  /** Whether some move draws from the whole fitted proposal. */
  public boolean restsOnProposal() {
    return moves.stream().anyMatch(WeightedMove::global);
  }

  /** By what the population scales the search for peaks. */
  public double searchEffort() {
    return (double) population / Math.max(DEFAULT_POPULATION, 4 * walkers);
  }
}
