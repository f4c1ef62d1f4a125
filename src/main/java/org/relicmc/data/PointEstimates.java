package org.relicmc.data;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianModel;
import org.relicmc.numerics.Vectors;

/**
 * Estimates of Ω at separate frequencies.
 *
 * @param variance infinite where the data say nothing, as at a zero of the overlap
 * @param weight for averaging; it must not depend on the same datum's noise, or the mean is biased
 */
public record PointEstimates(double[] hz, double[] omega, double[] variance, double[] weight) {
  /** The same frequencies and weights with other values, which carry no error. */
  public PointEstimates with(double[] values) {
    return new PointEstimates(hz, values, new double[hz.length], weight);
  }

  /** The weighted mean of several estimates at the same frequencies. */
  public static PointEstimates combined(List<PointEstimates> parts) {
    int n = parts.get(0).hz.length;
    int[] group = IntStream.range(0, n * parts.size()).map(i -> i % n).toArray();
    Function<Function<PointEstimates, double[]>, double[]> join =
        field -> parts.stream().map(field).flatMapToDouble(Arrays::stream).toArray();
    PointEstimates all =
        new PointEstimates(
            join.apply(p -> p.hz),
            join.apply(p -> p.omega),
            join.apply(p -> p.variance),
            join.apply(p -> p.weight));
    return parts.size() == 1 ? parts.get(0) : all.averaged(group, n);
  }

  /** Weighted means in bins of equal width in ln f, less the empty ones; 0 bins changes nothing. */
  public PointEstimates binned(int bins) {
    if (bins == 0) {
      return this;
    }
    double span = Math.log(hz[hz.length - 1] / hz[0]);
    return averaged(
        Arrays.stream(hz)
            .mapToInt(f -> Math.min(bins - 1, (int) (bins * Math.log(f / hz[0]) / span)))
            .toArray(),
        bins);
  }

  private PointEstimates averaged(int[] group, int groups) {
    double[][] sums = new double[4][groups];
    for (int i = 0; i < hz.length; i++) {
      if (weight[i] > 0) {
        sums[0][group[i]] += weight[i];
        sums[1][group[i]] += weight[i] * Math.log(hz[i]);
        sums[2][group[i]] += weight[i] * omega[i];
        sums[3][group[i]] += weight[i] * weight[i] * variance[i];
      }
    }
    int[] used = IntStream.range(0, groups).filter(g -> sums[0][g] > 0).toArray();
    double[] total = Vectors.select(sums[0], used);
    return new PointEstimates(
        Vectors.of(used.length, k -> Math.exp(sums[1][used[k]] / total[k])),
        Vectors.of(used.length, k -> sums[2][used[k]] / total[k]),
        Vectors.of(used.length, k -> sums[3][used[k]] / total[k] / total[k]),
        total);
  }

  /**
   * The estimate from data whose mean carries the signal, given the model's variances at some
   * values.
   */
  public static PointEstimates ofMeans(
      GaussianModel model, double[] hz, GaussianData data, double[] values) {
    double[] gain = model.gain();
    double[] variance = model.variance(values);
    double[] weight =
        Vectors.of(gain.length, i -> data.count()[i] * gain[i] * gain[i] / variance[i]);
    return new PointEstimates(
        hz,
        Vectors.of(gain.length, i -> data.mean()[i] / gain[i]),
        Vectors.map(weight, w -> 1 / w),
        weight);
  }
}
