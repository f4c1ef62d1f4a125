package org.relicmc.inference.proposal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.relicmc.numerics.Intervals;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Binary;

/**
 * z = Φ⁻¹(F(x)) for the distribution F of one coordinate's samples. It is linear between knots, and
 * goes on in a straight line beyond them.
 */
final class MarginalWarp {
  /** The outermost quantiles that are knots have so many samples beyond them. */
  private static final double TAIL_SAMPLES = 2;

  /**
   * Each piece counts as holding so many more samples, so that a plateau which none has reached is
   * still proposed.
   */
  private static final double PSEUDO_COUNT = 0.1;

  /**
   * No piece is more than so many times as wide as its neighbour, so that the foot of a peak is not
   * spread over a plateau.
   */
  private static final double MOST_GROWTH = 3;

  /** With no nearer bound, the knots reach beyond the samples by so many times their range. */
  private static final double REACH = 30;

  private final double[] knots;
  private final double[] scores;
  private final double[] slopes;

  private MarginalWarp(double[] knots, double[] scores) {
    this.knots = knots;
    this.scores = scores;
    this.slopes =
        Vectors.of(knots.length - 1, i -> (scores[i + 1] - scores[i]) / (knots[i + 1] - knots[i]));
  }

  /**
   * The map for some weighted values that are not all equal.
   *
   * @param size how many independent values they are worth
   * @param lower a bound, which may be infinite; so is {@code upper}
   */
  static MarginalWarp of(
      double[] values, double[] weights, double size, double lower, double upper) {
    Ranking ranking = Ranking.of(values);
    double[] sorted = ranking.sorted();
    double[] below = Vectors.normalised(Vectors.select(weights, ranking.origin()));
    for (int i = 1; i < below.length; i++) {
      below[i] += below[i - 1];
    }

    double reach = REACH * (sorted[sorted.length - 1] - sorted[0]);
    DoubleStream ends =
        DoubleStream.of(
            Math.max(lower, sorted[0] - reach), Math.min(upper, sorted[sorted.length - 1] + reach));
    DoubleStream quantiles =
        Arrays.stream(levels(size)).map(level -> sorted[Intervals.holding(below, level) + 1]);
    double[] knots = graded(DoubleStream.concat(ends, quantiles).sorted().distinct().toArray());
    double extra = PSEUDO_COUNT / size;
    return new MarginalWarp(
        knots,
        Vectors.of(
            knots.length,
            k -> {
              int count = ranking.countAtMost(knots[k]);
              return Normal.quantile(
                  ((count == 0 ? 0 : below[count - 1]) + extra * (k + 0.5))
                      / (1 + extra * knots.length));
            }));
  }

  /**
   * Levels at even steps in z. A step Δ costs Δ²/24 in the mean of ln density, and the noise in its
   * count about 3/(NΔ).
   */
  private static double[] levels(double size) {
    double edge = -Normal.quantile(Math.min(0.25, TAIL_SAMPLES / size));
    int steps = (int) Math.ceil(2 * edge / Math.cbrt(36 / size));
    return Vectors.map(Vectors.linear(-edge, edge, steps + 1), Normal::cdf);
  }

  /** Some knots, with more where a piece is far wider than the one before or after it. */
  private static double[] graded(double[] knots) {
    return mirrored(growingSlowly(mirrored(growingSlowly(knots))));
  }

  private static double[] mirrored(double[] knots) {
    return Vectors.of(knots.length, k -> -knots[knots.length - 1 - k]);
  }

  private static double[] growingSlowly(double[] knots) {
    DoubleStream.Builder all = DoubleStream.builder().add(knots[0]);
    double width = Double.POSITIVE_INFINITY;
    for (int k = 1; k < knots.length; k++) {
      double last = knots[k - 1];
      while (knots[k] - last > MOST_GROWTH * width) {
        width *= MOST_GROWTH / 1.5;
        last += width;
        all.add(last);
      }
      width = knots[k] - last;
      all.add(knots[k]);
    }
    return all.build().toArray();
  }

  /** The index of the piece that holds x, or of the nearest. */
  int piece(double x) {
    return Intervals.holding(knots, x);
  }

  /** The index of the piece that has a score, or of the nearest. */
  int pieceOfScore(double z) {
    return Intervals.holding(scores, z);
  }

  boolean holds(int piece, double x) {
    return x >= knots[piece] && x < knots[piece + 1];
  }

  double apply(double x, int piece) {
    return scores[piece] + slopes[piece] * (x - knots[piece]);
  }

  double slope(int piece) {
    return slopes[piece];
  }

  /** The slope at the median. */
  double typicalSlope() {
    return slopes[pieceOfScore(0)];
  }

  double invert(double z, int piece) {
    return knots[piece] + (z - scores[piece]) / slopes[piece];
  }

  void write(DataOutput out) throws IOException {
    Binary.write(out, knots);
    Binary.write(out, scores);
  }

  static MarginalWarp read(DataInput in) throws IOException {
    return new MarginalWarp(Binary.readDoubles(in), Binary.readDoubles(in));
  }
}
