package org.relicmc.inference.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.GaussianMixture;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Responsibilities;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * Fits a {@link GaussianMixture} within a box to weighted points, by expectation-maximisation. What
 * each component would put beyond the walls counts as missing data (Melchior and Goulding 2018,
 * Astron. Comput. 25, 183), so the density stays right up to a wall.
 */
final class TruncatedFit {
  private static final int MOST_COMPONENTS = 32;
  private static final int MOST_ITERATIONS = 200;

  /** The rise in the mean of ln density below which the iterations stop. */
  private static final double SETTLED = 2e-5;

  /** The rise for held-out points that is worth twice the components. */
  private static final double WORTHWHILE = 5e-4;

  /** The draws that stand for each component, beyond the walls. */
  private static final int DRAWS = 2048;

  private final Bounds box;
  private final double[][] normals;

  /** Points in coordinates of about unit spread, with weights. */
  record Points(double[][] rows, double[] weights) {
    Points select(IntPredicate kept) {
      int[] chosen = IntStream.range(0, rows.length).filter(kept).toArray();
      return new Points(
          Arrays.stream(chosen).mapToObj(i -> rows[i]).toArray(double[][]::new),
          Vectors.select(weights, chosen));
    }
  }

  /** A fit, with the mean of ln density that it gave points which it had not seen. */
  record Result(GaussianMixture density, double heldOutScore) {}

  private TruncatedFit(Bounds box) {
    this.box = box;
    int d = box.lower().length;
    UniformRandomProvider random = new Seed(0).stream();
    normals = new double[DRAWS][d];
    for (int a = 0; a < d; a++) {
      int[] strata = Ranking.of(random.doubles(DRAWS).toArray()).origin();
      for (int i = 0; i < DRAWS; i++) {
        normals[i][a] = Normal.quantile((strata[i] + 0.5) / DRAWS);
      }
    }
  }

  /**
   * Doubles the components while that predicts held-out points better. Neighbours in the order are
   * held out together, as a chain's are alike.
   *
   * @param effectiveSize the number of independent points that these are worth
   */
  static Result of(Points all, Bounds box, double effectiveSize) {
    TruncatedFit fit = new TruncatedFit(box);
    IntPredicate unseen = i -> isHeldOut(i, all.rows.length);
    Points training = all.select(unseen.negate());
    Points heldOut = all.select(unseen);
    List<Moments> latest =
        fit.refined(List.of(Moments.of(training.rows, training.weights)), training, effectiveSize);
    List<Moments> best = latest;
    double score = fit.score(best, heldOut);
    for (int failures = 0, size = 2; failures < 2 && size <= MOST_COMPONENTS; size *= 2) {
      latest =
          fit.refined(
              latest.stream().flatMap(TruncatedFit::halves).toList(), training, effectiveSize);
      double tried = fit.score(latest, heldOut);
      failures = tried > score + WORTHWHILE ? 0 : failures + 1;
      best = failures == 0 ? latest : best;
      score = failures == 0 ? tried : score;
    }
    return new Result(fit.mixture(fit.refined(best, all, effectiveSize)), score);
  }

  /** Whether a row, of so many, is in the quarter that judges a fit. */
  static boolean isHeldOut(int row, int rows) {
    return 32L * row / rows % 4 == 3;
  }

  /**
   * Two Gaussians along a component's longest axis, which together keep its mean and covariance.
   */
  private static Stream<Moments> halves(Moments whole) {
    Eigensystem axes = Eigensystem.of(whole.covariance());
    double[] step = Vectors.times(0.7 * Math.sqrt(axes.values()[0]), axes.vectors()[0]);
    double[][] covariance =
        Matrices.of(step.length, (a, b) -> whole.covariance()[a][b] - step[a] * step[b]);
    return Stream.of(-1, 1)
        .map(
            side ->
                new Moments(
                    whole.weight() / 2,
                    Vectors.of(step.length, a -> whole.mean()[a] + side * step[a]),
                    covariance));
  }

  private static Ellipsoid shape(Moments component) {
    return Ellipsoid.of(component.mean(), component.covariance())
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the samples of these quantities lie on a line or a plane, so one follows from"
                        + " the others; leave it out"));
  }

  private GaussianMixture mixture(List<Moments> components) {
    return new GaussianMixture(
        components.stream().map(TruncatedFit::shape).toList(),
        components.stream().mapToDouble(Moments::weight).toArray(),
        box);
  }

  private double score(List<Moments> components, Points points) {
    GaussianMixture density = mixture(components);
    return ArrayMath.dot(
        Vectors.normalised(points.weights),
        Vectors.of(points.rows.length, i -> density.logDensity(points.rows[i])));
  }

  private List<Moments> refined(List<Moments> start, Points points, double effectiveSize) {
    double[] weights = Vectors.normalised(points.weights);
    int d = box.lower().length;
    List<Moments> components = start;
    double before = Double.NEGATIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      List<double[][]> beyond = components.stream().map(this::beyondTheWalls).toList();
      double[] priors = components.stream().mapToDouble(Moments::weight).toArray();
      double inside =
          ArrayMath.dot(
              priors,
              beyond.stream().mapToDouble(draws -> 1 - (double) draws.length / DRAWS).toArray());
      Responsibilities found =
          Responsibilities.of(
              components.stream().map(TruncatedFit::shape).toList(), priors, points.rows);
      List<Moments> next = new ArrayList<>();
      for (int k = 0; k < priors.length; k++) {
        double[] part = found.byComponent()[k];
        Arrays.setAll(part, i -> part[i] * weights[i]);
        // A component that a few points hold up would collapse on them.
        if (priors.length == 1 || Vectors.sum(part) * effectiveSize > 4 * (d + 1)) {
          next.add(
              joined(Moments.of(points.rows, part), beyond.get(k), priors[k] / inside / DRAWS));
        }
      }
      double now = ArrayMath.dot(weights, found.logDensity()) - Math.log(inside);
      boolean dropped = next.size() < components.size();
      components = next.isEmpty() ? List.of(Moments.of(points.rows, weights)) : next;
      // Halves part slowly at first, and the draws beyond the walls make the score a little rough.
      if (iteration % 10 == 9 && !dropped) {
        if (now - before < 10 * SETTLED) {
          break;
        }
        before = now;
      }
    }
    return components;
  }

  private double[][] beyondTheWalls(Moments component) {
    Ellipsoid shape = shape(component);
    List<double[]> beyond = new ArrayList<>();
    double[] draw = new double[shape.dimension()];
    for (double[] normal : normals) {
      System.arraycopy(normal, 0, draw, 0, draw.length);
      shape.colour(draw);
      if (!box.contains(draw)) {
        beyond.add(draw.clone());
      }
    }
    return beyond.toArray(new double[0][]);
  }

  /** The moments of the points that were seen, and of some more of equal weight. */
  private static Moments joined(Moments seen, double[][] more, double weightOfEach) {
    if (more.length == 0) {
      return seen;
    }
    Moments unseen = Moments.of(more, Vectors.filled(more.length, weightOfEach));
    double total = seen.weight() + unseen.weight();
    double part = unseen.weight() / total;
    double[] apart = Vectors.of(seen.mean().length, a -> unseen.mean()[a] - seen.mean()[a]);
    return new Moments(
        total,
        Vectors.of(apart.length, a -> seen.mean()[a] + part * apart[a]),
        Matrices.of(
            apart.length,
            (a, b) ->
                (1 - part) * seen.covariance()[a][b]
                    + part * unseen.covariance()[a][b]
                    + part * (1 - part) * apart[a] * apart[b]));
  }
}
