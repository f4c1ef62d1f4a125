package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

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

  /**
   * Beyond this squared distance in σ, the quadratic model is not trusted to choose the direction.
   */
  private static final double FAR = 100;

  private static final double LONGEST_LOG_STEP = 40;

  private final ParameterSpace space;
  private final List<Curvature> terms;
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
   * @param stepFraction the share of the full Newton step that led here; NaN at the start, and
   *     after a step up the gradient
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

  private record Step(double[] end, double logLikelihood, double fraction) {}

  private record Slope(double[] score, FisherMatrix matrix) {}

  public NewtonRaphson(ParameterSpace space, List<LikelihoodTerm> terms) {
    this.space = space;
    this.terms =
        terms.stream()
            .map(
                term ->
                    term.curvature()
                        .orElseThrow(() -> new InputException("these data have no Fisher matrix")))
            .toList();
    this.likelihood = LogLikelihood.product(List.copyOf(this.terms));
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
    double logLikelihood = logLikelihood(x);
    double fraction = Double.NaN;
    while (true) {
      double[] step = Matrices.times(slope.matrix().pseudoInverse(), slope.score());
      double decrement = Math.abs(ArrayMath.dot(step, slope.score()));
      path.add(new Iteration(x, logLikelihood, fraction, Math.sqrt(decrement)));
      // A rank that falls on the way means that the signal has vanished, not that a peak is here.
      boolean vanished =
          slope.matrix().rank() == 0
              || (slope.matrix().rank() < first.matrix().rank() && path.size() > 1);
      if (longestLogarithm(x) > RUNAWAY
          || !Double.isFinite(logLikelihood + decrement)
          || (vanished && decrement < CONVERGED)) {
        return new Fit(Outcome.RAN_AWAY, path, first.matrix());
      } else if (decrement < CONVERGED) {
        return new Fit(Outcome.CONVERGED, path, slope.matrix());
      } else if (path.size() > MOST_ITERATIONS) {
        return new Fit(Outcome.TOO_MANY_ITERATIONS, path, first.matrix());
      }
      Step next = lineSearch(x, step, logLikelihood, decrement);
      if (decrement > FAR) {
        Step steepest = steepestAscent(x, slope, logLikelihood);
        next = steepest.logLikelihood() > next.logLikelihood() ? steepest : next;
      }
      if (!(next.logLikelihood() > logLikelihood)) {
        return decrement < CONVERGED_AT_ROUNDING && !vanished
            ? new Fit(Outcome.CONVERGED, path, slope.matrix())
            : new Fit(
                longestLogarithm(step) > LONGEST_LOG_STEP ? Outcome.RAN_AWAY : Outcome.STALLED,
                path,
                first.matrix());
      }
      fraction = next.fraction();
      logLikelihood = next.logLikelihood();
      x = next.end();
      slope = slope(x);
    }
  }

  /** A share of the Newton step that gains, if any does. */
  private Step lineSearch(double[] x, double[] step, double logLikelihood, double decrement) {
    Step tried = along(x, step, Math.min(1, LONGEST_LOG_STEP / longestLogarithm(step)));
    for (int halvings = 0; halvings < 60 && !(tried.logLikelihood() > logLikelihood); halvings++) {
      tried = along(x, step, tried.fraction() / 2);
    }
    // With little information the Fisher matrix is a poor Hessian; a parabola corrects the length.
    double fraction = tried.fraction();
    double better =
        decrement
            * fraction
            * fraction
            / (2 * (logLikelihood + decrement * fraction - tried.logLikelihood()));
    Step refined =
        better > 0 && better < 4 * fraction && Math.abs(better / fraction - 1) > 0.1
            ? along(x, step, better)
            : tried;
    return refined.logLikelihood() > tried.logLikelihood() ? refined : tried;
  }

  /**
   * The best step up the scaled gradient, among lengths that differ by factors of two. Far from the
   * data, Newton steps in a logarithm have quite the wrong length, and drift along any degeneracy.
   */
  private Step steepestAscent(double[] x, Slope slope, double logLikelihood) {
    double[] sigma = slope.matrix().conditionalSigmas();
    double[] direction =
        Vectors.of(
            x.length, a -> Double.isNaN(sigma[a]) ? 0 : slope.score()[a] * sigma[a] * sigma[a]);
    double quadratic =
        ArrayMath.dot(direction, slope.score())
            / ArrayMath.dot(direction, Matrices.times(slope.matrix().information(), direction));
    Step best = new Step(x, logLikelihood, Double.NaN);
    double length = Math.min(16 * quadratic, LONGEST_LOG_STEP / longestLogarithm(direction));
    for (int halvings = 0; halvings < 100; halvings++, length /= 2) {
      Step tried = along(x, direction, length);
      if (tried.logLikelihood() > best.logLikelihood()) {
        best = new Step(tried.end(), tried.logLikelihood(), Double.NaN);
      } else if (best.logLikelihood() > logLikelihood) {
        break;
      }
    }
    return best;
  }

  private double longestLogarithm(double[] x) {
    return Vectors.max(
        Vectors.of(x.length, a -> space.free().get(a).logarithmic() ? Math.abs(x[a]) : 0));
  }

  private Step along(double[] x, double[] step, double fraction) {
    double[] end = Vectors.of(x.length, a -> x[a] + fraction * step[a]);
    return new Step(end, logLikelihood(end), fraction);
  }

  /** ln L at a point. */
  public double logLikelihood(double[] coordinates) {
    return likelihood.at(space.values(coordinates));
  }

  private Slope slope(double[] coordinates) {
    int d = coordinates.length;
    double[] values = space.values(coordinates);
    double[] score = new double[d];
    double[][] information = new double[d][d];
    for (Curvature term : terms) {
      term.addDerivatives(space.free(), values, score, information);
    }
    boolean finite = Arrays.stream(information).allMatch(row -> Double.isFinite(Vectors.sum(row)));
    return new Slope(score, new FisherMatrix(finite ? information : new double[d][d]));
  }
}
