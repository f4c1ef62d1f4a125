package org.relicmc.inference.diagnostics;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Buckets;
import org.relicmc.numerics.Quantiles;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;

/**
 * What the diagnostics need of the ranks of some draws.
 *
 * @param bulk of their normal scores
 * @param folded of the scores of their distances from the median
 * @param below of being at or below the 5% quantile
 * @param above of being above the 95% quantile
 */
record RankedDraws(StepMeans bulk, StepMeans folded, StepMeans below, StepMeans above) {
  /** From so many draws on, sorting them would take as long as sampling them. */
  static final int GROUPED_FROM = 1 << 18;

  private static final double[] LEVELS = {0.05, 0.5, 0.95};
  private static final int GROUPS = 8192;

  /**
   * The largest fraction of the draws in a group. Taking those as ties moves an effective size by
   * under 0.1%.
   */
  private static final double LARGEST_GROUP = 1.0 / 256;

  /** The ranks within the halves of the chains, with the quantiles of all the draws. */
  static RankedDraws of(Draws draws, Draws halves) {
    return halves.values().length < GROUPED_FROM
        ? exact(draws, halves)
        : grouped(draws, halves).orElseGet(() -> exact(draws, halves));
  }

  static RankedDraws exact(Draws draws, Draws halves) {
    NormalScores scores = new NormalScores(halves);
    Ranking ranking = Ranking.of(halves.values());
    boolean whole = halves.values().length == draws.values().length;
    double[] quantiles =
        whole ? Vectors.map(LEVELS, ranking::quantile) : Quantiles.of(draws.values(), LEVELS);
    StepMeans below = scores.inTail(ranking, quantiles[0], true);
    StepMeans above = scores.inTail(ranking, quantiles[2], false);
    return new RankedDraws(scores.of(ranking), scores.folded(ranking, quantiles[1]), below, above);
  }

  /**
   * The ranks with the draws of each narrow range taken as ties, which needs no sort; empty if one
   * range holds many.
   */
  static Optional<RankedDraws> grouped(Draws draws, Draws halves) {
    double[] values = halves.values();
    Buckets groups = Buckets.over(values, GROUPS, true);
    double[] sizes = new double[groups.count()];
    double[] members = new double[groups.count()];
    tally(values, groups, sizes, members);
    if (Vectors.max(sizes) > LARGEST_GROUP * values.length) {
      return Optional.empty();
    }
    double[] quantiles = Quantiles.of(draws.values(), LEVELS);
    double[] bulk = scores(members, sizes);
    double[] folded =
        scores(Vectors.map(members, member -> Math.abs(member - quantiles[1])), sizes);
    double[][] sums = new double[4][values.length / halves.walkers()];
    for (int step = 0; step < sums[0].length; step++) {
      addStep(halves, step, groups, bulk, folded, quantiles, sums);
    }
    ToDoubleFunction<double[]> squares = z -> ArrayMath.dot(sizes, Vectors.map(z, v -> v * v));
    StepMeans ofBulk = StepMeans.ofSums(sums[0], squares.applyAsDouble(bulk), halves);
    StepMeans ofFolded = StepMeans.ofSums(sums[1], squares.applyAsDouble(folded), halves);
    StepMeans below = StepMeans.ofSums(sums[2], Vectors.sum(sums[2]), halves);
    StepMeans above = StepMeans.ofSums(sums[3], Vectors.sum(sums[3]), halves);
    return Optional.of(new RankedDraws(ofBulk, ofFolded, below, above));
  }

  /** Counts each group, and keeps one of its members to stand for it. */
  private static void tally(double[] values, Buckets groups, double[] sizes, double[] members) {
    for (double value : values) {
      int group = groups.of(value);
      sizes[group]++;
      members[group] = value;
    }
  }

  /** The score of the mean rank of each group, when the groups are ordered by some keys. */
  private static double[] scores(double[] keys, double[] sizes) {
    double total = Vectors.sum(sizes);
    double[] scores = new double[keys.length];
    double before = 0;
    for (int group : Ranking.of(keys).origin()) {
      scores[group] =
          sizes[group] == 0 ? 0 : NormalScores.ofRank(before + (sizes[group] + 1) / 2, total);
      before += sizes[group];
    }
    return scores;
  }

  private static void addStep(
      Draws draws,
      int step,
      Buckets groups,
      double[] bulk,
      double[] folded,
      double[] quantiles,
      double[][] sums) {
    double[] values = draws.values();
    double ofBulk = 0;
    double ofFolded = 0;
    int below = 0;
    int above = 0;
    for (int row = step * draws.walkers(); row < (step + 1) * draws.walkers(); row++) {
      int group = groups.of(values[row]);
      ofBulk += bulk[group];
      ofFolded += folded[group];
      below += values[row] <= quantiles[0] ? 1 : 0;
      above += values[row] > quantiles[2] ? 1 : 0;
    }
    sums[0][step] = ofBulk;
    sums[1][step] = ofFolded;
    sums[2][step] = below;
    sums[3][step] = above;
  }
}
