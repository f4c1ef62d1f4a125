package org.relicmc.inference.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/**
 * The joint density of two variables in their axis coordinates. It is estimated against x and the
 * residual of y about its regression on x, so a thin ridge is resolved as well as a round peak.
 */
public final class Density2D {
  /** The fractions of the samples that the contours hold. */
  public static final List<Double> MASSES = List.of(0.68, 0.95);

  /** The mass below which an island or a hole is not drawn. */
  private static final double SLIVER = 0.01;

  private static final int CELLS = 96;
  private static final int BEYOND_BOUNDS = 3;

  private final Variable first;
  private final Variable second;
  private final Box bounds;
  private final double slope;
  private final Bins across;
  private final Bins residual;
  private final Bins upward;
  private final double[] density;
  private final double[] levels;

  /** Estimates the density of two columns, neither of them constant. */
  public Density2D(
      Variable first,
      double[] firstValues,
      Variable second,
      double[] secondValues,
      Weights allWeights,
      double effectiveSamples) {
    int[] rows = Bins.rowsToUse(firstValues.length);
    double[] x = Vectors.map(Vectors.select(firstValues, rows), first::toAxis);
    double[] y = Vectors.map(Vectors.select(secondValues, rows), second::toAxis);
    Weights weights = allWeights.select(rows);
    this.first = first;
    this.second = second;
    this.bounds =
        new Box(
            first.axisMinimum(), first.axisMaximum(), second.axisMinimum(), second.axisMaximum());
    double[][] covariance = weights.covariance(List.of(x, y));
    double correlation = Math.abs(Matrices.correlation(covariance)[0][1]);
    boolean tilted = correlation > 0.3 && correlation < 1 - 1e-13;
    double tilt = tilted ? covariance[0][1] / covariance[0][0] : 0;
    this.slope = tilt;
    double[] r = Vectors.of(x.length, i -> y[i] - tilt * x[i]);
    this.across = Bins.covering(x, weights, bounds.left(), bounds.right(), CELLS, BEYOND_BOUNDS);
    this.upward = Bins.covering(y, weights, bounds.bottom(), bounds.top(), CELLS, BEYOND_BOUNDS);
    double far = Double.POSITIVE_INFINITY;
    this.residual = tilt == 0 ? upward : Bins.covering(r, weights, -far, far, CELLS, BEYOND_BOUNDS);
    this.density = smooth(x, r, weights, effectiveSamples);
    // Levels are quantiles of the density at the samples, so smoothing cannot change the mass
    // inside.
    double[] depths = Vectors.of(x.length, i -> -at(x[i], y[i]));
    double floor = 1e-9 * Vectors.max(density);
    double[] quantiles = weights.quantiles(depths, MASSES.get(0), MASSES.get(1));
    this.levels = Vectors.map(quantiles, depth -> Math.max(floor, -depth * (1 - 1e-9)));
  }

  private double[] smooth(double[] x, double[] r, Weights weights, double effectiveSamples) {
    double[][] halves = new double[2][CELLS * CELLS];
    for (int i = 0; i < x.length; i++) {
      int row = across.cell(x[i]);
      int column = residual.cell(r[i]);
      if (row >= 0 && column >= 0) {
        halves[2 * i / x.length][row * CELLS + column] += weights.at(i);
      }
    }
    double[] allowed = Vectors.of(CELLS * CELLS, i -> allowedFraction(i / CELLS, i % CELLS));
    double down = Smoother.ruleOfThumb(x, weights, across, effectiveSamples, 2);
    double along = Smoother.ruleOfThumb(r, weights, residual, effectiveSamples, 2);
    double[] cells = new Smoother(CELLS, CELLS, allowed).estimate(halves, down, along, x.length);
    double covered = (Vectors.sum(halves[0]) + Vectors.sum(halves[1])) / weights.total(x.length);
    double norm = covered / (ArrayMath.dot(cells, allowed) * across.width() * residual.width());
    // An empty rim closes every contour.
    IntPredicate onRim = i -> i / CELLS % (CELLS - 1) == 0 || i % CELLS % (CELLS - 1) == 0;
    return Vectors.of(cells.length, i -> onRim.test(i) ? 0 : norm * cells[i]);
  }

