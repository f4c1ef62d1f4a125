package org.relicmc.inference.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The Gaussian that fits a density near any point, from finite differences. Its axes are those of
 * the Hessian, each as long as the ridge stays straight and within the bounds. All of it is worked
 * out in the posterior's whitened coordinates, so it is affine-invariant.
 */
public final class LocalShape {
  private static final double FIRST_STEP = 1e-3;
  private static final double STEP = 0.05;
  private static final double MOST_STEP = 8;
  private static final double LONGEST = 10;

  /** The curvature of an axis that is much thinner than the posterior. */
  private static final double STIFF = 16;

  /** The most that ln density may fall along an axis; a Gaussian's falls by a half. */
  private static final double MOST_FALL = 0.8;

  private final LogDensity density;
  private final Ellipsoid overall;
  private final int d;
  private double[] centre;
  private double value;

  /** Unit vectors, with the negated second derivative along each. */
  private Eigensystem axes;

  /** For how many standard deviations along each axis the fit holds. */
  private double[] reaches = new double[0];

  private LocalShape(LogDensity density, Ellipsoid overall, double[] point) {
    this.density = density;
    this.overall = overall;
    this.d = point.length;
    this.centre = point;
    this.value = density.applyAsDouble(point);
    this.axes = new Eigensystem(Vectors.filled(d, 1), Matrices.of(d, (a, b) -> a == b ? 1 : 0));
  }

  /** The fit on the crest that is nearest to a point, given the spread of the whole posterior. */
  public static LocalShape near(double[] point, LogDensity density, Ellipsoid overall) {
    LocalShape local = new LocalShape(density, overall, point);
    // The first differences only find the thin directions well enough to step along them.
    local.turn(FIRST_STEP);
    local.turn(STEP);
    climb(List.of(local), 0.5);
    local.reaches = Vectors.of(point.length, local::reach);
    return local;
  }

  /** The Gaussian at a maximum, given a rough one; empty if it is too thin for double precision. */
  static Optional<Ellipsoid> atMaximum(double[] point, LogDensity density, Ellipsoid rough) {
    LocalShape local = new LocalShape(density, rough, point);
    local.turn(STEP);
    local.reaches = Vectors.of(point.length, local::halfFall);
    return local.shape();
  }

  public double[] centre() {
    return centre;
  }

  /** ln of the density at the centre. */
  public double logDensity() {
    return value;
  }

