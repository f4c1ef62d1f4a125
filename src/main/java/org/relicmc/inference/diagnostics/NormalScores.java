package org.relicmc.inference.diagnostics;

import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Ranking;

/**
 * Rank normalisation: a draw becomes Φ⁻¹((rank − 3/8)/(n + 1/4)), and ties share their mean rank.
 */
final class NormalScores {
  /** How far, in scores near 0, a series is trusted. */
  private static final double REACH = 0.01;

  private final Draws layout;
  private final int count;

  /** The score of each whole and half rank up to the median. */
  private final double[] lowerHalf;

  NormalScores(Draws layout) {
    this.layout = layout;
    this.count = layout.values().length;
    this.lowerHalf = new double[count];
    // A Taylor series from the last exact score costs a tenth as much, and is right to 1e-11.
    double spacing = 0.5 / (count + 0.25);
    int k = 0;
    while (k < count) {
      double z = ofRank(k / 2.0 + 1, count);
      double step = spacing * Math.exp(z * z / 2 + Normal.LOG_ROOT_TWO_PI);
      int end = (int) Math.min(count, k + 1 + REACH / (1 - z) / step);
      double third = (1 + 2 * z * z) / 6;
      double fourth = z * (7 + 6 * z * z) / 24;
      for (int first = k; k < end; k++) {
        double delta = (k - first) * step;
        lowerHalf[k] = z + delta * (1 + delta * (z / 2 + delta * (third + delta * fourth)));
      }
    }
  }

  /** The score of a rank, counted from 1, among so many. */
  static double ofRank(double rank, double count) {
    return Normal.quantile((rank - 0.375) / (count + 0.25));
  }

  /** The score of the mean rank of sorted positions {@code from} to {@code to - 1}. */
  private double ofRun(int from, int to) {
    int twice = from + to - 1;
    return twice < count ? lowerHalf[twice] : -lowerHalf[2 * count - 2 - twice];
  }

  /** The scores of the draws. */
  StepMeans of(Ranking ranking) {
    double[] sorted = ranking.sorted();
    double[] sums = new double[count / layout.walkers()];
    double squares = 0;
    int start = 0;
    for (int end = 1; end <= count; end++) {
      if (end == count || sorted[end] != sorted[start]) {
        double score = ofRun(start, end);
        squares += score * score * (end - start);
        add(ranking, start, end, score, sums);
        start = end;
      }
    }
    return StepMeans.ofSums(sums, squares, layout);
  }

  /** The scores of their distances from a centre. */
  StepMeans folded(Ranking ranking, double centre) {
    double[] sorted = ranking.sorted();
    int[] origin = ranking.origin();
    double[] sums = new double[count / layout.walkers()];
    double squares = 0;
    // Positions from left to right - 1 are done; the two sides of the centre are merged outwards.
    int left = ranking.countAtMost(centre);
    int right = left;
    while (right - left < count) {
      if (left > 1 && right + 1 < count) {
        // The usual case, with no tie. The side is arithmetic, since a branch on it would be a
        // guess.
        double down = centre - sorted[left - 1];
        double up = sorted[right] - centre;
        if (down != up && down != centre - sorted[left - 2] && up != sorted[right + 1] - centre) {
          int lower = (int) (Double.doubleToRawLongBits(down - up) >>> 63);
          double score = ofRun(right - left, right - left + 1);
          squares += score * score;
          sums[origin[right - lower * (right - left + 1)] / layout.walkers()] += score;
          left -= lower;
          right += 1 - lower;
          continue;
        }
      }
      double toLeft = left > 0 ? centre - sorted[left - 1] : Double.POSITIVE_INFINITY;
      double distance = right < count ? Math.min(toLeft, sorted[right] - centre) : toLeft;
      int nextLeft = left;
      int nextRight = right;
      while (nextLeft > 0 && centre - sorted[nextLeft - 1] == distance) {
        nextLeft--;
      }
      while (nextRight < count && sorted[nextRight] - centre == distance) {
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
