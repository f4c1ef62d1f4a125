package org.relicmc.numerics;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.relicmc.support.Binary;

/** A centre and a positive-definite covariance, held as its Cholesky factor. */
public final class Ellipsoid {
  private final double[] centre;
  private final double[] lower;
  private final double[] inverseDiagonal;

  private Ellipsoid(double[] centre, double[] lower) {
    this.centre = centre;
    this.lower = lower;
    this.inverseDiagonal = Vectors.of(centre.length, i -> 1 / lower[i * centre.length + i]);
  }

  /** Empty when the covariance is not positive definite to working precision. */
  public static Optional<Ellipsoid> of(double[] centre, double[][] covariance) {
    int d = centre.length;
    var cholesky = DecompositionFactory_DDRM.chol(d, true);
    if (!cholesky.decompose(new DMatrixRMaj(covariance))) {
      return Optional.empty();
    }
    double[] lower = cholesky.getT(null).getData();
    for (int i = 0; i < d; i++) {
      double pivot = lower[i * d + i];
      if (!(pivot * pivot > 2e-15 * covariance[i][i]) || !Double.isFinite(centre[i])) {
        return Optional.empty();
      }
    }
    return Optional.of(new Ellipsoid(centre.clone(), lower));
  }

  /** The mean and covariance of points; empty when they lie in a subspace. */
  public static Optional<Ellipsoid> around(double[][] points) {
    Moments moments = Moments.of(points, Vectors.filled(points.length, 1));
    return of(moments.mean(), moments.covariance());
  }

  public int dimension() {
    return centre.length;
  }

  /** This ellipsoid, larger by a factor in every direction. */
  public Ellipsoid scaled(double factor) {
    return new Ellipsoid(centre, Vectors.map(lower, v -> v * factor));
  }

  /** ln of the square root of the covariance's determinant. */
  public double logVolume() {
    return -Vectors.sum(Vectors.map(inverseDiagonal, Math::log));
  }

  /** The squared Mahalanobis distance of x, leaving its whitened coordinates in {@code work}. */
  public double squaredDistance(double[] x, double[] work) {
    int d = centre.length;
    // The first three rows are written out, since starting so short a loop costs more than its
    // work.
    work[0] = (x[0] - centre[0]) * inverseDiagonal[0];
    double sum = work[0] * work[0];
    if (d > 1) {
      work[1] = (x[1] - centre[1] - lower[d] * work[0]) * inverseDiagonal[1];
      sum += work[1] * work[1];
    }
    if (d > 2) {
      double z = x[2] - centre[2] - lower[2 * d] * work[0] - lower[2 * d + 1] * work[1];
      work[2] = z * inverseDiagonal[2];
      sum += work[2] * work[2];
    }
    for (int i = 3; i < d; i++) {
      double z = x[i] - centre[i];
      for (int j = 0; j < i; j++) {
        z -= lower[i * d + j] * work[j];
      }
      z *= inverseDiagonal[i];
      work[i] = z;
      sum += z * z;
    }
    return sum;
  }

  /** The columns of the covariance's Cholesky factor. */
  double[][] factorColumns() {
    return Matrices.of(
        dimension(), (column, row) -> row < column ? 0 : lower[row * dimension() + column]);
  }

  /** Turns whitened coordinates into a point, in place. */
  public void colour(double[] z) {
    colourAbout(centre, z);
  }

  /** Replaces z by origin + Lz, where L is the covariance's Cholesky factor. */
  public void colourAbout(double[] origin, double[] z) {
    int d = centre.length;
    for (int i = d - 1; i >= 0; i--) {
      double sum = 0;
      for (int j = 0; j <= i; j++) {
        sum += lower[i * d + j] * z[j];
      }
      z[i] = origin[i] + sum;
    }
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(out, centre);
    Binary.write(out, lower);
  }

  public static Ellipsoid read(DataInput in) throws IOException {
    return new Ellipsoid(Binary.readDoubles(in), Binary.readDoubles(in));
  }

  /**
   * The squared distances of many points, in loops that the JIT vectorises.
   *
   * @param columns each coordinate of every point
   * @param work of the same size
   */
  public void squaredDistances(double[][] columns, double[][] work, double[] out) {
    int d = centre.length;
    Arrays.fill(out, 0);
    for (int i = 0; i < d; i++) {
      double[] z = work[i];
      affine(columns[i], centre[i], inverseDiagonal[i], z);
      for (int j = 0; j < i; j++) {
        ArrayMath.addScaled(-lower[i * d + j] * inverseDiagonal[i], work[j], z);
      }
      addSquares(z, out);
    }
  }

  private static void affine(double[] x, double origin, double scale, double[] out) {
    for (int n = 0; n < out.length; n++) {
      out[n] = (x[n] - origin) * scale;
    }
  }

  private static void addSquares(double[] x, double[] out) {
    for (int n = 0; n < out.length; n++) {
      out[n] += x[n] * x[n];
    }
  }
}
