package org.relicmc.inference.proposal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The Gaussian whose logarithm is a least-squares fit to ln of the posterior density at some
 * samples. Where the prior's bounds cut a Gaussian off, this finds the uncut one, which no fit to
 * the samples' positions does.
 */
final class QuadraticFit {
  /**
   * The greatest root-mean-square residual in ln density of a posterior that counts as Gaussian.
   */
  private static final double MOST_RESIDUAL = 0.1;

  /**
   * The least curvature, in units of the samples' spread. Along a flat ridge it leaves two draws in
   * three within the bounds.
   */
  private static final double LEAST_CURVATURE = 0.12;

  /** The greatest distance of the Gaussian's centre from the samples' mean, in its own σ. */
  private static final double MOST_OFFSET = 1;

  /**
   * The greatest volume of the Gaussian over that of the samples' spread. Beyond it, most draws
   * would fall outside the bounds.
   */
  private static final double MOST_VOLUME = 4;

  private static final int POINTS_PER_TERM = 8;

  private QuadraticFit() {}

  /**
   * The Gaussian; empty if ln density is not quadratic, if the samples are too few to tell, or if
   * bounds leave little of it.
   */
  static Optional<Ellipsoid> of(double[][] points, double[] logDensity) {
    int d = points[0].length;
    boolean enough = points.length >= POINTS_PER_TERM * (d + 1) * (d + 2) / 2;
    return Optional.of(points)
        .filter(all -> enough)
        .flatMap(Ellipsoid::around)
        .flatMap(
            spread ->
                coefficients(points, logDensity, spread).flatMap(fit -> gaussian(fit, spread)));
  }

  /**
   * The coefficients of 1, of each whitened coordinate, and of their products in a lower triangle;
   * empty if they fit poorly.
   */
  private static Optional<double[]> coefficients(
      double[][] points, double[] logDensity, Ellipsoid spread) {
    DMatrixRMaj design =
        new DMatrixRMaj(
            Arrays.stream(points).map(point -> terms(point, spread)).toArray(double[][]::new));
    double mean = Vectors.mean(logDensity);
    DMatrixRMaj residuals = new DMatrixRMaj(Vectors.map(logDensity, value -> value - mean));
    DMatrixRMaj solution = new DMatrixRMaj(design.numCols, 1);
    boolean solved = CommonOps_DDRM.solve(design, residuals, solution);
    CommonOps_DDRM.multAdd(-1, design, solution, residuals);
    double meanSquare =
        ArrayMath.dot(residuals.data, residuals.data) / (design.numRows - design.numCols);
    return Optional.of(solution.data)
        .filter(fit -> solved && meanSquare < MOST_RESIDUAL * MOST_RESIDUAL);
  }

  private static double[] terms(double[] point, Ellipsoid spread) {
    int d = point.length;
    double[] z = new double[d];
    spread.squaredDistance(point, z);
    double[] terms = new double[(d + 1) * (d + 2) / 2];
    terms[0] = 1;
    for (int a = 0; a < d; a++) {
      terms[1 + a] = z[a];
      for (int b = 0; b <= a; b++) {
        terms[productIndex(d, a, b)] = z[a] * z[b];
      }
    }
    return terms;
  }

  private static int productIndex(int d, int a, int b) {
    return a < b ? productIndex(d, b, a) : 1 + d + a * (a + 1) / 2 + b;
  }

  private static Optional<Ellipsoid> gaussian(double[] fit, Ellipsoid spread) {
    int d = spread.dimension();
    Eigensystem axes =
        Eigensystem.of(Matrices.of(d, (a, b) -> (a == b ? -2 : -1) * fit[productIndex(d, a, b)]));
    double[] sigmas =
        Vectors.map(
            axes.values(), curvature -> 1 / Math.sqrt(Math.max(LEAST_CURVATURE, curvature)));
    double[][] directions = Matrices.of(d, (k, a) -> sigmas[k] * axes.vectors()[k][a]);
    double[] offset = Matrices.times(directions, Arrays.copyOfRange(fit, 1, d + 1));
    double volume = Arrays.stream(sigmas).reduce(1, (product, sigma) -> product * sigma);
    if (!(volume < MOST_VOLUME && Vectors.max(Vectors.map(offset, Math::abs)) < MOST_OFFSET)) {
      return Optional.empty();
    }
    double[] centre = ArrayMath.combine(offset, List.of(directions));
    spread.colour(centre);
    for (double[] direction : directions) {
      spread.colourAbout(new double[d], direction);
    }
    return Ellipsoid.of(centre, Matrices.sumOfOuterProducts(directions));
  }
}
