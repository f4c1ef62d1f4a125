package org.relicmc.numerics;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.support.Seed;

/** The least and the greatest value of each coordinate, which may be infinite. */
public record Bounds(double[] lower, double[] upper) {
  public boolean contains(double[] point) {
    boolean outside = false;
    for (int i = 0; i < point.length; i++) {
      outside |= point[i] < lower[i] || point[i] > upper[i];
    }
    return !outside;
  }

  /**
   * The value a fraction of the way along one coordinate: in its logarithm, if that is positive.
   */
  public double between(int index, double fraction) {
    double low = lower[index];
    double high = upper[index];
    double value = low > 0 ? low * Math.pow(high / low, fraction) : low + (high - low) * fraction;
    return Math.min(high, value);
  }

  /**
   * A few points that never vary, of which one lies in each of so many equal parts of every
   * coordinate: a Latin hypercube. There is only one if the bounds leave no room.
   */
  public List<double[]> spread(int count) {
    if (Arrays.equals(lower, upper)) {
      return List.of(lower.clone());
    }
    UniformRandomProvider random = new Seed(0).stream();
    double[][] points = new double[count][lower.length];
    for (int p = 0; p < lower.length; p++) {
      int[] parts = Ranking.of(random.doubles(count).toArray()).origin();
      for (int k = 0; k < count; k++) {
        points[k][p] = between(p, (parts[k] + random.nextDouble()) / count);
      }
    }
    return List.of(points);
  }

  /**
   * The fraction of the way along one coordinate at which a value lies: in ln, if that is positive.
   */
  public double fraction(int index, double value) {
    double low = lower[index];
    return low > 0
        ? Math.log(value / low) / Math.log(upper[index] / low)
        : (value - low) / (upper[index] - low);
  }
}
