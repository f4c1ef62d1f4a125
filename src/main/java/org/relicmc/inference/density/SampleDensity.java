package org.relicmc.inference.density;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.GaussianMixture;
import org.relicmc.numerics.Vectors;

/**
 * The smooth, normalised density from which some samples were drawn, in their own units. It is a
 * mixture of Gaussians, which follows a curved ridge, cut off at the hard bounds that the samples
 * have.
 */
public final class SampleDensity {
  /** More rows are thinned to so many. */
  private static final int MOST_ROWS = 30_000;

  /**
   * The gain in the mean of ln density for which a positive quantity is fitted in its logarithm.
   */
  private static final double WORTH_A_LOGARITHM = 0.02;

  /**
   * Of the two outermost slices of equal mass, the outer is as wide as the inner at a hard edge,
   * 2.4 times as wide where the density falls linearly to 0, and over 3.5 times in a Gaussian's
   * tail.
   */
  private static final double HARD_EDGE = 1.9;

  private final List<Axis> axes;
  private final GaussianMixture mixture;

  /** One quantity's coordinate in the fit, and the hard bounds of that coordinate. */
  private record Axis(
      boolean logarithmic, double centre, double spread, double lower, double upper) {
    double coordinate(double value) {
      return ((logarithmic ? Math.log(value) : value) - centre) / spread;
    }

    /** ln of d coordinate / d value. */
    double logSlope(double value) {
      return -Math.log(logarithmic ? spread * value : spread);
    }
  }

  /**
   * Fits it to some samples.
   *
   * @param columns of each quantity, in the order of the chain
   * @param declared the hard bounds that the samples are said to have; others are found from sharp
   *     edges
   * @param effectiveSize the number of independent samples that these are worth
   * @throws IllegalArgumentException with the cause, if the samples have no density
   */
  public SampleDensity(
      List<double[]> columns, Weights weights, Bounds declared, double effectiveSize) {
    int count = columns.get(0).length;
    double[] counts = thinned(weights, count);
    int[] rows = IntStream.range(0, count).filter(i -> counts[i] > 0).toArray();
    double[] kept = Vectors.select(counts, rows);
    double size = Math.min(effectiveSize, Vectors.effectiveSize(kept));
    List<double[]> values = columns.stream().map(column -> Vectors.select(column, rows)).toList();
    this.axes =
        IntStream.range(0, columns.size())
            .mapToObj(
                a -> axis(values.get(a), kept, declared.lower()[a], declared.upper()[a], size))
            .toList();
    this.mixture = fit(axes, values, kept, size).density();
  }

  /**
   * How often each row is taken, when at most {@link #MOST_ROWS} are taken at even steps of the
   * weight.
   */
  private static double[] thinned(Weights weights, int count) {
    if (count <= MOST_ROWS) {
      return Vectors.of(count, weights::at);
    }
    double[] counts = new double[count];
    for (int row :
        weights.resampled(IntStream.range(0, count).toArray(), weights.total(count) / MOST_ROWS)) {
      counts[row]++;
    }
    return counts;
  }

  private static TruncatedFit.Result fit(
      List<Axis> axes, List<double[]> columns, double[] weights, double size) {
    double[][] points = new double[weights.length][];
    Arrays.setAll(
        points, i -> Vectors.of(axes.size(), a -> axes.get(a).coordinate(columns.get(a)[i])));
    Bounds box =
        new Bounds(
            axes.stream().mapToDouble(Axis::lower).toArray(),
            axes.stream().mapToDouble(Axis::upper).toArray());
    return TruncatedFit.of(new TruncatedFit.Points(points, weights), box, size);
  }

  /**
   * The value itself, or its logarithm if the quantity is positive and a fit of that predicts it
   * clearly better.
   */
  private static Axis axis(
      double[] values, double[] weights, double lower, double upper, double size) {
    Axis linear = axis(false, values, weights, lower, upper, size);
    double[] quantiles = new Weights(weights).quantiles(values, 0.05, 0.5, 0.95);
    // Only a long upper tail can gain from a logarithm.
    if (!(Vectors.min(values) > 0)
        || quantiles[2] - quantiles[1] < 2 * (quantiles[1] - quantiles[0])) {
      return linear;
    }
    Axis logarithm =
        axis(
            true,
            Vectors.map(values, Math::log),
            weights,
            Math.log(Math.max(0, lower)),
            Math.log(upper),
            size);
    // The Jacobian is that of the very points that are scored, or its scatter would decide.
    Weights heldOut =
        new Weights(
            Vectors.of(
                weights.length, i -> TruncatedFit.isHeldOut(i, weights.length) ? weights[i] : 0));
    ToDoubleFunction<Axis> score =
        axis ->
            fit(List.of(axis), List.of(values), weights, size).heldOutScore()
                + heldOut.mean(Vectors.map(values, axis::logSlope));
    return score.applyAsDouble(logarithm) > score.applyAsDouble(linear) + WORTH_A_LOGARITHM
        ? logarithm
        : linear;
  }

  private static Axis axis(
      boolean logarithmic,
      double[] onAxis,
      double[] weights,
      double lower,
      double upper,
      double size) {
    Weights weighted = new Weights(weights);
    double centre = weighted.mean(onAxis);
    double spread = weighted.sd(onAxis);
    if (!(spread > 0)) {
      throw new IllegalArgumentException("all the samples of one quantity are the same");
    }
    double from = Math.max(lower, edge(onAxis, weighted, size));
    double to = Math.min(upper, -edge(Vectors.times(-1, onAxis), weighted, size));
    return new Axis(logarithmic, centre, spread, (from - centre) / spread, (to - centre) / spread);
  }

  /**
   * Where some samples have a hard lower bound, or minus infinity. It lies a few of their spacings
   * below the least, or at 0 if that is as near.
   */
  private static double edge(double[] values, Weights weights, double size) {
    double slice = Math.min(0.2, Math.max(0.01, 50 / size));
    double least = Vectors.min(values);
    double[] inner = weights.quantiles(values, slice, 2 * slice);
    if (!(inner[0] - least < HARD_EDGE * (inner[1] - inner[0]))) {
      return Double.NEGATIVE_INFINITY;
    }
    double spacing = (inner[0] - least) / (slice * size);
    return least >= 0 && least < 10 * spacing ? 0 : least - 3 * spacing;
  }

  /** ln of the density at some values of the quantities; minus infinity beyond a hard bound. */
  public double logDensity(double[] values) {
    double[] point = new double[values.length];
    double logSlope = 0;
    for (int a = 0; a < point.length; a++) {
      point[a] = axes.get(a).coordinate(values[a]);
      logSlope += axes.get(a).logSlope(values[a]);
    }
    return Double.isFinite(logSlope)
        ? mixture.logDensity(point) + logSlope
        : Double.NEGATIVE_INFINITY;
  }
}
