package org.relicmc.inference.proposal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.Responsibilities;
import org.relicmc.numerics.Vectors;

/**
 * Fits Gaussians to points by expectation-maximisation, and splits them while that predicts
 * held-out points better. An affine map of the points gives the same map of the fit.
 */
final class MixtureFit {
  /** Each point is left out of the components whose responsibility for it is below this. */
  private static final double NEGLIGIBLE = 1e-3;

  /** The gain in the mean of ln density for which it is worth doubling the components. */
  private static final double WORTHWHILE = 0.01;

  private static final int ITERATIONS = 6;

  private final WeightedPoints all;
  private final WeightedPoints training;
  private final WeightedPoints heldOut;
  private final Ellipsoid overall;
  private final double[][] overallCovariance;
  private final UniformRandomProvider random;
  private double spare = 1;
  private Components best;
  private double bestScore;
  private Components latest;
  private int failures;

  /** Shapes with weights that add up to 1. */
  record Components(List<Ellipsoid> shapes, double[] weights) {
    Responsibilities responsibilities(WeightedPoints sample) {
      return Responsibilities.of(shapes, weights, sample.points());
    }
  }

  private MixtureFit(
      WeightedPoints all, Moments moments, Ellipsoid overall, UniformRandomProvider random) {
    this.all = all;
    this.training = all.unweighted().part(false);
    this.heldOut = all.unweighted().part(true);
    this.overall = overall;
    this.overallCovariance = moments.covariance();
    this.random = random;
    this.best = refine(training, List.of(training), 1);
    this.bestScore = score(best);
    this.latest = best;
  }

  /** A fit of one component, ready to grow; empty if the points lie in a subspace. */
  static Optional<MixtureFit> of(WeightedPoints sample, UniformRandomProvider random) {
    Moments moments = sample.moments();
    return Ellipsoid.of(moments.mean(), moments.covariance())
        .map(overall -> new MixtureFit(sample, moments, overall, random));
  }

  /**
   * Makes every later component a little too wide, which costs less than to be too narrow
   * somewhere.
   */
  MixtureFit generous() {
    spare = 1 + 1.2 / Math.max(6, overall.dimension());
    return this;
  }

  /** The mean of ln density at the held-out points, up to a constant of the dimension. */
  double score() {
    return bestScore;
  }

  /** Doubles the components up to a number, until that has twice running brought nothing. */
  MixtureFit grow(int most) {
    while (failures < 2 && latest.shapes().size() < most) {
      int before = latest.shapes().size();
      latest =
          refine(
              training,
              members(training, latest).stream().flatMap(this::split).toList(),
              ITERATIONS);
      double score = score(latest);
      failures =
          latest.shapes().size() > before && score > bestScore + WORTHWHILE ? 0 : failures + 1;
      if (score > bestScore) {
        best = latest;
        bestScore = score;
      }
    }
    return this;
  }

  /** The best fit, adjusted to the held-out points too, and weighted as the repeats say. */
  Components finish() {
    Components fit = refine(all.unweighted(), members(all.unweighted(), best), ITERATIONS / 2);
    double[] weights =
        members(all, fit).stream()
            .mapToDouble(members -> Vectors.sum(members.weights()) + 1)
            .toArray();
    return new Components(fit.shapes(), Vectors.normalised(weights));
  }

  /** Two halves about centres that are seeded as in k-means++; or the whole, if it is small. */
  private Stream<WeightedPoints> split(WeightedPoints members) {
    int d = overall.dimension();
    if (members.size() == 0 || members.effectiveSize() < 8 * (d + 1)) {
      return Stream.of(members);
    }
    double[][] white = new double[members.size()][d];
    IntStream.range(0, white.length)
        .forEach(i -> overall.squaredDistance(members.points()[i], white[i]));
    double[] first = distances(white, pick(members.weights()));
    double[] second =
        distances(
            white, pick(Vectors.of(first.length, i -> members.weights()[i] * first[i] * first[i])));
    return Stream.of(true, false)
        .map(
            side ->
                members.select(
                    IntStream.range(0, first.length)
                        .filter(i -> (first[i] < second[i]) == side)
                        .toArray()));
  }