  private double allowedFraction(int row, int column) {
    double fraction = 0;
    for (int k = 0; k < 4; k++) {
      double shift = slope * across.centre(row + (k - 1.5) / 4);
      fraction +=
          residual.fractionInside(column, bounds.bottom() - shift, bounds.top() - shift) / 4;
    }
    return fraction * across.fractionInside(row, bounds.left(), bounds.right());
  }

  private double at(double x, double y) {
    double u = across.position(x);
    double v = residual.position(y - slope * x);
    if (!(u >= 0 && u < CELLS - 1 && v >= 0 && v < CELLS - 1)) {
      return 0;
    }
    int corner = ((int) u) * CELLS + (int) v;
    double s = u - Math.floor(u);
    double t = v - Math.floor(v);
    return (1 - s) * ((1 - t) * density[corner] + t * density[corner + 1])
        + s * ((1 - t) * density[corner + CELLS] + t * density[corner + CELLS + 1]);
  }

  public Variable first() {
    return first;
  }

  public Variable second() {
    return second;
  }

  /** The region of highest density that holds one of {@link #MASSES}, cut off at the bounds. */
  public Region region(double mass) {
    return region(mass, 0);
  }

  /**
   * The region of highest density that holds a mass, without the islands and holes that noise
   * leaves along a thin ridge, for drawing. A narrow mode stays, since it is high.
   */
  public Region tidyRegion(double mass) {
    return region(mass, SLIVER);
  }

  private Region region(double mass, double leastMass) {
    List<double[][]> paths = new ArrayList<>();
    for (double[][] ring : Contours.rings(density, CELLS, CELLS, levels[MASSES.indexOf(mass)])) {
      if (leastMass > 0 && greatestMass(ring) < leastMass) {
        continue;
      }
      for (double[] point : ring) {
        point[0] = across.centre(point[0]);
        point[1] = residual.centre(point[1]) + slope * point[0];
      }
      paths.add(ring);
    }
    return new Region(paths).clippedTo(bounds);
  }

  /** The area of a ring of cells, times the highest density near it. */
  private double greatestMass(double[][] ring) {
    double[] rows = Vectors.of(ring.length, i -> ring[i][0]);
    double[] columns = Vectors.of(ring.length, i -> ring[i][1]);
    double twiceArea = 0;
    for (int i = 1; i < ring.length; i++) {
      twiceArea += rows[i - 1] * columns[i] - rows[i] * columns[i - 1];
    }
    int from = (int) Vectors.min(columns);
    int to = (int) Math.ceil(Vectors.max(columns)) + 1;
    double peak = 0;
    for (int row = (int) Vectors.min(rows); row <= Math.ceil(Vectors.max(rows)); row++) {
      double[] cells = Arrays.copyOfRange(density, row * CELLS + from, row * CELLS + to);
      peak = Math.max(peak, Vectors.max(cells));
    }
    return Math.abs(twiceArea) / 2 * across.width() * residual.width() * peak;
  }

  /**
   * The density on a rectangular grid, in the variables' units. Each value is the mean along y over
   * its cell, so a ridge thinner than a cell keeps its mass.
   */
  public Table table() {
    int n = (int) Math.max(80, Math.min(160, 32 * upward.width() / residual.width()));
    double[] xs = across.grid(bounds.left(), bounds.right(), n);
    double[] ys = upward.grid(bounds.bottom(), bounds.top(), n);
    double step = ys[1] - ys[0];
    double[] xValues = Vectors.of(n * n, i -> first.fromAxis(xs[i / n]));
    double[] yValues = Vectors.of(n * n, i -> second.fromAxis(ys[i % n]));
    double[] values = new double[n * n];
    for (int i = 0; i < values.length; i++) {
      double from = Math.max(ys[0], ys[i % n] - step / 2);
      double mean = meanAlongY(xs[i / n], from, Math.min(ys[n - 1], ys[i % n] + step / 2));
      values[i] = mean / first.jacobian(xValues[i]) / second.jacobian(yValues[i]);
    }
    return new Table().with("x", xValues).with("y", yValues).with("density", values);
  }

  private double meanAlongY(double x, double from, double to) {
    double low = Math.max(from, residual.low() + slope * x);
    double high = Math.min(to, residual.high() + slope * x);
    if (!(high > low)) {
      return 0;
    }
    int points = (int) Math.ceil((high - low) / residual.width());
    double sum = 0;
    for (int k = 0; k < points; k++) {
      sum += at(x, low + (high - low) * (k + 0.5) / points);
    }
    return sum / points * (high - low) / (to - from);
  }
}
