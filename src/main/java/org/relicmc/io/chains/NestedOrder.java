package org.relicmc.io.chains;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.inference.density.Weights;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;

/**
 * Tells apart the two things that a nested sampler's rows can be when they have no weights: draws
 * of the posterior, and dead points, which run from the prior to the peak.
 */
final class NestedOrder {
  /** What some rows with no weights are. */
  enum Kind {
    /** Nothing shows that a nested sampler made them. */
    OTHER,
    SORTED_DRAWS,
    DEAD_POINTS
  }

  private static final int FEWEST_ROWS = 100;
  private static final int MOST_ROWS = 4093;
  private static final int MOST_PARAMETERS = 100;

  private NestedOrder() {}

  /**
   * Judges rows by their ln likelihood, or where they have none by their distances from the centre.
   */
  static Kind of(RawChain chain) {
    List<double[]> columns =
        chain.table().all(Role.PARAMETER).stream()
            .limit(MOST_PARAMETERS)
            .map(RawTable.Column::values)
            .toList();
    int[] rows = chain.rows();
    int[] distinct =
        IntStream.range(0, rows.length)
            .filter(i -> i == 0 || !Stacking.same(columns, rows[i], rows[i - 1]))
            .map(i -> rows[i])
            .toArray();
    if (distinct.length < FEWEST_ROWS
        || chain.walkers() > 1
        || chain.table().origin == RawTable.Origin.MARKOV_CHAIN) {
      return Kind.OTHER;
    }
    // Resampling repeats rows. No dead point is repeated.
    boolean resampled = distinct.length < 0.95 * rows.length;
    double[] density = chain.select(Weighting.logDensity(chain.table(), true));
    if (Vectors.min(density) < Vectors.max(density)) {
      // The median ln L of a Gaussian posterior is under 2.2 above its lowest tenth whenever it is
      // this skewed. Rows in no order need more, since a posterior may have a plateau.
      Ranking ranked = Ranking.of(Vectors.map(density, v -> Math.max(v, -Double.MAX_VALUE)));
      double below = ranked.quantile(0.5) - ranked.quantile(0.1);
      boolean skewed = below > 2 * (ranked.quantile(0.9) - ranked.quantile(0.5));
      boolean wide =
          Weighting.isSorted(chain)
              ? below > 4
              : below > 25 && Weighting.neighbourCorrelation(ranks(density)) < 0.1;
      return skewed && wide && !resampled ? Kind.DEAD_POINTS : Kind.OTHER;
    }
    int[] some =
        Arrays.stream(Vectors.evenRows(distinct.length, MOST_ROWS)).map(i -> distinct[i]).toArray();
    List<double[]> varying =
        columns.stream()
            .filter(column -> Vectors.variance(Vectors.select(column, some)) > 0)
            .toList();
    if (varying.isEmpty()
        || chain.table().origin == RawTable.Origin.DRAWS
        || !varying.stream().allMatch(column -> forgets(Vectors.select(column, distinct)))) {
      return Kind.OTHER;
    }
    List<double[]> points = varying.stream().map(column -> Vectors.select(column, some)).toList();
    double[] fromLast = squaredRadii(points, true);
    double[] fromFirst = squaredRadii(points, false);
    double[] radii = -trend(fromLast) > trend(fromFirst) ? fromLast : fromFirst;
    double trend = trend(radii);
    double earlier = Math.signum(trend) * trend(Arrays.copyOf(radii, radii.length / 2));
    double later =
        Math.signum(trend) * trend(Arrays.copyOfRange(radii, radii.length / 2, radii.length));
    double chance = 4 / Math.sqrt(radii.length / 2.0);
    if (resampled) {
      return Math.abs(trend) > 0.3 && Math.min(earlier, later) > chance
          ? Kind.SORTED_DRAWS
          : Kind.OTHER;
    }
    Ranking ranked = Ranking.of(radii);
    double gaussian =
        Normal.squaredRadius(0.9, varying.size()) / Normal.squaredRadius(0.5, varying.size());
    boolean longTail = ranked.quantile(0.9) > 1.4 * gaussian * ranked.quantile(0.5);
    return Math.abs(trend) < 0.8 ? Kind.OTHER : longTail ? Kind.DEAD_POINTS : Kind.SORTED_DRAWS;
  }

  /**
   * Whether neighbouring values differ about as much as those further apart, as a random walk's do
   * not.
   */
  private static boolean forgets(double[] values) {
    int lag = values.length / 100 + 1;
    double near = 0;
    double far = 0;
    for (int i = lag; i < values.length; i++) {
      near += Math.abs(values[i] - values[i - 1]);
      far += Math.abs(values[i] - values[i - lag]);
    }
    return near > 0.7 * far;
  }

  /**
   * Each row's squared Mahalanobis distance from the mean of the rows at one end, where the peak
   * would be.
   */
  private static double[] squaredRadii(List<double[]> columns, boolean peakLast) {
    int rows = columns.get(0).length;
    int first = peakLast ? rows - rows / 20 : 0;
    double[][] scores = new double[columns.size()][];
    for (int a = 0; a < scores.length; a++) {
      double[] column = columns.get(a);
      double peak = Vectors.mean(Arrays.copyOfRange(column, first, first + rows / 20));
      double sd = Weights.EQUAL.sd(column);
      scores[a] = Vectors.map(column, v -> (v - peak) / sd);
    }
    Eigensystem axes =
        Eigensystem.of(
            Matrices.of(scores.length, (a, b) -> ArrayMath.dot(scores[a], scores[b]) / rows));
    double[] radii = new double[rows];
    for (int k = 0; k < scores.length && axes.values()[k] > 1e-9; k++) {
      for (int row = 0; row < rows; row++) {
        double along = 0;
        for (int a = 0; a < scores.length; a++) {
          along += axes.vectors()[k][a] * scores[a][row];
        }
        radii[row] += along * along / axes.values()[k];
      }
    }
    return radii;
  }

  /** Spearman's correlation of values with their order. */
  private static double trend(double[] values) {
    return Matrices.correlation(
        Weights.EQUAL.covariance(List.of(ranks(values), Vectors.of(values.length, i -> i))))[0][1];
  }

  private static double[] ranks(double[] values) {
    Ranking ranking = Ranking.of(values);
    return Vectors.map(values, ranking::countAtMost);
  }
}
