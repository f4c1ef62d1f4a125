package org.relicmc.inference.likelihood;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.relicmc.Closeness;
import org.relicmc.numerics.Vectors;

/**
 * A mean of gain × θ0 exp(θ1 x) and a variance of θ2 (1 + x²) + shape²/10, counting its
 * evaluations.
 */
public record ToyModel(double[] x, double[] gain, AtomicLong evaluated) implements GaussianModel {
  public static final double[] TRUTH = {1.5, -0.8, 0.7};

  /** Rows from −1 to 1, with a gain that is far from smooth. */
  public static ToyModel of(int rows) {
    return at(Vectors.linear(-1, 1, rows));
  }

  public static ToyModel at(double[] x) {
    return new ToyModel(x, Vectors.of(x.length, i -> 0.3 + Math.sin(1.7 * i)), new AtomicLong());
  }

  public double shape(int i, double[] values) {
    return values[0] * Math.exp(values[1] * x[i]);
  }

  public double mean(int i, double[] values) {
    return gain[i] * shape(i, values);
  }

  public double variance(int i, double[] values) {
    return values[2] * (1 + x[i] * x[i]) + Math.pow(shape(i, values), 2) / 10;
  }

  /** So many draws of each datum at {@link #TRUTH}. */
  public double[][] draws(int count) {
    return IntStream.range(0, x.length)
        .mapToObj(
            i ->
                Vectors.map(
                    Closeness.normals(i, count),
                    z -> mean(i, TRUTH) + z * Math.sqrt(variance(i, TRUTH))))
        .toArray(double[][]::new);
  }

  public static GaussianData reduced(double[][] draws) {
    return new GaussianData(
        draws[0].length,
        Vectors.of(draws.length, i -> StatUtils.mean(draws[i])),
        Vectors.of(draws.length, i -> StatUtils.populationVariance(draws[i])));
  }

  public Residuals residuals(GaussianData data) {
    return new Residuals(this, data, Vectors.map(x, Math::exp), false);
  }

  public GaussianTerm term(GaussianData data, double unit) {
    return new GaussianTerm(
        residuals(data), new GaussianSum(x, this, data), Vectors.filled(x.length, unit));
  }

  @Override
  public ToyModel select(int[] rows) {
    return new ToyModel(Vectors.select(x, rows), Vectors.select(gain, rows), evaluated);
  }

  @Override
  public Evaluator evaluator() {
    return new Evaluator() {
      @Override
      public void evaluate(double[] values, double[] shape, double[] variance) {
        evaluated.addAndGet(x.length);
        Arrays.setAll(shape, i -> shape(i, values));
        Arrays.setAll(variance, i -> variance(i, values));
      }

      @Override
      public void differentiate(double[] values, int parameter, double[] shape, double[] variance) {
        for (int i = 0; i < x.length; i++) {
          double growth = Math.exp(values[1] * x[i]);
          shape[i] = parameter == 0 ? growth : parameter == 1 ? x[i] * values[0] * growth : 0;
          variance[i] = parameter == 2 ? 1 + x[i] * x[i] : values[0] * growth * shape[i] / 5;
        }
      }
    };
  }
}
