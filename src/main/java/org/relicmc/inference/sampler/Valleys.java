package org.relicmc.inference.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.Vectors;

/**
 * Splits samples wherever their density along some line has a deep valley. Seen along any line a
 * connected ridge stays connected, however it bends, so it is never split.
 */
final class Valleys {
  /** The typical density on each side is this many times a valley's, as for Gaussians 5σ apart. */
  private static final double DEPTH = 10;

  /** A density is measured from the span of at least so many neighbouring samples. */
  private static final int LEAST_WINDOW = 16;

  private static final int MOST_WINDOWS = 512;

  /** A window is thin if it is so many times longer than a typical one. */
  private static final double THIN = 5;

  /** The most of a side that may be thin towards a valley; of a Gaussian it is 0.03. */
  private static final double MOST_THIN = 0.07;

  /** So deep a valley divides modes whatever lies beside it. */
  private static final double CERTAIN_DEPTH = 300;

  /** A position along a line, with the depth of the valley there. */
  private record Cut(double[] along, double position, double depth) {}

  private Valleys() {}

  /** The groups into which valleys divide some rows of the points. */
  static List<int[]> split(double[][] points, int[] rows) {
    if (rows.length <= 3 * LEAST_WINDOW) {
      return List.of(rows);
    }
    double[][] chosen = new double[rows.length][];
    Arrays.setAll(chosen, i -> points[rows[i]]);
    Cut deepest = new Cut(new double[0], 0, DEPTH);
    for (double[] line : lines(chosen)) {
      deepest = deeper(deepest, Vectors.of(rows.length, i -> ArrayMath.dot(line, chosen[i])));
    }
    Cut cut = deepest;
    if (cut.along.length == 0) {
      return List.of(rows);
    }
    List<int[]> groups = new ArrayList<>();
    for (boolean below : new boolean[] {true, false}) {
      IntStream side =
          IntStream.range(0, rows.length).filter(i -> (cut.along[i] <= cut.position) == below);
      groups.addAll(split(points, side.map(i -> rows[i]).toArray()));
    }
    return groups;
  }

  /** The axes of the coordinates, and the principal axes of their correlations. */
  private static List<double[]> lines(double[][] points) {
    double[][] covariance = Moments.of(points, Vectors.filled(points.length, 1)).covariance();
    double[] sigmas = Matrices.sigmas(covariance);
    List<double[]> lines =
        new ArrayList<>(List.of(Matrices.of(sigmas.length, (a, b) -> a == b ? 1 : 0)));
    if (sigmas.length > 1 && Vectors.min(sigmas) > 0) {
      for (double[] axis : Eigensystem.of(Matrices.correlation(covariance)).vectors()) {
        lines.add(Vectors.of(axis.length, a -> axis[a] / sigmas[a]));
      }
    }
    return lines;
  }

  /** The deepest valley among some positions along a line, unless a known one is deeper. */
  private static Cut deeper(Cut known, double[] along) {
    double[] sorted = distinct(along);
    int window = Math.max(LEAST_WINDOW, sorted.length / MOST_WINDOWS);
    double[] spans =
        Vectors.of(
            (sorted.length - 1) / window, w -> sorted[(w + 1) * window] - sorted[w * window]);
    Cut deepest = known;
    double shortest = Vectors.min(spans);
    for (int w = 1; w + 1 < spans.length; w++) {
      if (spans[w] > deepest.depth * shortest && spans[w] >= Math.max(spans[w - 1], spans[w + 1])) {
        // The median, since a ridge piles up where it turns along the line of sight.
        double[] before = Arrays.copyOf(spans, w);
        double[] after = Arrays.copyOfRange(spans, w + 1, spans.length);
        double depth = spans[w] / Math.max(Vectors.median(before), Vectors.median(after));
        if (depth > deepest.depth
            && (depth > CERTAIN_DEPTH
                || (fallsAway(before, w / 2, w) && fallsAway(after, 0, after.length / 2)))) {
          int start = w * window;
          int gap =
              Vectors.indexOfMax(
                  Vectors.of(window, i -> sorted[start + i + 1] - sorted[start + i]));
          deepest = new Cut(along, sorted[start + gap], depth);
        }
      }
    }
    return deepest;
  }

  /**
   * Whether one side of a valley has few thin windows in a range of them. The bumps of noise stand
   * on a floor that has many, and are no separate modes.
   */
  private static boolean fallsAway(double[] side, int from, int to) {
    double thin = THIN * Vectors.median(side);
    return Arrays.stream(side, from, to).filter(span -> span > thin).count()
        <= 1 + MOST_THIN * side.length;
  }

  /** The values in order, each once: a walker that stays put makes no peak. */
  private static double[] distinct(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int count = 1;
    for (double value : sorted) {
      if (value > sorted[count - 1]) {
        sorted[count++] = value;
      }
    }
    return Arrays.copyOf(sorted, count);
  }
}
