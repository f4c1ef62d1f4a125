package org.relicmc.inference.diagnostics;

import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Ranking;
import org.relicmc.support.Workers;

/**
 * Rank normalisation: a draw becomes Φ⁻¹((rank − 3/8)/(n + 1/4)), and ties share their mean rank.
 * The scores of every whole and half rank are computed once, for all quantities of one layout.
 */
final class NormalScores {
  private final Draws layout;
  private final int count;
  private final double[] lowerHalf;

  NormalScores(Draws layout, Workers workers) {
    this.layout = layout;
    this.count = layout.values().length;
    this.lowerHalf = new double[count];
    int parts = count < 1 << 16 ? 1 : workers.threads();
    workers.forEach(
        parts,
        part ->
            fill((int) ((long) count * part / parts), (int) ((long) count * (part + 1) / parts)));
  }

  private void fill(int from, int to) {
    for (int k = from; k < to; k++) {
      lowerHalf[k] = Normal.quantile((k / 2.0 + 1 - 0.375) / (count + 0.25));
    }
  }

  /** The score of the mean rank of sorted positions {@code from} to {@code to - 1}. */
  private double ofRun(int from, int to) {
    int twice = from + to - 1;
    return twice < count ? lowerHalf[twice] : -lowerHalf[2 * count - 2 - twice];
  }

  /**
   * The scores of the distances from a centre. With a centre of −∞, those of the draws themselves.
   */
  StepMeans of(Ranking ranking, double centre) {
    double[] sorted = ranking.sorted();
    double[] sums = new double[count / layout.walkers()];
    double squares = 0;
    // Positions from left to right - 1 are done; the two sides of the centre are merged outwards.
    int left = ranking.countAtMost(centre);
    int right = left;
    double from = Double.isFinite(centre) ? centre : 0;
    while (right - left < count) {
      double distance =
          Math.min(
              left > 0 ? from - sorted[left - 1] : Double.POSITIVE_INFINITY,
              right < count ? sorted[right] - from : Double.POSITIVE_INFINITY);
      int nextLeft = left;
      int nextRight = right;
      while (nextLeft > 0 && from - sorted[nextLeft - 1] == distance) {
        nextLeft--;
      }
      while (nextRight < count && sorted[nextRight] - from == distance) {
        nextRight++;
      }
      double score = ofRun(right - left, nextRight - nextLeft);
      squares += score * score * (left - nextLeft + nextRight - right);
      add(ranking, nextLeft, left, score, sums);
      add(ranking, right, nextRight, score, sums);
      left = nextLeft;
      right = nextRight;
    }
    return StepMeans.ofSums(sums, squares, layout);
  }

  /** Whether each draw is in a tail: at or below the threshold, or else above it. */
  StepMeans inTail(Ranking ranking, double threshold, boolean lower) {
    double[] sums = new double[count / layout.walkers()];
    int edge = ranking.countAtMost(threshold);
    add(ranking, lower ? 0 : edge, lower ? edge : count, 1, sums);
    return StepMeans.ofSums(sums, lower ? edge : count - edge, layout);
  }

  private void add(Ranking ranking, int from, int to, double score, double[] sums) {
    int[] origin = ranking.origin();
    int walkers = layout.walkers();
    for (int i = from; i < to; i++) {
      sums[origin[i] / walkers] += score;
    }
  }
}
