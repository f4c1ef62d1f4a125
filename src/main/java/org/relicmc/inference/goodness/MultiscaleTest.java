package org.relicmc.inference.goodness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * A test of residuals on every scale, from the whole band to a few segments.
 *
 * <p>The residuals are summed in 1, 4, 16 and 64 bins, and at each level the parameters are fitted
 * again to first order. Each level is nested in the next, so the gains in χ² are independent, with
 * known degrees of freedom, as is the scatter within the finest bins. Fisher's method joins them. A
 * smooth misfit thus meets a few degrees of freedom, however many segments there are.
 */
public final class MultiscaleTest {
  private static final int[] LEVELS = {1, 4, 16, BinnedSeries.BINS};

  /** A direction is not fitted if one σ of its prior moves the residuals by less than this. */
  private static final double LEAST_MOVE = 0.2;

  /** The fraction of a vector's length that is left when it depends on others but for rounding. */
  private static final double DEPENDENT = 1e-7;

  /**
   * A misfit that the parameters could remove, were it not for the prior, counts with its p-value
   * times this. So rare a second chance leaves the p-value uniform to 1%.
   */
  private static final double HELD_BACK = 100;

  private final List<BinnedSeries> series;

  /** Orthonormal directions, among the finest bins of all series, along which the fit can move. */
  private final List<double[]> fitted;

  /** The test of independent series, at the values of all parameters to which some were fitted. */
  public MultiscaleTest(List<BinnedSeries> series, List<FreeParameter> free, double[] values) {
    this.series = series;
    List<double[]> moves = new ArrayList<>();
    for (FreeParameter parameter : free) {
      double range =
          parameter.jacobian(values[parameter.index()])
              * parameter.priorSigma(parameter.logarithmic());
      double[] move = Vectors.times(range, joined(one -> one.slopes(parameter.index())));
      // An amplitude of 0 has no derivative by its logarithm.
      if (Double.isFinite(ArrayMath.dot(move, move))) {
        moves.add(move);
      }
    }
    this.fitted = orthonormal(moves, LEAST_MOVE);
  }

  /** The chance that a true model fits worse; NaN if the fit leaves no degree of freedom. */
  public double pValue() {
    return pValue(Sum::normalScore, ChiSquared::combined, ChiSquared::pValue);
  }

  /** For the residuals of noise-free data, the median p-value of data with noise. */
  public double expectedPValue() {
    return pValue(Sum::sigmas, ChiSquared::combinedExcess, excess -> excess.withNoise(0).pValue());
  }

  private double pValue(
      ToDoubleFunction<Sum> score,
      Function<Stream<ChiSquared>, ChiSquared> combined,
      ToDoubleFunction<ChiSquared> chance) {
    double[] residuals = joined(one -> one.sums().stream().mapToDouble(score).toArray());
    List<ChiSquared> gains = new ArrayList<>();
    ChiSquared coarser = ChiSquared.NONE;
    for (int level : LEVELS) {
      List<double[]> directions =
          orthonormal(fitted.stream().map(v -> coarsened(v, level)).toList(), DEPENDENT);
      double[] left = coarsened(residuals, level);
      directions.forEach(direction -> remove(direction, left));
      ChiSquared here = new ChiSquared(ArrayMath.dot(left, left), left.length - directions.size());
      gains.add(here.minus(coarser));
      coarser = here;
    }
    gains.add(combined.apply(series.stream().flatMap(one -> one.withinBins(score).stream())));
    double across = chance.applyAsDouble(combined.apply(gains.stream()));
    double pull = ArrayMath.dot(residuals, residuals) - coarser.value();
    double along = HELD_BACK * new ChiSquared(pull, fitted.size()).pValue();
    return along < (Double.isNaN(across) ? 1 / HELD_BACK : across) ? along : across;
  }

  /** One array of what each series gives for its finest bins. */
  private double[] joined(Function<BinnedSeries, double[]> ofSeries) {
    return series.stream().map(ofSeries).flatMapToDouble(Arrays::stream).toArray();
  }

  /** A vector over the finest bins, summed to so many bins a series and kept in units of σ. */
  private double[] coarsened(double[] fine, int level) {
    double[] coarse = new double[fine.length];
    int size = 0;
    int row = 0;
    for (BinnedSeries one : series) {
      int[] parents = one.parents(level);
      List<Sum> sums = one.sums();
      double variance = 0;
      for (int b = 0; b < parents.length; b++) {
        coarse[size] += Math.sqrt(sums.get(b).variance()) * fine[row++];
        variance += sums.get(b).variance();
        if (b + 1 == parents.length || parents[b + 1] != parents[b]) {
          coarse[size++] /= Math.sqrt(variance);
          variance = 0;
        }
      }
    }
    return Arrays.copyOf(coarse, size);
  }

  /**
   * An orthonormal basis of some vectors, by Gram–Schmidt with the longest first. What is left of a
   * vector counts only if it is longer than {@code least}. A Gram matrix would square a range of
   * lengths that already spans ten decades.
   */
  private static List<double[]> orthonormal(List<double[]> vectors, double least) {
    List<double[]> left = vectors.stream().map(double[]::clone).toList();
    double[] floors =
        left.stream().mapToDouble(v -> Math.max(least, DEPENDENT * length(v))).toArray();
    List<double[]> basis = new ArrayList<>();
    while (true) {
      double[] lengths =
          Vectors.of(floors.length, k -> length(left.get(k)) > floors[k] ? length(left.get(k)) : 0);
      if (!(Vectors.max(lengths) > 0)) {
        return basis;
      }
      int longest = Vectors.indexOfMax(lengths);
      double[] next = left.get(longest).clone();
      basis.forEach(earlier -> remove(earlier, next));
      double[] unit = Vectors.times(1 / length(next), next);
      floors[longest] = Double.POSITIVE_INFINITY;
      left.forEach(vector -> remove(unit, vector));
      basis.add(unit);
    }
  }

  /** Takes from a vector its part along a unit vector. */
  private static void remove(double[] unit, double[] vector) {
    ArrayMath.addScaled(-ArrayMath.dot(unit, vector), unit, vector);
  }

  private static double length(double[] vector) {
    return Math.sqrt(ArrayMath.dot(vector, vector));
  }
}
