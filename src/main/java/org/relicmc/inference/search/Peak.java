package org.relicmc.inference.search;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Binary;

/**
 * A local maximum of the posterior, with the ellipsoid that it fills.
 *
 * @param point coordinates; a maximum on a bound is taken about a standard deviation inside it
 * @param logMass ln of the integral of the unnormalised posterior over the points that it {@link
 *     #holds}
 */
public record Peak(double[] point, double logPosterior, Ellipsoid shape, double logMass) {
  private static final int DRAWS = 192;

  /** Weights are cut at this many times their mean, so that the mass errs on the low side. */
  private static final double LARGEST_WEIGHT = 5;

  /** Measures the mass around a maximum, by importance sampling from a Gaussian of its shape. */
  static Peak of(
      double[] point, Ellipsoid shape, LogDensity density, UniformRandomProvider random) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    int d = point.length;
    List<double[]> held = new ArrayList<>();
    double[] squares = new double[DRAWS];
    for (int i = 0; i < DRAWS; i++) {
      double[] x = Vectors.of(d, a -> normal.sample());
      squares[i] = ArrayMath.dot(x, x);
      if (squares[i] < squaredRadius(d)) {
        shape.colour(x);
        held.add(x);
      }
    }
    PrimitiveIterator.OfDouble heights = Arrays.stream(density.atEach(held)).iterator();
    double[] logWeights =
        Vectors.map(
            squares,
            squared ->
                squared < squaredRadius(d)
                    ? heights.nextDouble() + squared / 2
                    : Double.NEGATIVE_INFINITY);
    double cut = Vectors.logMeanExp(logWeights) + Math.log(LARGEST_WEIGHT);
    return new Peak(
        point,
        density.applyAsDouble(point),
        shape,
        Vectors.logMeanExp(Vectors.map(logWeights, w -> Math.min(cut, w)))
            + shape.logVolume()
            + d * Normal.LOG_ROOT_TWO_PI);
  }

  /** About 85% of a Gaussian lies within it, in any dimension. */
  private static double squaredRadius(int dimension) {
    return dimension + Math.sqrt(2.0 * dimension);
  }

  /** ln of the sum of the masses of some peaks; minus infinity for none. */
  public static double logMass(List<Peak> peaks) {
    return peaks.isEmpty()
        ? Double.NEGATIVE_INFINITY
        : Vectors.logMeanExp(peaks.stream().mapToDouble(Peak::logMass).toArray())
            + Math.log(peaks.size());
  }

  /**
   * Whether ln density falls on every side about as a Gaussian's does, which is by 8 at 4σ. Beside
   * a bump on a plateau it falls less, and beside a point of a curved ridge far more.
   */
  boolean isolated(LogDensity density) {
    return falls(density, 4).allMatch(fall -> fall >= 4 && (fall <= 24 || !Double.isFinite(fall)));
  }

  /**
   * Whether ln density has fallen by half of a Gaussian's 32 at 8σ on every side, so that no
   * plateau there has mass.
   */
  boolean steep(LogDensity density) {
    return falls(density, 8).allMatch(fall -> fall >= 16);
  }

  /** By how much ln density falls at so many σ, on both sides along each axis. */
  private DoubleStream falls(LogDensity density, double sigmas) {
    List<double[]> sides = new ArrayList<>();
    for (int side = 0; side < 2 * point.length; side++) {
      double[] x = new double[point.length];
      x[side / 2] = side % 2 == 0 ? sigmas : -sigmas;
      shape.colour(x);
      sides.add(x);
    }
    density.expect(sides);
    return sides.stream().mapToDouble(x -> logPosterior - density.applyAsDouble(x));
  }

  public boolean holds(double[] x) {
    return shape.squaredDistance(x, new double[x.length]) < squaredRadius(x.length);
  }

  /** A draw from its Gaussian, made wider by a factor. */
  double[] draw(double spread, ContinuousSampler normal) {
    double[] x = Vectors.of(point.length, a -> spread * normal.sample());
    shape.colour(x);
    return x;
  }

  public static void write(DataOutput out, List<Peak> peaks) throws IOException {
    out.writeInt(peaks.size());
    for (Peak peak : peaks) {
      Binary.write(out, peak.point);
      out.writeDouble(peak.logPosterior);
      peak.shape.write(out);
      out.writeDouble(peak.logMass);
    }
  }

  public static List<Peak> readAll(DataInput in) throws IOException {
    List<Peak> peaks = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      peaks.add(
          new Peak(Binary.readDoubles(in), in.readDouble(), Ellipsoid.read(in), in.readDouble()));
    }
    return peaks;
  }
}
