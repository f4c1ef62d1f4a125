package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.inference.fisher.LikelihoodSurface.Derivatives;
import org.relicmc.inference.fisher.NewtonRaphson.Iteration;
import org.relicmc.inference.fisher.NewtonRaphson.Outcome;
import org.relicmc.inference.optimiser.Optimiser;
import org.relicmc.inference.optimiser.QuadraticModel;
import org.relicmc.inference.optimiser.Step;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The quadratic model of ln L that the score and the Fisher matrix give. That matrix learns nothing
 * from a failed step, so the model offers other steps, each of which mends one way in which it
 * fails.
 */
final class FisherScoring implements QuadraticModel {

  /** Beyond this squared distance in σ, the model is not trusted to choose the direction. */
  private static final double FAR = 100;

  private static final double LONGEST_LOG_STEP = 40;

  /** A logarithm beyond this means a value outside 1e-100 to 1e100. */
  private static final double RUNAWAY = 230;

  /** The Fisher matrix stands for the Hessian until it has had this many chances. */
  private static final int SCORING_STEPS = 6;

  /** The tolerance of a brief climb, in σ², which is also its error in twice ln L. */
  private static final double BRIEF = 1e-5;

  /** A brief climb also ends once three steps together gain less than this. */
  private static final double BRIEF_GAIN = 2e-4;

  private final LikelihoodSurface surface;
  private final boolean inPrior;
  private final RidgeStep byFisher = new RidgeStep();
  private final RidgeStep byHessian = new RidgeStep();
  private final List<Iteration> path = new ArrayList<>();
  private final Derivatives first;

  private Step here;
  private Derivatives local;
  private double decrement;

  /** A model at a start, on a surface whose box is the prior's or is endless. */
  FisherScoring(LikelihoodSurface surface, boolean inPrior, double[] start) {
    this.surface = surface;
    this.inPrior = inPrior;
    this.here = Step.to(surface, start);
    this.first = surface.derivatives(start);
    this.local = first;
  }

  /** Runs the optimiser from the start, and says what its end means. */
  Outcome maximise(int mostSteps) {
    Optimiser.Stop stop =
        new Optimiser(Optimiser.EXACT, mostSteps).maximise(here, this, x -> false).stop();
    if (stop == Optimiser.Stop.NOT_FINITE) {
      return Outcome.RAN_AWAY;
    } else if (stop == Optimiser.Stop.TOO_MANY_STEPS) {
      return Outcome.TOO_MANY_ITERATIONS;
    } else if (inPrior) {
      // At a fold of the model the score vanishes, yet the singular matrix promises a gain.
      return decrement < Optimiser.ROUGH
              || surface.decrement(local, surface.damped(local.information(), 1)) < Optimiser.ROUGH
          ? settle()
          : Outcome.STALLED;
    }
    // A rank that falls on the way means that the signal has vanished, not that a peak is here.
    int rank = new FisherMatrix(local.information()).rank();
    if (decrement < Optimiser.ROUGH
        && rank > 0
        && rank >= new FisherMatrix(first.information()).rank()) {
      return Outcome.CONVERGED;
    }
    return stop == Optimiser.Stop.CONVERGED
            || surface.longestLogarithm(newton().step()) > LONGEST_LOG_STEP
        ? Outcome.RAN_AWAY
        : Outcome.STALLED;
  }

  /**
   * Runs the optimiser within the prior until only the last digits of the height could change.
   *
   * @param rough whether the surface has kinks. Steps fail at each, where the model's other steps
   *     would cost much and gain nothing
   */
  void maximiseBriefly(int mostSteps, boolean rough) {
    QuadraticModel brief =
        new QuadraticModel() {
          @Override
          public double centreOn(Step step) {
            double promised = FisherScoring.this.centreOn(step);
            return path.size() > 3
                    && step.value() - path.get(path.size() - 4).logLikelihood() < BRIEF_GAIN
                ? 0
                : promised;
          }

          @Override
          public Newton newton() {
            return FisherScoring.this.newton();
          }

          @Override
          public Step improve(Step found) {
            return rough ? found : FisherScoring.this.improve(found);
          }
        };
    if (new Optimiser(BRIEF, mostSteps).maximise(here, brief, x -> false).stop()
        != Optimiser.Stop.NOT_FINITE) {
      settle();
    }
  }

