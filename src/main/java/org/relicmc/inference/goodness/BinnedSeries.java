package org.relicmc.inference.goodness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * A series of residuals in bins of equal width in the logarithm of their position. Neighbours are
 * first joined into <em>groups</em> whose sums are close to Gaussian, and a group lies in one bin.
 */
public final class BinnedSeries {
  /** The number of the finest bins. */
  static final int BINS = 64;

  /** The real amplitudes in a group. The excess kurtosis of their mean power is 12 over this. */
  private static final double LEAST_COUNT = 40;

  /** The weight, as a fraction of the greatest, below which its cube could underflow. */
  private static final double LEAST_WEIGHT = 1e-50;

  /** In how many bands the scatter within the bins is tested. */
  private static final int BANDS = 8;

  private final ResidualSeries series;
  private final double[] weights;

  /** The bins that hold any data, in order. */
  private final List<Bin> bins = new ArrayList<>();

  /** The finest bin with some index, which holds the residuals from one index to before another. */
  private record Bin(int index, int from, int to, List<Sum> groups, Sum sum) {}

  public BinnedSeries(ResidualSeries series) {
    this.series = series;
    double greatest = Math.max(Vectors.max(series.weights()), -Vectors.min(series.weights()));
    // A power's weights keep their unit, in which a mean is a fractional excess.
    double unit = series.kind() == ResidualSeries.Kind.POWER ? 1 : greatest;
    this.weights =
        Vectors.map(series.weights(), w -> Math.abs(w) > LEAST_WEIGHT * greatest ? w / unit : 0);
    double[] positions = series.positions();
    double span = Math.log(positions[positions.length - 1] / positions[0]);
    List<Sum> groups = new ArrayList<>();
    int first = 0;
    int from = 0;
    int current = 0;
    for (int to : groupEnds()) {
      Sum group = Sum.of(series, weights, from, to);
      int index = Math.min(BINS - 1, (int) (BINS * Math.log(group.centre() / positions[0]) / span));
      if (index != current) {
        addBin(current, first, from, groups);
        first = from;
        current = index;
      }
      groups.add(group);
      from = to;
    }
    addBin(current, first, from, groups);
  }

  /** Makes a bin of some groups, if there are any, and empties their list. */
  private void addBin(int index, int from, int to, List<Sum> groups) {
    if (!groups.isEmpty()) {
      bins.add(new Bin(index, from, to, List.copyOf(groups), Sum.of(series, weights, from, to)));
      groups.clear();
    }
  }

  /**
   * The index after each group. One ends when its count, (Σ w²)² / Σ (w⁴/n), is enough, and too
   * short a last one joins its neighbour.
   */
  private int[] groupEnds() {
    int[] ends = new int[weights.length];
    int groups = 0;
    double variance = 0;
    double fourth = 0;
    for (int i = 0; i < weights.length; i++) {
      double square = weights[i] * weights[i];
      variance += square;
      fourth += square > 0 ? square * square / series.counts()[i] : 0;
      if (variance > 0 && variance * variance * (1 + 1e-9) >= LEAST_COUNT * fourth) {
        ends[groups++] = i + 1;
        variance = 0;
        fourth = 0;
      }
    }
    if (variance > 0) {
      groups = Math.max(1, groups);
      ends[groups - 1] = weights.length;
    }
    return Arrays.copyOf(ends, groups);
  }

  public ResidualSeries series() {
    return series;
  }

  /** The sum in each of the finest bins that holds data. */
  List<Sum> sums() {
    return bins.stream().map(Bin::sum).toList();
  }

  /** The sum in each of so many bins, a divisor of 64, that holds data. */
  public List<Sum> sums(int count) {
    Map<Integer, Sum> joined = new TreeMap<>();
    bins.forEach(bin -> joined.merge(bin.index * count / BINS, bin.sum, Sum::plus));
    return List.copyOf(joined.values());
  }

  /** For each of the finest bins, the index of the one that holds it among so many. */
  int[] parents(int count) {
    return bins.stream().mapToInt(bin -> bin.index * count / BINS).toArray();
  }

  /** For each of the finest bins, the derivative of the model in σ by the value at an index. */
  double[] slopes(int parameter) {
    double[] slope = series.slope().apply(parameter);
    return bins.stream()
        .mapToDouble(
            bin ->
                ArrayMath.dot(weights, bin.from, slope, bin.from, bin.to - bin.from)
                    / Math.sqrt(bin.sum.variance()))
        .toArray();
  }

  /** The scatter of the groups about the means of their bins, in each eighth of the axis. */
  List<ChiSquared> withinBins(ToDoubleFunction<Sum> score) {
    ChiSquared[] bands = new ChiSquared[BANDS];
    Arrays.fill(bands, ChiSquared.NONE);
    for (Bin bin : bins) {
      double squares = 0;
      double along = 0;
      for (Sum group : bin.groups) {
        double z = score.applyAsDouble(group);
        squares += z * z;
        along += z * Math.sqrt(group.variance() / bin.sum.variance());
      }
      int band = bin.index * BANDS / BINS;
      bands[band] =
          bands[band].plus(new ChiSquared(squares - along * along, bin.groups.size() - 1));
    }
    return List.of(bands);
  }

  /**
   * The run of neighbouring bins whose sum has the greatest size by some measure, if any holds
   * data.
   */
  public Optional<Sum> greatest(ToDoubleFunction<Sum> size) {
    Sum best = null;
    double most = Double.NEGATIVE_INFINITY;
    for (int first = 0; first < bins.size(); first++) {
      Sum run = bins.get(first).sum;
      for (int last = first; last < bins.size(); last++) {
        run = last == first ? run : run.plus(bins.get(last).sum);
        double found = size.applyAsDouble(run);
        if (found > most) {
          most = found;
          best = run;
        }
      }
    }
    return Optional.ofNullable(best);
  }
}
