package org.relicmc.inference.proposal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.Vectors;

/**
 * Fits a mixture to points by expectation-maximisation, adding components while the Bayesian
 * information criterion improves. Every step works in whitened coordinates, so an affine map of the
 * points gives the same map of the fit.
 */
public final class MixtureFit {
  private static final int[] SIZES = {2, 4, 7, 12, 20, 32, 48};
  private static final int ITERATIONS = 7;

  private final double[][] points;
  private final Ellipsoid overall;
  private final double[][] overallCovariance;

  private record Candidate(List<Ellipsoid> shapes, double[] weights, double score) {}

  private MixtureFit(double[][] points, Ellipsoid overall) {
    this.points = points;
    this.overall = overall;
    this.overallCovariance = Moments.of(points, Vectors.filled(points.length, 1)).covariance();
  }

  /**
   * The fit, with a wide component for what the points missed; empty if they lie in a subspace.
   * Each unit of effort, from 0, allows more components and iterations.
   */
  public static Optional<Mixture> of(double[][] points, int effort, UniformRandomProvider random) {
    return Ellipsoid.around(points)
        .map(overall -> new MixtureFit(points, overall).best(effort, random));
  }

  private Mixture best(int effort, UniformRandomProvider random) {
    Candidate best = refine(new double[][] {Vectors.filled(points.length, 1)}, 1);
    for (int size : Arrays.copyOf(SIZES, Math.min(SIZES.length, 3 + effort))) {
      Candidate next = refine(clusters(size, random), ITERATIONS + 2 * effort);
      if (next.score() > best.score()) {
        best = next;
      } else if (size > SIZES[0]) {
        break;
      }
    }
    return new Mixture(best.shapes(), best.weights()).plus(overall.scaled(2), 0.03);
  }

  /** Membership of the nearest of some centres, seeded as in k-means++. */
  private double[][] clusters(int count, UniformRandomProvider random) {
    int n = points.length;
    double[][] white = new double[n][overall.dimension()];
    for (int i = 0; i < n; i++) {
      overall.squaredDistance(points[i], white[i]);
    }
    double[] distance = Vectors.filled(n, Double.POSITIVE_INFINITY);
    int[] owner = new int[n];
    int centre = random.nextInt(n);
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < n; i++) {
        double squared = 0;
        for (int j = 0; j < white[i].length; j++) {
          squared += (white[i][j] - white[centre][j]) * (white[i][j] - white[centre][j]);
        }
        if (squared < distance[i]) {
          distance[i] = squared;
          owner[i] = k;
        }
      }
      double left = random.nextDouble() * Vectors.sum(distance);
      for (centre = 0; centre < n - 1 && left > distance[centre]; centre++) {
        left -= distance[centre];
      }
    }
    double[][] membership = new double[count][n];
    for (int i = 0; i < n; i++) {
      membership[owner[i]][i] = 1;
    }
    return membership;
  }

  private Candidate refine(double[][] initial, int iterations) {
    int d = overall.dimension();
    double[][] membership = initial;
    Candidate result = new Candidate(List.of(overall), new double[] {1}, Double.NEGATIVE_INFINITY);
    for (int iteration = 0; iteration < iterations; iteration++) {
      List<Ellipsoid> shapes = new ArrayList<>();
      DoubleStream.Builder counts = DoubleStream.builder();
      for (double[] shares : membership) {
        Moments moments = Moments.of(points, shares);
        // Few points understate a covariance, and a repeated point would shrink it to nothing.
        double widening = 1 + 2 * (d + 1) / moments.weight();
        double[][] covariance =
            Matrices.of(
                d,
                (a, b) -> widening * moments.covariance()[a][b] + 1e-10 * overallCovariance[a][b]);
        Optional<Ellipsoid> shape = Ellipsoid.of(moments.mean(), covariance);
        if (moments.weight() > 2 * (d + 1) && shape.isPresent()) {
          shapes.add(shape.get());
          counts.add(moments.weight());
        }
      }
      if (shapes.isEmpty()) {
        break;
      }
      double[] members = counts.build().toArray();
      double total = Vectors.sum(members);
      double[] weights = Vectors.map(members, count -> count / total);
      membership = new double[shapes.size()][points.length];
      double penalty = shapes.size() * (d + 1) * (d + 2) / 4.0 * Math.log(points.length);
      result = new Candidate(shapes, weights, assign(shapes, weights, membership) - penalty);
    }
    return result;
  }

  /** Shares each point among the components, and returns ln of the points' density. */
  private double assign(List<Ellipsoid> shapes, double[] weights, double[][] membership) {
    int n = points.length;
    double[] work = new double[overall.dimension()];
    double[] total = new double[n];
    for (int k = 0; k < weights.length; k++) {
      Ellipsoid shape = shapes.get(k);
      double logPeak = Math.log(weights[k]) - shape.logVolume() + overall.logVolume();
      double[] share = membership[k];
      for (int i = 0; i < n; i++) {
        share[i] = logPeak - shape.squaredDistance(points[i], work) / 2;
      }
      ArrayMath.exp(share);
      for (int i = 0; i < n; i++) {
        total[i] += share[i];
      }
    }
    for (double[] share : membership) {
      for (int i = 0; i < n; i++) {
        share[i] /= total[i];
      }
    }
    return Vectors.sum(Vectors.map(total, Math::log));
  }
}