  /**
   * So many points on the crest, each a few standard deviations along it from here. Of each only
   * the centre and density mean anything.
   */
  public List<LocalShape> neighbours(int count, ContinuousSampler normal) {
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double spread = 1.2 + Math.abs(normal.sample());
      double[] lengths = Vectors.of(d, k -> along(k) ? spread * reaches[k] * normal.sample() : 0);
      points.add(moved(k -> lengths[k]));
    }
    density.expect(points);
    List<LocalShape> all = points.stream().map(x -> new LocalShape(density, overall, x)).toList();
    all.forEach(next -> next.axes = axes);
    climb(all.stream().filter(next -> Double.isFinite(next.value)).toList(), STIFF);
    return all;
  }

  private double sigma(int k) {
    return 1 / Math.sqrt(Math.max(1, Math.abs(axes.values()[k])));
  }

  /** The point so many standard deviations along each axis. */
  private double[] moved(IntToDoubleFunction lengths) {
    double[] z = new double[d];
    for (int k = 0; k < d; k++) {
      ArrayMath.addScaled(lengths.applyAsDouble(k) * sigma(k), axes.vectors()[k], z);
    }
    overall.colourAbout(centre, z);
    return z;
  }

  /** The point so many standard deviations along one axis, or along each of two. */
  private double[] moved(int j, int k, double length) {
    return moved(axis -> axis == j || axis == k ? length : 0);
  }

  /** The points on both sides of the centre, along one axis or the sum of two. */
  private List<double[]> sides(int j, int k, double length) {
    return List.of(moved(j, k, length), moved(j, k, -length));
  }

  private double rise(int j, int k, double length) {
    return density.applyAsDouble(moved(j, k, length)) - value;
  }

  /** The rise of ln density at some length along an axis, and at the opposite one. */
  private double[] rises(int k, double length) {
    return Vectors.map(density.atEach(sides(k, k, length)), there -> there - value);
  }

  /**
   * The negated second derivative along one axis, or the sum of two; NaN in a corner of the prior.
   */
  private double curvature(int j, int k, double step) {
    double up = rise(j, k, step);
    double down = rise(j, k, -step);
    double sum =
        Double.isFinite(up + down)
            ? up + down
            : Double.isFinite(up)
                ? rise(j, k, 2 * step) - 2 * up
                : rise(j, k, -2 * step) - 2 * down;
    return Double.isFinite(sum) ? -sum / (step * step) : Double.NaN;
  }

  /** Replaces the axes by those of the Hessian. */
  private void turn(double step) {
    List<double[]> stencil = new ArrayList<>();
    for (int j = 0; j < d; j++) {
      for (int k = 0; k <= j; k++) {
        stencil.addAll(sides(j, k, step));
      }
    }
    density.expect(stencil);
    double[] diagonal = Vectors.of(d, k -> curvature(k, k, step));
    double[][] hessian = new double[d][d];
    for (int j = 0; j < d; j++) {
      for (int k = 0; k <= j; k++) {
        double entry =
            j == k ? diagonal[k] : (curvature(j, k, step) - diagonal[j] - diagonal[k]) / 2;
        hessian[j][k] =
            Double.isNaN(entry) ? (j == k ? axes.values()[k] : 0) : entry / (sigma(j) * sigma(k));
        hessian[k][j] = hessian[j][k];
      }
    }
    Eigensystem turned = Eigensystem.of(hessian);
    List<double[]> old = List.of(axes.vectors());
    axes =
        new Eigensystem(
            turned.values(),
            Arrays.stream(turned.vectors())
                .map(v -> ArrayMath.combine(v, old))
                .toArray(double[][]::new));
  }

  /**
   * Moves each of some fits with the same axes by a Newton step along each axis of some least
   * curvature.
   */
  private static void climb(List<LocalShape> fits, double least) {
    for (int k = 0; !fits.isEmpty() && k < fits.get(0).d; k++) {
      if (fits.get(0).axes.values()[k] > least) {
        climbAlong(k, fits, fits.get(0).density);
      }
    }
  }

  private static void climbAlong(int k, List<LocalShape> fits, LogDensity density) {
    density.expect(fits.stream().flatMap(fit -> fit.sides(k, k, STEP).stream()).toList());
    Map<LocalShape, double[]> ends = new LinkedHashMap<>();
    for (LocalShape fit : fits) {
      double slope = (fit.rise(k, k, STEP) - fit.rise(k, k, -STEP)) / (2 * STEP);
      if (Double.isFinite(slope)) {
        ends.put(fit, fit.moved(k, k, Math.max(-MOST_STEP, Math.min(MOST_STEP, slope))));
      }
    }
    density.expect(List.copyOf(ends.values()));
    ends.forEach(
        (fit, end) -> {
          double reached = density.applyAsDouble(end);
          if (reached > fit.value) {
            fit.centre = end;
            fit.value = reached;
          }
        });
  }

  /** For how many of its standard deviations an axis stays on the ridge. */
  private double reach(int k) {
    double length = 1;
    // An arm may run further than the samples have spread.
    while (length < LONGEST && Vectors.sum(rises(k, 1.5 * length)) > -1) {
      length *= 1.5;
    }
    for (int attempt = 0; attempt < 10 && !(fall(k, length) <= MOST_FALL); attempt++) {
      length *= 0.7;
    }
    return length;
  }

  /** After how many of an axis's standard deviations ln density has fallen by a half, to 5%. */
  private double halfFall(int k) {
    double length = 1;
    double factor = 0;
    for (int attempt = 0; attempt < 12 && Math.abs(factor - 1) >= 0.05; attempt++) {
      factor = Math.max(0.2, Math.min(3, Math.pow(Math.max(1e-9, 2 * fall(k, length)), -0.4)));
      length *= factor;
    }
    return length;
  }

  /**
   * The mean fall of ln density on both sides along an axis, or on one if the other is walled off.
   */
  private double fall(int k, double length) {
    double[] both = rises(k, length);
    double sum = both[0] + both[1];
    return -(Double.isFinite(sum) ? sum / 2 : Math.max(both[0], both[1]));
  }

  /** The fitted Gaussian; empty if it is too thin for double precision. */
  public Optional<Ellipsoid> shape() {
    double[][] spans = new double[d][];
    for (int k = 0; k < d; k++) {
      double length = reaches[k] * sigma(k);
      spans[k] = Vectors.map(axes.vectors()[k], component -> length * component);
      overall.colourAbout(new double[d], spans[k]);
    }
    return Ellipsoid.of(centre, Matrices.sumOfOuterProducts(spans));
  }

  /**
   * Whether an axis lies along a ridge: the density is flat on it, or falls only because the ridge
   * bends.
   */
  private boolean along(int k) {
    return reaches[k] < 1 || axes.values()[k] < 0.5;
  }

  public boolean onRidge() {
    return IntStream.range(0, d).anyMatch(this::along);
  }
}
