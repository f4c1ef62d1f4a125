package org.relicmc.numerics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** Everyday operations on arrays of doubles, for code outside the hot loops. */
public final class Vectors {
  private Vectors() {}

  public static double[] of(int length, IntToDoubleFunction element) {
    double[] values = new double[length];
    Arrays.setAll(values, element);
    return values;
  }

  public static double[] map(double[] values, DoubleUnaryOperator function) {
    double[] mapped = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      mapped[i] = function.applyAsDouble(values[i]);
    }
    return mapped;
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  public static double[] select(double[] values, int[] rows) {
    double[] chosen = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      chosen[i] = values[rows[i]];
    }
    return chosen;
  }

  /** Evenly spaced rows out of so many, in order, and no more than {@code most}. */
  public static int[] evenRows(int rows, int most) {
    int[] chosen = new int[Math.min(rows, most)];
    Arrays.setAll(chosen, i -> (int) ((long) i * rows / chosen.length));
    return chosen;
  }

  /** Evenly spaced values that include both ends exactly. */
  public static double[] linear(double low, double high, int count) {
    return of(
        count, i -> i == 0 ? low : i == count - 1 ? high : low + (high - low) * i / (count - 1));
  }

  /** Values evenly spaced in their logarithm that include both ends exactly. */
  public static double[] logarithmic(double low, double high, int count) {
    double steps = Math.max(1, count - 1);
    return of(count, i -> i == steps ? high : low * Math.pow(high / low, i / steps));
  }

  /**
   * The sum, from first to last. Digests of stored series rest on that order, so this cannot be the
   * faster {@link ArrayMath#sum}.
   */
  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  public static double mean(double[] values) {
    return sum(values) / values.length;
  }

  /** Kish's effective sample size of some weights, (Σw)² / Σw². */
  public static double effectiveSize(double[] weights) {
    return Math.pow(sum(weights), 2) / ArrayMath.dot(weights, weights);
  }

  /** A vector divided by its length. */
  public static double[] unit(double[] vector) {
    return times(1 / Math.sqrt(ArrayMath.dot(vector, vector)), vector);
  }

  /** The cross product of two vectors in three dimensions. */
  public static double[] cross(double[] a, double[] b) {
    return of(3, i -> a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
  }

  /** The weights divided by their sum. */
  public static double[] normalised(double[] weights) {
    double total = sum(weights);
    return map(weights, weight -> weight / total);
  }

  /** The mean squared deviation, with divisor n. */
  public static double variance(double[] values) {
    double mean = mean(values);
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    return squares / values.length;
  }

  /**
   * A power of two by which to multiply values so that their squares neither underflow nor
   * overflow. It is 1 where they are in no danger.
   */
  public static double safeScale(double[] values) {
    double size = 0;
    for (int i = 0; i < values.length; i += 1 + values.length / 1024) {
      size = Math.abs(values[i]) > size ? Math.abs(values[i]) : size;
    }
    boolean extreme = (size > 0 && size < 1e-100) || (size > 1e100 && Double.isFinite(size));
    return extreme ? Math.scalb(1.0, -Math.getExponent(size)) : 1;
  }

  /** The values times a factor; not a copy if that is 1. */
  public static double[] times(double factor, double[] values) {
    return factor == 1 ? values : map(values, value -> factor * value);
  }

  /** The least value that is not NaN, or infinity when there is none. */
  public static double min(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
    }
    return least;
  }

  /** The greatest value that is not NaN, or minus infinity when there is none. */
  public static double max(double[] values) {
    double greatest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      greatest = value > greatest ? value : greatest;
    }
    return greatest;
  }

  /** The first position of the greatest value, or 0 when all are NaN. */
  public static int indexOfMax(double[] values) {
    double greatest = max(values);
    for (int i = 0; i < values.length; i++) {
      if (values[i] == greatest) {
        return i;
      }
    }
    return 0;
  }

  public static double median(double[] values) {
    double[] sorted = Ranking.of(values).sorted();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** ln of the mean of exp(values), without overflow. */
  public static double logMeanExp(double[] values) {
    double top = max(values);
    return Double.isFinite(top) ? top + Math.log(mean(map(values, v -> Math.exp(v - top)))) : top;
  }

  /** Central differences, with a step for each axis. */
  public static double[] gradient(
      ToDoubleFunction<double[]> function, double[] point, double[] steps) {
    double[] gradient = new double[point.length];
    for (int a = 0; a < point.length; a++) {
      double[] up = point.clone();
      double[] down = point.clone();
      up[a] += steps[a];
      down[a] -= steps[a];
      double change = function.applyAsDouble(up) - function.applyAsDouble(down);
      gradient[a] = change == 0 ? 0 : change / (up[a] - down[a]);
    }
    return gradient;
  }
}
