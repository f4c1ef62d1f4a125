package org.relicmc.detector;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.SphereRule;
import org.relicmc.numerics.Vectors;

/**
 * The mean of {@link LinkProducts} over a sky, as a function of frequency.
 *
 * <p>Light crosses the triangle in a finite time, so with x = 2πf L/c for the longest arm, the mean
 * holds no frequency in x above 2. It is integrated at Chebyshev nodes, one panel of x at a time
 * and only when that is first needed, and interpolated to the last few bits. T needs those, since
 * it is a small difference of links.
 */
final class LinkResponse {
  /** The integrals up to here take about a second, and their cost grows as x³. */
  static final double LARGEST_X = 208;

  /** Up to here, the multipoles that are dropped change a sky's response by under 2e-4. */
  static final double SKY_RESOLVED_X = 16;

  /** Panels end at 1, 2, 4, 8 and then at each multiple of this. */
  private static final double WIDEST_PANEL = 16;

  /** The multipoles of a sky that are kept up to {@link #LONG_WAVES_X}, and above it. */
  private static final int LONG_WAVE_DEGREE = 12;

  private static final int SHORT_WAVE_DEGREE = 24;
  private static final double LONG_WAVES_X = 2;

  private final Arms arms;
  private final @Nullable IntFunction<List<double[]>> multipoles;
  private final Map<Integer, List<double[]>> byDegree = new HashMap<>();
  private final Map<Double, Panel> byEnd = new HashMap<>();

  /** The matrices at some nodes in x, for each period. */
  private record Panel(double[] nodes, double[] barycentric, List<Hermitian> byPeriod) {
    /** The weights of the nodes in the value at x. */
    double[] weights(double x) {
      int exact = Arrays.binarySearch(nodes, x);
      return Vectors.normalised(
          Vectors.of(
              nodes.length, k -> exact < 0 ? barycentric[k] / (x - nodes[k]) : k == exact ? 1 : 0));
    }
  }

  /**
   * The response of some arms.
   *
   * @param multipoles gives the sky's up to a degree, in the triangle's frame and for each period;
   *     null for an isotropic sky, which has one period
   */
  LinkResponse(Arms arms, @Nullable IntFunction<List<double[]>> multipoles) {
    this.arms = arms;
    this.multipoles = multipoles;
  }

  /** The matrix over the links at each frequency, in m², as a mean over one period. */
  Hermitian at(double[] hz, int period) {
    double[] x = Triangle.phases(arms.longestMetres(), hz);
    Hermitian response = Hermitian.zeros(Arms.LINKS.size(), hz.length);
    for (int i = 0; i < x.length; i++) {
      Panel panel = panel(x[i]);
      double[] weights = panel.weights(x[i]);
      double[][] known = panel.byPeriod().get(period).parts();
      for (int e = 0; e < known.length; e++) {
        response.parts()[e][i] = ArrayMath.dot(weights, known[e]);
      }
    }
    return response;
  }

  private synchronized Panel panel(double x) {
    double end = 1;
    while (end < x) {
      end += Math.min(end, WIDEST_PANEL);
    }
    return byEnd.computeIfAbsent(
        end, to -> integrate(to == 1 ? 0 : to - Math.min(to / 2, WIDEST_PANEL), to));
  }

  private Panel integrate(double from, double to) {
    int count = 14 + 2 * (int) (to - from);
    double[] angles = Vectors.of(count, k -> Math.PI * (k + 0.5) / count);
    double[] nodes = Vectors.map(angles, angle -> from + (to - from) * (1 - Math.cos(angle)) / 2);
    int skyDegree =
        multipoles == null ? 0 : to <= LONG_WAVES_X ? LONG_WAVE_DEGREE : SHORT_WAVE_DEGREE;
    // A plane wave's multipoles fall below 1e-13 by x + 9 ∛x + 4, and the patterns add 4.
    SphereRule rule = SphereRule.northern((int) (to + 9 * Math.cbrt(to)) + 8 + skyDegree);
    List<double[]> weights =
        multipoles == null
            ? List.of(rule.weights())
            : rule.weightedByEven(byDegree.computeIfAbsent(skyDegree, multipoles::apply));
    LinkProducts products = new LinkProducts(arms, rule.directions());
    List<Hermitian> means =
        weights.stream().map(unused -> Hermitian.zeros(Arms.LINKS.size(), count)).toList();
    for (int k = 0; k < count; k++) {
      double[][] parts = products.at(nodes[k] / arms.longestMetres()).parts();
      for (int p = 0; p < weights.size(); p++) {
        for (int e = 0; e < parts.length; e++) {
          means.get(p).parts()[e][k] = ArrayMath.dot(weights.get(p), parts[e]);
        }
      }
    }
    return new Panel(
        nodes, Vectors.of(count, k -> (k % 2 == 0 ? 1 : -1) * Math.sin(angles[k])), means);
  }
}
