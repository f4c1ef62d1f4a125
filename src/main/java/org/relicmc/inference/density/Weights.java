package org.relicmc.inference.density;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Quantiles;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;

/** The weights of samples, which take no memory when all are 1. */
public record Weights(double @Nullable [] values) {
  public static final Weights EQUAL = new Weights(null);

  public double at(int row) {
    return values == null ? 1 : values[row];
  }

  public double total(int rows) {
    return values == null ? rows : Vectors.sum(values);
  }

  public double mean(double[] x) {
    return values == null ? ArrayMath.mean(x) : ArrayMath.dot(x, values) / Vectors.sum(values);
  }

  /** The covariance: with divisor n − 1 for equal weights, and otherwise the total weight. */
  public double covariance(double[] x, double[] y) {
    return covariance(x, mean(x), y, mean(y));
  }

  private double covariance(double[] x, double meanX, double[] y, double meanY) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += at(i) * (x[i] - meanX) * (y[i] - meanY);
    }
    return sum / (values == null ? Math.max(1, x.length - 1) : total(x.length));
  }

  /** The standard deviation, even of values whose variance is beyond the range of a double. */
  public double sd(double[] x) {
    double scale = Vectors.safeScale(x);
    double[] scaled = Vectors.times(scale, x);
    double mean = mean(scaled);
    return Math.sqrt(covariance(scaled, mean, scaled, mean)) / scale;
  }

  public double[][] covariance(List<double[]> columns) {
    int d = columns.size();
    double[] means = Vectors.of(d, a -> mean(columns.get(a)));
    double[][] lower =
        Matrices.of(
            d,
            (a, b) -> b > a ? 0 : covariance(columns.get(a), means[a], columns.get(b), means[b]));
    return Matrices.of(d, (a, b) -> lower[Math.max(a, b)][Math.min(a, b)]);
  }

  /**
   * Some rows in their order, each taken once for every step of this much weight that falls on it.
   */
  public int[] resampled(int[] order, double spacing) {
    IntStream.Builder chosen = IntStream.builder();
    double ahead = spacing / 2;
    for (int row : order) {
      for (ahead -= at(row); ahead < 0; ahead += spacing) {
        chosen.add(row);
      }
    }
    return chosen.build().toArray();
  }

  /** The values below which these fractions of the weight lie. */
  public double[] quantiles(double[] x, double... fractions) {
    if (values == null) {
      return Quantiles.of(x, fractions);
    }
    Ranking ranking = Ranking.of(x);
    double[] below = Vectors.select(values, ranking.origin());
    Arrays.setAll(below, i -> below[i] + (i == 0 ? 0 : below[i - 1]));
    double total = below[below.length - 1];
    IntUnaryOperator rank = found -> Math.min(below.length - 1, found < 0 ? -found - 1 : found);
    return Vectors.map(
        fractions, f -> ranking.sorted()[rank.applyAsInt(Arrays.binarySearch(below, f * total))]);
  }

  /** Quantiles that are good enough to set a range or a width, from a few thousand of the rows. */
  double[] roughQuantiles(double[] x, double... fractions) {
    double[] rows = values == null ? Vectors.select(x, Vectors.evenRows(x.length, 4093)) : x;
    return quantiles(rows, fractions);
  }

  Weights select(int[] rows) {
    return values == null ? this : new Weights(Vectors.select(values, rows));
  }
}
