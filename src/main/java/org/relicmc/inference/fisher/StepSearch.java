package org.relicmc.inference.fisher;

import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * Finds a step that raises the likelihood. The Newton step is taken when it gains what its
 * quadratic model promises. Otherwise several kinds of step compete, each of which mends one way in
 * which that model fails.
 */
final class StepSearch {
  static final double LONGEST_LOG_STEP = 40;

  /**
   * Beyond this squared distance in σ, the quadratic model is not trusted to choose the direction.
   */
  private static final double FAR = 100;

  /** The Fisher matrix stands for the Hessian until it has had this many chances. */
  private static final int SCORING_STEPS = 6;

  private final Landscape whole;
  private final boolean bounded;
  private final RidgeStep byFisher = new RidgeStep();
  private final RidgeStep byHessian = new RidgeStep();

  /** Where the present step may end. */
  private Landscape landscape;

  private int taken;

  /**
   * Where a step ends.
   *
   * @param fraction its share of the Newton step; NaN for another kind of step
   */
  record Step(double[] end, double logLikelihood, double fraction) {
    static Step to(Landscape landscape, double[] end, double fraction) {
      return new Step(end, landscape.logLikelihood(end), fraction);
    }

    Step orHigher(Step other) {
      return other.logLikelihood > logLikelihood ? other : this;
    }
  }

  StepSearch(Landscape landscape, boolean bounded) {
    this.whole = landscape;
    this.bounded = bounded;
    this.landscape = landscape;
  }

  /** The best step that is found; it stays in place if none gains. */
  Step next(Landscape.Slope slope, double logLikelihood, double decrement) {
    taken++;
    // From far away a full step lands in a corner of the box, where a signal can vanish for good.
    landscape = bounded && decrement > FAR ? whole.near(slope) : whole;
    double[] newton = landscape.step(slope, slope.information());
    Step stay = new Step(slope.x(), logLikelihood, Double.NaN);
    Step full =
        along(
            slope.x(), newton, Math.min(1, LONGEST_LOG_STEP / landscape.longestLogarithm(newton)));
    if (Math.abs(2 * (full.logLikelihood() - logLikelihood) / decrement - 1) < 0.1) {
      return full;
    }
    Step best = stay.orHigher(lineSearch(slope, newton, logLikelihood, full));
    if (landscape.longestLogarithm(newton) > 0.1) {
      best = best.orHigher(inOwnUnits(slope, logLikelihood));
    }
    if (decrement > FAR) {
      best = best.orHigher(steepestAscent(slope, stay));
    }
    if (taken > SCORING_STEPS && decrement < FAR) {
      best = best.orHigher(byHessian.from(landscape, slope, Hessian.at(landscape, slope), stay));
    }
    // A hair off the crest of a thin, curved ridge, the Hessian is far stiffer than the ridge is.
    if (best.logLikelihood() - logLikelihood < decrement / 8) {
      best = best.orHigher(byFisher.from(landscape, slope, slope.information(), stay));
    }
    return best;
  }

  private Step at(double[] end, double fraction) {
    return Step.to(landscape, end, fraction);
  }

  private Step along(double[] x, double[] step, double fraction) {
    return at(landscape.moved(x, step, fraction), fraction);
  }

  /** A share of the Newton step that gains, if any does. */
  private Step lineSearch(Landscape.Slope slope, double[] step, double logLikelihood, Step full) {
    Step tried = full;
    for (int cuts = 0; cuts < 12 && !(tried.logLikelihood() > logLikelihood); cuts++) {
      tried = along(slope.x(), step, tried.fraction() / (cuts < 2 ? 2 : 4));
    }
    // With little information the Fisher matrix is a poor Hessian; a parabola corrects the length.
    double fraction = tried.fraction();
    double rise = ArrayMath.dot(slope.score(), step) * fraction;
    double better = rise * fraction / (2 * (logLikelihood + rise - tried.logLikelihood()));
    return better > 0 && better < 4 * fraction && Math.abs(better / fraction - 1) > 0.1
        ? tried.orHigher(along(slope.x(), step, better))
        : tried;
  }

  /** A faint amplitude is linear in the data, and only so can it reach 0, or leave it. */
  private Step inOwnUnits(Landscape.Slope slope, double logLikelihood) {
    double[] step = landscape.linearStep(slope);
    Step tried = at(landscape.movedLinearly(slope.x(), step, 1), Double.NaN);
    for (double share = 0.25;
        share > 0.01 && !(tried.logLikelihood() > logLikelihood);
        share /= 4) {
      tried = at(landscape.movedLinearly(slope.x(), step, share), Double.NaN);
    }
    return tried;
  }

  /**
   * The best step up the scaled gradient, among lengths that differ by factors of two. Far from the
   * data, Newton steps in a logarithm have quite the wrong length, and drift along any degeneracy.
   */
  private Step steepestAscent(Landscape.Slope slope, Step stay) {
    double[][] information = slope.information();
    double[] direction =
        Vectors.of(
            information.length,
            a -> information[a][a] > 1e-280 ? slope.score()[a] / information[a][a] : 0);
    double quadratic =
        ArrayMath.dot(direction, slope.score())
            / ArrayMath.dot(direction, Matrices.times(information, direction));
    Step best = stay;
    double length =
        Math.min(16 * quadratic, LONGEST_LOG_STEP / landscape.longestLogarithm(direction));
    for (int halvings = 0; halvings < 100; halvings++, length /= 2) {
      Step tried = at(landscape.moved(slope.x(), direction, length), Double.NaN);
      if (tried.logLikelihood() > best.logLikelihood()) {
        best = tried;
      } else if (best.logLikelihood() > stay.logLikelihood()) {
        break;
      }
    }
    return best;
  }
}
