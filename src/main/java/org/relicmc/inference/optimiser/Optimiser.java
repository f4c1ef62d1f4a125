package org.relicmc.inference.optimiser;

import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/**
 * Newton's method with a line search, on whichever quadratic model it is given.
 *
 * @param tolerance the squared distance to the model's maximum, in σ, that counts as none
 */
public record Optimiser(double tolerance, int mostSteps) {
  /** The tolerance for a model with exact derivatives: a ten-thousandth of a σ, squared. */
  public static final double EXACT = 1e-8;

  /**
   * The tolerance where only values can judge, with their rounding: a hundredth of a σ, squared.
   */
  public static final double ROUGH = 1e-4;

  /** A smaller gain in the objective counts as none. */
  private static final double LEAST_GAIN = 1e-9;

  /** Why the optimiser stopped. */
  public enum Stop {
    CONVERGED,
    NO_GAIN,
    NOT_FINITE,
    ABANDONED,
    TOO_MANY_STEPS
  }

  /** Why the optimiser stopped, and where. */
  public record Result(Stop stop, Step last) {}

  /** Ascends from a start to a local maximum, unless a step ends at a point to be abandoned. */
  public Result maximise(Step start, QuadraticModel model, Predicate<double[]> abandon) {
    Step here = start;
    for (int steps = 0; ; steps++) {
      double decrement = model.centreOn(here);
      if (!Double.isFinite(here.value() + decrement)) {
        return new Result(Stop.NOT_FINITE, here);
      } else if (decrement < tolerance) {
        return new Result(Stop.CONVERGED, here);
      } else if (steps >= mostSteps) {
        return new Result(Stop.TOO_MANY_STEPS, here);
      }
      Step next = step(here, model, decrement);
      if (!(next.value() > here.value() + LEAST_GAIN)) {
        return new Result(Stop.NO_GAIN, here);
      } else if (abandon.test(next.end())) {
        return new Result(Stop.ABANDONED, next);
      }
      here = next;
    }
  }

  /** The Newton step if it gains what it promises; or else the best that is found, or none. */
  private static Step step(Step here, QuadraticModel model, double decrement) {
    QuadraticModel.Newton newton = model.newton();
    DoubleFunction<Step> along =
        fraction -> {
          double[] end = newton.region().moved(here.end(), newton.step(), fraction);
          return new Step(end, newton.region().at(end), fraction);
        };
    Step tried = along.apply(newton.firstFraction());
    if (Math.abs(2 * (tried.value() - here.value()) / decrement - 1) < 0.1) {
      return tried;
    }
    for (int cuts = 0; cuts < 12 && !(tried.value() > here.value()); cuts++) {
      tried = along.apply(tried.fraction() / (cuts < 2 ? 2 : 4));
    }
    // Where the model's curvature is wrong, a parabola corrects the length.
    double fraction = tried.fraction();
    double rise = newton.slope() * fraction;
    double better = rise * fraction / (2 * (here.value() + rise - tried.value()));
    if (better > 0 && better < 4 * fraction && Math.abs(better / fraction - 1) > 0.1) {
      tried = tried.orHigher(along.apply(better));
    }
    return model.improve(here.orHigher(tried));
  }
}
