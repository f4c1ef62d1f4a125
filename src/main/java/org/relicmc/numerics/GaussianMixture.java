package org.relicmc.numerics;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.support.Seed;

/**
 * A mixture of Gaussians that is cut off at the walls of a box, which may be infinitely far, and is
 * normalised within them.
 */
public final class GaussianMixture {
  /**
   * The draws for the mass of a component within the box, which then has an error near 1e-3 at
   * worst.
   */
  private static final int DRAWS = 1 << 14;

  private final List<Ellipsoid> shapes;
  private final double[] weights;
  private final Bounds box;
  private final double[] logPeaks;
  private final double mass;

  /** The weights are those before the cut, and need not add up to 1. */
  public GaussianMixture(List<Ellipsoid> shapes, double[] weights, Bounds box) {
    this.shapes = List.copyOf(shapes);
    this.weights = Vectors.normalised(weights);
    this.box = box;
    this.mass =
        ArrayMath.dot(
            this.weights, Vectors.of(weights.length, k -> massWithin(shapes.get(k), box)));
    this.logPeaks =
        Vectors.of(
            weights.length,
            k ->
                Math.log(this.weights[k] / mass)
                    - shapes.get(k).logVolume()
                    - box.lower().length * Normal.LOG_ROOT_TWO_PI);
  }

  /**
   * The probability of a box under a Gaussian (Genz 1992, J. Comput. Graph. Stat. 1, 141). Each
   * coordinate in turn is drawn within its walls, given the earlier ones, and the masses between
   * the walls multiply.
   */
  private static double massWithin(Ellipsoid shape, Bounds box) {
    int d = shape.dimension();
    if (IntStream.range(0, d)
        .allMatch(a -> Double.isInfinite(box.lower()[a]) && Double.isInfinite(box.upper()[a]))) {
      return 1;
    }
    double[] centre = new double[d];
    shape.colour(centre);
    double[][] columns = shape.factorColumns();
    UniformRandomProvider random = new Seed(0).stream();
    int draws = d == 1 ? 1 : DRAWS;
    double sum = 0;
    for (int i = 0; i < draws; i++) {
      double[] point = centre.clone();
      double product = 1;
      for (int a = 0; a < d && product > 0; a++) {
        double below = Normal.cdf((box.lower()[a] - point[a]) / columns[a][a]);
        double between = Normal.cdf((box.upper()[a] - point[a]) / columns[a][a]) - below;
        product *= between;
        if (a + 1 < d) {
          // Even steps in the first coordinate remove most of the noise.
          double fraction = a == 0 ? (i + 0.5) / draws : random.nextDouble();
          double z = Math.max(-8, Math.min(8, Normal.quantile(below + between * fraction)));
          ArrayMath.addScaled(z, columns[a], point);
        }
      }
      sum += product;
    }
    return sum / draws;
  }

  /** The fraction of the uncut mixture that lies within the box. */
  public double mass() {
    return mass;
  }

  public Bounds box() {
    return box;
  }

  /** ln of the density; minus infinity outside the box. */
  public double logDensity(double[] point) {
    if (!box.contains(point)) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] work = new double[point.length];
    double[] terms =
        Vectors.of(
            logPeaks.length, k -> logPeaks[k] - shapes.get(k).squaredDistance(point, work) / 2);
    return terms.length == 1 ? terms[0] : Vectors.logMeanExp(terms) + Math.log(terms.length);
  }

  /**
   * The point of the uncut mixture for one of the unit cube, whose first coordinate also chooses
   * the component.
   */
  public double[] uncut(double[] cube) {
    double[] fractions = cube.clone();
    int k = 0;
    for (; k + 1 < weights.length && fractions[0] >= weights[k]; k++) {
      fractions[0] -= weights[k];
    }
    fractions[0] /= weights[k];
    double[] point =
        Vectors.map(
            fractions,
            fraction -> Normal.quantile(Math.max(1e-300, Math.min(1 - 1e-16, fraction))));
    shapes.get(k).colour(point);
    return point;
  }
}
