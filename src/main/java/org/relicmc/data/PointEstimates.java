package org.relicmc.data;

import java.util.List;
import java.util.function.IntUnaryOperator;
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
  /** These frequencies and weights with other values, which carry no error. */
  public PointEstimates with(double[] values) {
    return new PointEstimates(hz, values, new double[hz.length], weight);
  }

  /** The weighted mean of several estimates at the same frequencies. */
  public static PointEstimates combined(List<PointEstimates> parts) {
    int n = parts.get(0).hz.length;
    return parts.size() == 1 ? parts.get(0) : averaged(parts, i -> i, n);
  }

  /** Weighted means in bins of equal width in ln f, less the empty ones; 0 bins changes nothing. */
  public PointEstimates binned(int bins) {
    if (bins == 0) {
      return this;
    }
    double span = Math.log(hz[hz.length - 1] / hz[0]);
    IntUnaryOperator bin = i -> Math.min(bins - 1, (int) (bins * Math.log(hz[i] / hz[0]) / span));
    return averaged(List.of(this), bin, bins);
  }

  /** The weighted mean in each group that has any weight, given the group of each frequency. */
  private static PointEstimates averaged(
      List<PointEstimates> parts, IntUnaryOperator groupOf, int groups) {
    double[][] sums = new double[4][groups];
    for (PointEstimates part : parts) {
      for (int i = 0; i < part.hz.length; i++) {
        double weight = part.weight[i];
        if (weight > 0) {
          int group = groupOf.applyAsInt(i);
          sums[0][group] += weight;
          sums[1][group] += weight * Math.log(part.hz[i]);
          sums[2][group] += weight * part.omega[i];
          sums[3][group] += weight * weight * part.variance[i];
        }
      }
    }
    int[] used = IntStream.range(0, groups).filter(g -> sums[0][g] > 0).toArray();
    double[] total = Vectors.select(sums[0], used);
    double[] hz = Vectors.of(used.length, k -> Math.exp(sums[1][used[k]] / total[k]));
    double[] omega = Vectors.of(used.length, k -> sums[2][used[k]] / total[k]);
    double[] variance = Vectors.of(used.length, k -> sums[3][used[k]] / total[k] / total[k]);
    return new PointEstimates(hz, omega, variance, total);
  }

  /** The estimate from data whose mean is the signal, with a model's variances at some values. */
  public static PointEstimates ofMeans(
      GaussianModel model, double[] hz, GaussianData data, double[] values) {
    double[] gain = model.gain();
    double[] variance = model.variance(values);
    double[] weight =
        Vectors.of(gain.length, i -> data.count()[i] * gain[i] * gain[i] / variance[i]);
    double[] omega = Vectors.of(gain.length, i -> data.mean()[i] / gain[i]);
    return new PointEstimates(hz, omega, Vectors.map(weight, w -> 1 / w), weight);
  }
}
