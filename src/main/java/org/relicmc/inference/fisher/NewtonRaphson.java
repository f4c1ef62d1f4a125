package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.inference.likelihood.Factor;
import org.relicmc.inference.likelihood.GaussianLikelihood;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.math.Matrices;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.support.ArrayMath;
import org.relicmc.support.Vectors;

/**
 * Maximises the likelihood alone, with the Fisher matrix for the Hessian (Wang and Zhang,
 * arXiv:1808.02995, sections 6.2 and 8.3), in the parameters' coordinates and with a line search.
 */
public final class NewtonRaphson {
  private static final int MOST_ITERATIONS = 100;

  /** The squared length, in σ, of a full step that counts as no step. */
  private static final double CONVERGED = 1e-8;

  /** The same, for when rounding in ln L hides any further gain. */
  private static final double CONVERGED_AT_ROUNDING = 1e-4;

  /** A logarithm beyond this means a value outside 1e-100 to 1e100. */
  private static final double RUNAWAY = 230;

  private static final double LONGEST_LOG_STEP = 40;

  private final ParameterSpace space;
  private final List<GaussianLikelihood> factors;
  private final LogLikelihood likelihood;

  /** How the search ended. */
  public enum Outcome {
    CONVERGED,
    RAN_AWAY,
    STALLED,
    TOO_MANY_ITERATIONS
  }

  /**
   * One point of the search.
   *
   * @param stepFraction the share of the full Newton step that led here; NaN at the start
   * @param remaining the length in σ of the next full step
   */
  public record Iteration(
      double[] coordinates, double logLikelihood, double stepFraction, double remaining) {}

  /**
   * The result of a search.
   *
   * @param matrix at the maximum, or at the start when no maximum was found
   */
  public record Fit(Outcome outcome, List<Iteration> path, FisherMatrix matrix) {
    public boolean converged() {
      return outcome == Outcome.CONVERGED;
    }

    public Iteration last() {
      return path.get(path.size() - 1);
    }

    /** The coordinates at which {@link #matrix} holds. */
    public double[] point() {
      return (converged() ? last() : path.get(0)).coordinates();
    }
  }

  private record Slope(double[] score, FisherMatrix matrix) {}

  public NewtonRaphson(ParameterSpace space, List<Factor> factors) {
    this.space = space;
    this.factors = factors.stream().map(f -> new GaussianLikelihood(f.model(), f.data())).toList();
    this.likelihood = LogLikelihood.product(List.copyOf(this.factors));
  }

  /** The Fisher matrix of the coordinates at a point. */
  public FisherMatrix matrixAt(double[] coordinates) {
    return slope(coordinates).matrix();
  }

  /** Searches from a point. It never throws for want of a maximum. */
  public Fit from(double[] start) {
    List<Iteration> path = new ArrayList<>();
    Slope first = slope(start);
    Slope slope = first;
    double[] x = start;
    double height = height(x);
    double fraction = Double.NaN;
    while (true) {
      double[] step = Matrices.times(slope.matrix().pseudoInverse(), slope.score());
      double decrement = Math.abs(ArrayMath.dot(step, slope.score()));
      path.add(new Iteration(x, height, fraction, Math.sqrt(decrement)));
      // A rank that falls on the way means that the signal has vanished, not that a peak is here.
      boolean vanished =
          slope.matrix().rank() == 0
              || (slope.matrix().rank() < first.matrix().rank() && path.size() > 1);
      if (longestLogarithm(x) > RUNAWAY
          || !Double.isFinite(height + decrement)
          || (vanished && decrement < CONVERGED)) {
        return new Fit(Outcome.RAN_AWAY, path, first.matrix());
      } else if (decrement < CONVERGED) {
        return new Fit(Outcome.CONVERGED, path, slope.matrix());
      } else if (path.size() > MOST_ITERATIONS) {
        return new Fit(Outcome.TOO_MANY_ITERATIONS, path, first.matrix());
      }
      double[] found = lineSearch(x, step, height, decrement);
      if (found.length == 0) {
        return decrement < CONVERGED_AT_ROUNDING && !vanished
            ? new Fit(Outcome.CONVERGED, path, slope.matrix())
            : new Fit(
                longestLogarithm(step) > LONGEST_LOG_STEP ? Outcome.RAN_AWAY : Outcome.STALLED,
                path,
                first.matrix());
      }
      fraction = found[0];
      height = found[1];
      x = along(x, step, fraction);
      slope = slope(x);
    }
  }

  /** The share of the step to take and ln L there, or nothing when no share gains. */
  private double[] lineSearch(double[] x, double[] step, double height, double decrement) {
    double fraction = Math.min(1, LONGEST_LOG_STEP / longestLogarithm(step));
    for (int halvings = 0; halvings < 60; halvings++, fraction /= 2) {
      double reached = height(along(x, step, fraction));
      if (reached > height) {
        // With little information the Fisher matrix is a poor Hessian; a parabola corrects the
        // length.
        double curvature = 2 * (height + decrement * fraction - reached) / (fraction * fraction);
        double better = decrement / curvature;
        if (better > 0 && better < 4 * fraction && Math.abs(better / fraction - 1) > 0.1) {
          double refined = height(along(x, step, better));
          if (refined > reached) {
            return new double[] {better, refined};
          }
        }
        return new double[] {fraction, reached};
      }
    }
    return new double[0];
  }

  private double longestLogarithm(double[] x) {
    return Vectors.max(
        Vectors.of(x.length, a -> space.free().get(a).logarithmic() ? Math.abs(x[a]) : 0));
  }

  private static double[] along(double[] x, double[] step, double fraction) {
    return Vectors.of(x.length, a -> x[a] + fraction * step[a]);
  }

  /** ln L at a point. */
  public double height(double[] coordinates) {
    return likelihood.at(space.values(coordinates));
  }

  private Slope slope(double[] coordinates) {
    int d = coordinates.length;
    double[] values = space.values(coordinates);
    double[] score = new double[d];
    double[][] information = new double[d][d];
    for (GaussianLikelihood factor : factors) {
      factor.addDerivatives(space.free(), values, score, information);
    }
    boolean finite = Arrays.stream(information).allMatch(row -> Double.isFinite(Vectors.sum(row)));
    return new Slope(score, new FisherMatrix(finite ? information : new double[d][d]));
  }
}
