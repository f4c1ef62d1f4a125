package org.relicmc.inference.likelihood;

import java.util.Arrays;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/** The Gaussian ln L of {@code total} data as sums of ln v, 1/v, p/v and p²/v; p is the shape. */
public record GaussianSum(double[] abscissa, GaussianModel model, GaussianData data, double total)
    implements SmoothSum {
  public GaussianSum(double[] abscissa, GaussianModel model, GaussianData data) {
    this(abscissa, model, data, Arrays.stream(data.count()).sum());
  }

  @Override
  public double[][] weights() {
    double[] gain = model.gain();
    double[] mean = data.mean();
    int size = data.size();
    double[] count = data.count();
    return new double[][] {
      count,
      Vectors.of(size, i -> count[i] * (data.scatter()[i] + mean[i] * mean[i])),
      Vectors.of(size, i -> -2 * count[i] * mean[i] * gain[i]),
      Vectors.of(size, i -> count[i] * gain[i] * gain[i])
    };
  }

  @Override
  public double[][] scales(double[] reference) {
    double[] inverse = Vectors.map(model.variance(reference), v -> 1 / v);
    return new double[][] {Vectors.filled(data.size(), 1), inverse, inverse, inverse};
  }

  @Override
  public Terms terms(int[] rows, double[][] weights) {
    return new Rows(model, rows, weights);
  }

  @Override
  public Terms termsNear(double[] reference, int[] rows, double[][] weights) {
    return new Rows(model, rows, weights) {
      private final NearbyLogs logs = new NearbyLogs(weights[0], varianceAt(reference));

      @Override
      double sumOfLogs(int from, int to) {
        return logs.dot(variance);
      }
    };
  }

  private static class Rows extends ModelTerms {
    private final double[][] weights;
    private final double[] rational;

    Rows(GaussianModel model, int[] rows, double[][] weights) {
      super(model, rows);
      this.weights = weights;
      this.rational = new double[rows.length];
    }

    @Override
    public void evaluate(double[] values) {
      super.evaluate(values);
      double[] constant = weights[1];
      double[] linear = weights[2];
      double[] quadratic = weights[3];
      // The JIT vectorises this only over whole arrays, and with no sum.
      for (int j = 0; j < rational.length; j++) {
        rational[j] =
            (constant[j] + shape[j] * (linear[j] + shape[j] * quadratic[j])) / variance[j];
      }
    }

    double[] varianceAt(double[] values) {
      super.evaluate(values);
      return variance.clone();
    }

    double sumOfLogs(int from, int to) {
      return ArrayMath.dotOfLogs(weights[0], variance, from, to);
    }

    @Override
    public void accumulate(int from, int to, double[] sums) {
      // Only the total matters, so the last three sums are added into one.
      sums[0] += sumOfLogs(from, to);
      sums[1] += ArrayMath.sum(rational, from, to);
    }
  }

  @Override
  public double logLikelihood(double[] sums) {
    return -0.5 * (sums[0] + sums[1] - total);
  }
}
