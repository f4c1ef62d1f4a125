package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.inference.fisher.NewtonRaphson.Iteration;
import org.relicmc.inference.fisher.NewtonRaphson.Outcome;
import org.relicmc.numerics.Vectors;

/** One ascent of the likelihood, and the rules by which it ends. */
record Climb(Outcome outcome, List<Iteration> path, Landscape.Slope end) {
  /** The squared length, in σ, of a full step that counts as no step. */
  private static final double CONVERGED = 1e-8;

  /** The same, for when rounding in ln L hides any further gain. */
  private static final double CONVERGED_AT_ROUNDING = 1e-4;

  /** A logarithm beyond this means a value outside 1e-100 to 1e100. */
  private static final double RUNAWAY = 230;

  /** Climbs from a point, within the prior's box or in the open. */
  static Climb from(Landscape landscape, double[] start, boolean inPrior, int iterations) {
    List<Iteration> path = new ArrayList<>();
    StepSearch search = new StepSearch(landscape, inPrior);
    StepSearch.Step here = new StepSearch.Step(start, landscape.logLikelihood(start), Double.NaN);
    int firstRank = 0;
    while (true) {
      Landscape.Slope slope = landscape.slope(here.end());
      double[][] information = slope.information();
      double[] newton = landscape.step(slope, information);
      double decrement = BoxQuadratic.decrement(information, slope.score(), newton);
      if (inPrior) {
        // In its logarithm a faint amplitude looks settled, however much it could gain.
        decrement =
            Math.max(
                decrement,
                BoxQuadratic.decrement(information, slope.score(), landscape.linearStep(slope)));
      }
      path.add(
          new Iteration(here.end(), here.logLikelihood(), here.fraction(), Math.sqrt(decrement)));
      int rank = new FisherMatrix(information).rank();
      firstRank = path.size() == 1 ? rank : firstRank;
      // A rank that falls on the way means that the signal has vanished, not that a peak is here.
      boolean vanished = !inPrior && (rank == 0 || rank < firstRank);
      if ((!inPrior && landscape.longestLogarithm(here.end()) > RUNAWAY)
          || !Double.isFinite(here.logLikelihood() + decrement)
          || (vanished && decrement < CONVERGED)) {
        return new Climb(Outcome.RAN_AWAY, path, slope);
      } else if (decrement < CONVERGED) {
        return inPrior
            ? settled(landscape, path, slope)
            : new Climb(Outcome.CONVERGED, path, slope);
      } else if (path.size() > iterations) {
        return new Climb(Outcome.TOO_MANY_ITERATIONS, path, slope);
      }
      StepSearch.Step next = search.next(slope, here.logLikelihood(), decrement);
      if (!(next.logLikelihood() > here.logLikelihood() + CONVERGED / 10)) {
        if (inPrior && (decrement < CONVERGED_AT_ROUNDING || isLevel(landscape, slope))) {
          return settled(landscape, path, slope);
        }
        return new Climb(
            decrement < CONVERGED_AT_ROUNDING && !vanished
                ? Outcome.CONVERGED
                : !inPrior && landscape.longestLogarithm(newton) > StepSearch.LONGEST_LOG_STEP
                    ? Outcome.RAN_AWAY
                    : Outcome.STALLED,
            path,
            slope);
      }
      here = next;
    }
  }

  /**
   * Whether no coordinate is pulled on. At a fold of the model the Fisher matrix is singular and
   * promises a gain that is not there, although the score vanishes.
   */
  private static boolean isLevel(Landscape landscape, Landscape.Slope slope) {
    double[][] matrix = landscape.damped(slope.information(), 1);
    return BoxQuadratic.decrement(matrix, slope.score(), landscape.step(slope, matrix))
        < CONVERGED_AT_ROUNDING;
  }

  /**
   * Ends a climb. An amplitude that is fading to its lower bound never gets there, so it is put
   * there.
   */
  private static Climb settled(Landscape landscape, List<Iteration> path, Landscape.Slope slope) {
    double[] x = slope.x();
    double[] target = landscape.movedLinearly(x, landscape.linearStep(slope), 1);
    double[] end =
        Vectors.of(
            x.length,
            a ->
                landscape.logarithmic(a) && target[a] == landscape.box().lower()[a]
                    ? target[a]
                    : x[a]);
    Iteration last = path.get(path.size() - 1);
    if (!Arrays.equals(end, x) && landscape.logLikelihood(end) > last.logLikelihood() - 1e-6) {
      path.set(
          path.size() - 1,
          new Iteration(end, last.logLikelihood(), last.stepFraction(), last.remaining()));
      return new Climb(Outcome.CONVERGED, path, landscape.slope(end));
    }
    return new Climb(Outcome.CONVERGED, path, slope);
  }
}
