package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.special.Beta;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;

/**
 * Walkers of one chain that differ in their spread, as those at several temperatures do. R-hat
 * pools a chain's walkers, and so cannot see it.
 *
 * @param walkers how many there are, or the period with which rows that state none are interleaved
 * @param narrowest the walker that stays nearest to the centre, counting from 0, as do the others
 * @param ratio the mean distance from the centre of the widest walker, over that of the narrowest
 */
public record UnlikeWalkers(int chain, int walkers, int narrowest, int widest, double ratio) {
  private static final int BATCHES = 8;
  private static final int FEWEST_STEPS = 80;
  private static final int MOST_WALKERS = 4096;

  /** The longest period that is tried although the rows are not whole steps of it. */
  private static final int MOST_OF_CUT_FILE = 200;

  /** The rows that are tried with each period, when the walkers are unknown. */
  private static final int SEARCHED_ROWS = 100_000;

  private static final double FALSE_ALARM = 1e-7;

  /** The least F that counts, since the batches of a short chain are not quite independent. */
  private static final double LEAST_F = 4;

  /** Looks at some columns of Markov chains; empty if their walkers are alike. */
  static Optional<UnlikeWalkers> of(SampleSet samples, List<SampleSet.Column> columns) {
    Draws layout = samples.draws(columns.get(0).values());
    double[] distance = new double[layout.values().length];
    for (SampleSet.Column column : columns) {
      double[] values = samples.draws(column.values()).values();
      Ranking some = Ranking.of(Vectors.select(values, Vectors.evenRows(values.length, 4093)));
      double median = some.quantile(0.5);
      double reach = some.quantile(0.95) - some.quantile(0.05);
      boolean discrete = some.quantile(0.48) == median || some.quantile(0.52) == median;
      for (int i = 0; !discrete && i < values.length; i++) {
        distance[i] += Math.min(1, Math.abs(values[i] - median) / reach);
      }
    }
    int stated = samples.walkers();
    Optional<UnlikeWalkers> found = Optional.empty();
    double greatest = 0;
    for (int chain = 0; chain < layout.chains(); chain++) {
      int rows = layout.steps(chain) * stated;

      for (int walkers = Math.max(2, stated);
          walkers <= Math.min(rows / FEWEST_STEPS, stated > 1 ? stated : MOST_WALKERS);
          walkers++) {
        if (rows % walkers != 0 && walkers > MOST_OF_CUT_FILE) {
          continue;
        }
        int end = layout.start(chain + 1) * stated - rows % walkers;
        int steps =
            Math.min(
                    rows / walkers,
                    stated > 1 ? rows : Math.max(FEWEST_STEPS, SEARCHED_ROWS / walkers))
                / BATCHES;
        double[][] batches = new double[walkers][BATCHES];
        for (int i = 0, first = end - BATCHES * steps * walkers; first + i < end; i++) {
          batches[i % walkers][i / walkers / steps] += distance[first + i] / steps;
        }
        double[] means = Arrays.stream(batches).mapToDouble(Vectors::mean).toArray();
        double f = fStatistic(batches, means);
        // A divisor of the true period explains less of the variance, and a multiple hardly more.
        if (f > LEAST_F
            && pValue(f, walkers) < FALSE_ALARM
            && Vectors.variance(means) > 1.3 * greatest) {
          greatest = Vectors.variance(means);
          int narrowest = Vectors.indexOfMax(Vectors.times(-1, means));
          found =
              Optional.of(
                  new UnlikeWalkers(
                      chain,
                      walkers,
                      narrowest,
                      Vectors.indexOfMax(means),
                      Vectors.max(means) / means[narrowest]));
        }
      }
    }
    return found;
  }

  /**
   * The variance among the walkers' means, over what the scatter of each walker's batches predicts.
   */
  private static double fStatistic(double[][] batches, double[] means) {
    double within = Arrays.stream(batches).mapToDouble(Vectors::variance).average().orElseThrow();
    return Vectors.variance(means) * means.length / (means.length - 1) / (within / (BATCHES - 1));
  }

  /** The upper tail of the F distribution of a one-way analysis of variance. */
  private static double pValue(double f, int walkers) {
    double between = walkers - 1;
    double within = walkers * (BATCHES - 1);
    return Beta.regularizedBeta(within / (within + between * f), within / 2, between / 2);
  }
}