  private static double[] distances(double[][] points, int from) {
    return Vectors.of(points.length, i -> MathArrays.distance(points[i], points[from]));
  }

  private int pick(double[] weights) {
    double left = random.nextDouble() * Vectors.sum(weights);
    int chosen = 0;
    while (chosen + 1 < weights.length && left > weights[chosen]) {
      left -= weights[chosen++];
    }
    return chosen;
  }

  private Components refine(WeightedPoints sample, List<WeightedPoints> start, int iterations) {
    Components fit = fit(start);
    for (int iteration = 1; iteration < iterations && fit.shapes().size() > 1; iteration++) {
      fit = fit(members(sample, fit));
    }
    return fit;
  }

  private Components fit(List<WeightedPoints> groups) {
    int d = overall.dimension();
    List<Ellipsoid> shapes = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (WeightedPoints members : groups) {
      double count = members.size() == 0 ? 0 : members.effectiveSize();
      if (count > d + 2) {
        Moments moments = members.moments();
        // Few points understate a covariance.
        double widening = spare + 2 * (d + 1) / count;
        Ellipsoid.of(
                moments.mean(),
                Matrices.of(
                    d,
                    (a, b) ->
                        widening * moments.covariance()[a][b] + 1e-13 * overallCovariance[a][b]))
            .ifPresent(
                shape -> {
                  shapes.add(shape);
                  weights.add(moments.weight());
                });
      }
    }

    return shapes.isEmpty()
        ? new Components(List.of(overall), new double[] {1})
        : new Components(shapes, Vectors.normalised(weights.build().toArray()));
  }

  /** The points of each component, weighted by its responsibility for them. */
  private List<WeightedPoints> members(WeightedPoints sample, Components fit) {

    List<WeightedPoints> members = new ArrayList<>();
    int[] rows = new int[sample.size()];
    for (double[] responsibility : fit.responsibilities(sample).byComponent()) {
      int count = 0;
      for (int i = 0; i < rows.length; i++) {
        rows[count] = i;
        count += responsibility[i] > NEGLIGIBLE ? 1 : 0;
        responsibility[i] *= sample.weights()[i];
      }
      members.add(
          new WeightedPoints(sample.points(), responsibility).select(Arrays.copyOf(rows, count)));
    }
    return members;
  }

  /**
   * A stray point counts as no more than far out, since the proposal has heavier tails than these
   * Gaussians.
   */
  private double score(Components fit) {
    if (heldOut.size() == 0) {
      return 0;
    }
    double[] logDensity = fit.responsibilities(heldOut).logDensity();
    double floor = Vectors.median(logDensity) - 5 - 2 * Math.sqrt(overall.dimension());
    return ArrayMath.dot(
            heldOut.weights(),
            Vectors.map(
                logDensity, value -> value > floor ? value : floor - Math.log1p(floor - value)))
        / Vectors.sum(heldOut.weights());
  }

  /**
   * The points in at most so many regions, which overlap, whether or not Gaussians fit those well.
   */
  List<WeightedPoints> regions(int count) {
    Components fit = best;
    for (int size = 2; size <= count; size *= 2) {
      fit =
          refine(
              all.unweighted(),
              members(all.unweighted(), fit).stream().flatMap(this::split).toList(),
              ITERATIONS);
    }
    return Arrays.stream(fit.responsibilities(all).byComponent())
        .map(
            responsibility ->
                IntStream.range(0, responsibility.length)
                    .filter(i -> responsibility[i] > 0.1)
                    .toArray())
        .filter(rows -> rows.length > 0)
        .map(all::select)
        .toList();
  }
}