  /** Puts on its lower bound any amplitude that is fading towards it, and would never arrive. */
  private Outcome settle() {
    double[] x = local.x();
    double[] target = surface.movedLinearly(x, surface.linearStep(local), 1);
    double[] end =
        Vectors.of(
            x.length,
            a ->
                surface.logarithmic(a) && target[a] == surface.box().lower()[a] ? target[a] : x[a]);
    if (!Arrays.equals(end, x) && surface.at(end) > here.value() - 1e-6) {
      path.set(
          path.size() - 1, new Iteration(end, here.value(), here.fraction(), Math.sqrt(decrement)));
      local = surface.derivatives(end);
    }
    return Outcome.CONVERGED;
  }

  /** Each point on which the model was centred, from the start on. */
  List<Iteration> path() {
    return path;
  }

  /** The score and the Fisher matrix at the end of the path. */
  Derivatives end() {
    return local;
  }

  @Override
  public double centreOn(Step step) {
    here = step;
    local = path.isEmpty() ? first : surface.derivatives(step.end());
    decrement = surface.decrement(local, local.information());
    if (inPrior) {
      // In its logarithm a faint amplitude looks settled, however much it could gain.
      decrement =
          Math.max(
              decrement,
              BoxQuadratic.decrement(
                  local.information(), local.score(), surface.linearStep(local)));
    }
    path.add(new Iteration(step.end(), step.value(), step.fraction(), Math.sqrt(decrement)));
    return !inPrior && surface.longestLogarithm(step.end()) > RUNAWAY ? Double.NaN : decrement;
  }

  /** From far away a full step lands in a corner of the box, where a signal can vanish for good. */
  private LikelihoodSurface trusted() {
    return inPrior && decrement > FAR ? surface.near(local) : surface;
  }

  @Override
  public Newton newton() {
    double[] step = trusted().step(local, local.information());
    return new Newton(
        trusted(),
        step,
        ArrayMath.dot(local.score(), step),
        Math.min(1, LONGEST_LOG_STEP / surface.longestLogarithm(step)));
  }

  @Override
  public Step improve(Step found) {
    LikelihoodSurface region = trusted();
    Step best = found;
    if (surface.longestLogarithm(newton().step()) > 0.1) {
      best = best.orHigher(linearStep(region));
    }
    if (decrement > FAR) {
      best = best.orHigher(steepestAscent(region));
    }
    if (path.size() > SCORING_STEPS && decrement < FAR) {
      best = best.orHigher(byHessian.from(region, local, Hessian.at(region, local), here));
    }
    // A hair off the crest of a thin, curved ridge, the Hessian is far stiffer than the ridge is.
    if (best.value() - here.value() < decrement / 8) {
      best = best.orHigher(byFisher.from(region, local, local.information(), here));
    }
    return best;
  }

  /**
   * The Newton step in the values, not their logarithms. Only so can an amplitude reach 0, or leave
   * it.
   */
  private Step linearStep(LikelihoodSurface region) {
    double[] step = region.linearStep(local);
    Step tried = here;
    for (double fraction = 1; fraction > 0.01 && !(tried.value() > here.value()); fraction /= 4) {
      tried = Step.to(region, region.movedLinearly(local.x(), step, fraction));
    }
    return tried;
  }

  /**
   * The best step up the scaled gradient, among lengths that differ by factors of two. Far from the
   * data, Newton steps in a logarithm have quite the wrong length, and drift along any degeneracy.
   */
  private Step steepestAscent(LikelihoodSurface region) {
    double[][] information = local.information();
    double[] direction =
        Vectors.of(
            information.length,
            a -> information[a][a] > 1e-280 ? local.score()[a] / information[a][a] : 0);
    double quadratic =
        ArrayMath.dot(direction, local.score())
            / ArrayMath.dot(direction, Matrices.times(information, direction));
    Step best = here;
    double length = Math.min(16 * quadratic, LONGEST_LOG_STEP / region.longestLogarithm(direction));
    for (int halvings = 0; halvings < 100; halvings++, length /= 2) {
      Step tried = Step.to(region, region.moved(local.x(), direction, length));
      if (tried.value() > best.value()) {
        best = tried;
      } else if (best.value() > here.value()) {
        break;
      }
    }
    return best;
  }
}
