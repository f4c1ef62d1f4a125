package org.relicmc.inference.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.search.Exchange;
import org.relicmc.inference.search.ExchangeSearch;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.PointKey;
import org.relicmc.numerics.Vectors;

/**
 * The groups of samples that are exact copies of one another, because an exchange of parameters
 * leaves the posterior as it is.
 *
 * @param first the rows of the largest of the groups
 * @param all the rows of all the groups
 * @param count the number of copies, with any that has too few samples to make a group
 */
record Copies(int[] first, int[] all, int count) {
  /** The most by which an exact exchange changes ln posterior, through rounding. */
  private static final double EXACT = 1e-4;

  private static final int CHECKED_POINTS = 16;
  private static final int MOST_IMAGES = 5040;

  /** A point is in no group if it is further than so many σ from each, in some coordinate. */
  private static final double FURTHEST = 6;

  /** Sorts some groups of rows, of which the largest comes first, into sets of copies. */
  static List<Copies> among(List<int[]> groups, Chains.Rows rows, Target target) {
    if (groups.size() == 1) {
      return List.of(new Copies(groups.get(0), groups.get(0), 1));
    }
    ParameterSpace space = target.space();
    List<Extent> extents = groups.stream().map(group -> Extent.of(rows.points(), group)).toList();
    List<double[]> tops = groups.stream().map(rows::highest).toList();
    List<Exchange> exchanges = new ArrayList<>(exactExchanges(tops.get(0), rows.points(), target));
    exchanges.removeIf(
        exchange ->
            IntStream.range(0, groups.size())
                .filter(g -> groupOf(tops.get(g), extents) == g)
                .allMatch(g -> groupOf(exchange.apply(tops.get(g), space), extents) == g));
    Map<Integer, Copies> byFirst = new LinkedHashMap<>();
    for (int g = 0; g < groups.size(); g++) {
      int group = g;
      int[] reached =
          images(tops.get(g), exchanges, space).stream()
              .skip(1)
              .mapToInt(x -> groupOf(x, extents))
              .toArray();
      int count =
          (reached.length + 1) / (1 + (int) Arrays.stream(reached).filter(r -> r == group).count());
      byFirst.merge(
          Arrays.stream(reached).filter(byFirst::containsKey).findFirst().orElse(g),
          new Copies(groups.get(g), groups.get(g), count),
          Copies::with);
    }
    return List.copyOf(byFirst.values());
  }

  /** This set of copies, with the rows of another. */
  Copies with(Copies other) {
    return new Copies(
        first, IntStream.concat(Arrays.stream(all), Arrays.stream(other.all)).toArray(), count);
  }

  private static List<Exchange> exactExchanges(double[] top, double[][] points, Target target) {
    LogDensity density = new CountedPosterior(target).density();
    List<double[]> checked =
        Arrays.stream(Vectors.evenRows(points.length, CHECKED_POINTS))
            .mapToObj(row -> points[row])
            .toList();
    return new ExchangeSearch(target.space(), density, top)
        .best(image -> false, ExchangeSearch.USUAL_CALLS).stream()
            .filter(exchange -> isExact(exchange, checked, density, target.space()))
            .toList();
  }

  private static boolean isExact(
      Exchange exchange, List<double[]> points, LogDensity density, ParameterSpace space) {
    density.expect(points.stream().flatMap(x -> Stream.of(exchange.apply(x, space), x)).toList());
    return points.stream()
        .allMatch(
            x ->
                Math.abs(density.applyAsDouble(exchange.apply(x, space)) - density.applyAsDouble(x))
                    < EXACT);
  }

  /** A point, and then every other that some exchanges make of it, in any number and order. */
  private static List<double[]> images(
      double[] point, List<Exchange> exchanges, ParameterSpace space) {
    List<double[]> images = new ArrayList<>(List.of(point));
    Set<PointKey> seen = new HashSet<>(Set.of(rounded(point)));
    for (int next = 0; next < images.size() && images.size() < MOST_IMAGES; next++) {
      for (Exchange exchange : exchanges) {
        double[] image = exchange.apply(images.get(next), space);
        if (seen.add(rounded(image))) {
          images.add(image);
        }
      }
    }
    return images;
  }

  /** A key that ignores the last bits, which a round trip through a logarithm changes. */
  private static PointKey rounded(double[] point) {
    return new PointKey(
        Vectors.map(
            point,
            x -> Double.longBitsToDouble((Double.doubleToLongBits(x) + (1L << 25)) & (-1L << 26))));
  }

  /** The index of the group that most likely holds a point, or −1. */
  private static int groupOf(double[] point, List<Extent> extents) {
    double[] scores = Vectors.of(extents.size(), g -> extents.get(g).logDensity(point));
    return Vectors.max(scores) > Double.NEGATIVE_INFINITY ? Vectors.indexOfMax(scores) : -1;
  }

  /** A group as a Gaussian with no correlations, weighted by its number of rows. */
  private record Extent(double[] mean, double[] sigma, double logHeight) {
    static Extent of(double[][] points, int[] rows) {
      double[][] chosen = Arrays.stream(rows).mapToObj(row -> points[row]).toArray(double[][]::new);
      Moments moments = Moments.of(chosen, Vectors.filled(rows.length, 1));
      double[] sigma = Matrices.sigmas(moments.covariance());
      return new Extent(
          moments.mean(),
          sigma,
          Math.log(rows.length) - Vectors.sum(Vectors.map(sigma, Math::log)));
    }

    double logDensity(double[] point) {
      double sum = logHeight;
      for (int a = 0; a < point.length; a++) {
        double z = (point[a] - mean[a]) / sigma[a];
        if (!(Math.abs(z) < FURTHEST)) {
          return Double.NEGATIVE_INFINITY;
        }
        sum -= z * z / 2;
      }
      return sum;
    }
  }
}
