package org.relicmc.inference.fisher;

import org.relicmc.inference.optimiser.Step;

/**
 * A damped step (Levenberg and Marquardt), and then corrections back to the crest. Any straight
 * step falls off a thin, curved ridge, so the gain is judged only after them.
 */
final class RidgeStep {
  private static final int MOST_CORRECTIONS = 6;

  /** How much more each correction is damped than the last. */
  private static final double STIFFENING = 10;

  /** The weight that holds a step back, in units of the coordinates' scales. */
  private double damping = 1;

  /** The first step that gains, with this matrix for the curvature; or else none. */
  Step from(
      LikelihoodSurface surface,
      LikelihoodSurface.Derivatives local,
      double[][] matrix,
      Step stay) {
    for (int attempt = 0; attempt < 8; attempt++) {
      double[] step = surface.step(local, surface.damped(matrix, damping));
      double promised = BoxQuadratic.decrement(matrix, local.score(), step) / 2;
      Step tried =
          corrected(
              surface,
              Step.to(surface, surface.moved(local.x(), step, 1)),
              stay.value() + 0.75 * promised);
      double gain = tried.value() - stay.value();
      damping =
          Math.max(
              1e-12, Math.min(1e12, damping * (gain > promised / 2 ? 0.2 : gain > 0 ? 1.5 : 10)));
      if (gain > 0) {
        return tried;
      }
    }
    return stay;
  }

  /**
   * Moves a step's end towards the crest, until ln L is high enough. A correction also moves along
   * the ridge, and so falls off it anew, unless each is held back more than the last.
   */
  private Step corrected(LikelihoodSurface surface, Step fallen, double enough) {
    Step best = fallen;
    double weight = Math.max(1, damping);
    for (int k = 0; k < MOST_CORRECTIONS && best.value() < enough; k++) {
      weight *= STIFFENING;
      LikelihoodSurface.Derivatives there = surface.derivatives(best.end());
      double[] correction = surface.step(there, surface.damped(there.information(), weight));
      best = best.orHigher(Step.to(surface, surface.moved(best.end(), correction, 1)));
    }
    return best;
  }
}
