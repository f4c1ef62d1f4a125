package org.relicmc.numerics;

import java.util.Arrays;
import java.util.List;

/**
 * Array kernels for the hot loops. Math.exp and Math.log are slow, and Java 17 vectorises neither.
 */
public final class ArrayMath {
  private static final int BLOCK = 128;

  private static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));
  private static final long EXPONENT = -1L << 52;
  private static final double LOG_TWO = Math.log(2);

  private ArrayMath() {}

  /** Replaces each x by exp(x), with x held between −300 and 300. */
  public static void exp(double[] x) {
    exp(x, 0, 300);
  }

  /**
   * Replaces each x by exp(x + shift), with the sum held between −300 and a limit of at most 300;
   * so the square of a result neither overflows nor becomes denormal, which is slow. The relative
   * error is below 1e-12 for sums within ±60, and below 2e-8 for all.
   */
  public static void exp(double[] x, double shift, double limit) {
    for (int i = 0; i < x.length; i++) {
      double t = Math.max(-300.0, Math.min(limit, x[i] + shift)) * (1.0 / 2048);
      double tail = 1.0 / 24 + t * (1.0 / 120 + t * (1.0 / 720 + t * (1.0 / 5040)));
      x[i] = 1 + t * (1 + t * (0.5 + t * (1.0 / 6 + t * tail)));
    }
    // Eleven squarings undo the division by 2048; an inner loop would not be vectorised.
    for (int i = 0; i < x.length; i++) {
      double t = x[i] * x[i];
      t = (t * t) * (t * t);
      t = (t * t) * (t * t);
      t = (t * t) * (t * t);
      t = (t * t) * (t * t);
      x[i] = (t * t) * (t * t);
    }
  }

  /** Writes ln(x) to another array, to an absolute 1e-13. */
  public static void log(double[] x, double[] out) {
    // x = 2^e m, with m between 1/√2 and √2.
    for (int i = 0; i < out.length; i++) {
      long bits = Double.doubleToRawLongBits(x[i]);
      out[i] = Double.longBitsToDouble(bits - ((bits - ROOT_HALF) & EXPONENT));
    }
    // ln m = 2 artanh t.
    for (int i = 0; i < out.length; i++) {
      out[i] = (out[i] - 1) / (out[i] + 1);
    }
    for (int i = 0; i < out.length; i++) {
      double t = out[i];
      double s = t * t;
      double tail = 1.0 / 9 + s * (1.0 / 11 + s * (1.0 / 13 + s * (1.0 / 15)));
      out[i] = 2 * t * (1 + s * (1.0 / 3 + s * (0.2 + s * (1.0 / 7 + s * tail))));
    }
    for (int i = 0; i < out.length; i++) {
      int power = (int) ((Double.doubleToRawLongBits(x[i]) - ROOT_HALF) >> 52);
      out[i] =
          power > -1000 && power < 1000 && x[i] > 0 ? out[i] + power * LOG_TWO : Math.log(x[i]);
    }
  }

  /** ln(x) in a new array, to an absolute 1e-13. */
  public static double[] log(double[] x) {
    double[] out = new double[x.length];
    log(x, out);
    return out;
  }

  /**
   * The sum of weight × ln x from one position to before another. Four neighbours of one weight, as
   * data have, need only the logarithm of their product.
   */
  public static double dotOfLogs(double[] weights, double[] x, int from, int to) {
    double sum = 0;
    int i = from;
    for (; i + 3 < to; i += 4) {
      double weight = weights[i];
      double lower = x[i] * x[i + 1];
      double upper = x[i + 2] * x[i + 3];
      boolean equal =
          weights[i + 1] == weight && weights[i + 2] == weight && weights[i + 3] == weight;
      boolean inRange = lower > 1e-150 && upper > 1e-150 && lower * upper < 1e300;
      if (!(equal && inRange && x[i] > 0 && x[i + 2] > 0)) {
        break;
      }
      sum += weight * TableLog.of(lower * upper);
    }
    for (; i < to; i++) {
      sum += weights[i] * TableLog.of(x[i]);
    }
    return sum;
  }

  /** Adds a multiple of x to a sum. */
  public static void addScaled(double factor, double[] x, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
  }

  /** Adds each a[i] b[i] to its sum. */
  public static void addProducts(double[] a, double[] b, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a[i] * b[i];
    }
  }

  /** Writes the sum of some arrays, each times its factor. */
  public static void combine(double[] factors, List<double[]> parts, double[] out) {
    Arrays.fill(out, 0);
    int k = 0;
    for (; k + 2 < factors.length; k += 3) {
      addThree(factors, parts, k, out);
    }
    for (; k < factors.length; k++) {
      addScaled(factors[k], parts.get(k), out);
    }
  }

  /** Adds three arrays from an index on, each times its factor, in one pass over the sum. */
  private static void addThree(double[] factors, List<double[]> parts, int from, double[] sum) {
    double a = factors[from];
    double b = factors[from + 1];
    double c = factors[from + 2];
    double[] x = parts.get(from);
    double[] y = parts.get(from + 1);
    double[] z = parts.get(from + 2);
    for (int i = 0; i < sum.length; i++) {
      sum[i] = sum[i] + a * x[i] + b * y[i] + c * z[i];
    }
  }

  /** The sum of some arrays, each times its factor, in a new array. */
  public static double[] combine(double[] factors, List<double[]> parts) {
    double[] out = new double[parts.get(0).length];
    combine(factors, parts, out);
    return out;
  }

  /** The sum of a[i] b[i]. Summing in blocks keeps rounding from growing with the length. */
  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, a.length);
  }

  /** The sum of {@code length} products, starting at the two offsets. */
  public static double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    double total = 0;
    for (int start = 0; start < length; start += BLOCK) {
      int end = Math.min(length, start + BLOCK);
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      int i = start;
      for (; i + 3 < end; i += 4) {
        first += a[fromA + i] * b[fromB + i];
        second += a[fromA + i + 1] * b[fromB + i + 1];
        third += a[fromA + i + 2] * b[fromB + i + 2];
        fourth += a[fromA + i + 3] * b[fromB + i + 3];
      }
      for (; i < end; i++) {
        first += a[fromA + i] * b[fromB + i];
      }
      total += (first + second) + (third + fourth);
    }
    return total;
  }

  /** The sum from one position to before another. Four running sums do not wait for one another. */
  public static double sum(double[] values, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = from;
    for (; i + 3 < to; i += 4) {
      first += values[i];
      second += values[i + 1];
      third += values[i + 2];
      fourth += values[i + 3];
    }
    for (; i < to; i++) {
      first += values[i];
    }
    return (first + second) + (third + fourth);
  }

  /**
   * The mean, by four running sums. {@link Vectors#mean} is slower, but must stay beside it: the
   * digests of stored series rest on its order of summation.
   */
  public static double mean(double[] values) {
    return sum(values, 0, values.length) / values.length;
  }
}
