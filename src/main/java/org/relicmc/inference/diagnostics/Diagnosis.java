package org.relicmc.inference.diagnostics;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Workers;

/**
 * The convergence diagnostics of one quantity, after Vehtari et al. 2021. All are NaN for constant
 * or non-finite draws.
 *
 * @param rhat the larger of the rank-normalised split R-hats of the draws and of their distances
 *     from the median
 * @param essTail the smaller of the effective sizes of the 5% and 95% quantiles
 * @param tau the integrated autocorrelation time in stored steps
 */
public record Diagnosis(double rhat, double essBulk, double essTail, double essMean, double tau) {
  public static final double RHAT_LIMIT = 1.01;
  public static final double LENGTH_IN_TAUS = 50;

  public static List<Diagnosis> ofAll(List<Draws> quantities, Workers workers) {
    return workers.map(quantities.size(), i -> of(quantities.get(i)));
  }

  public static Diagnosis of(Draws given) {
    Draws draws = given.rescaled();
    if (draws.steps() < 4 || !draws.varies()) {
      return new Diagnosis(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    Draws halves = draws.split();
    RankedDraws ranked = RankedDraws.of(draws, halves);
    double rhat = ranked.bulk().rhat();
    double essBulk = EffectiveSize.of(ranked.bulk());
    // A discrete quantity may have one distance from its median, and no draw beyond a quantile.
    double folded = ranked.folded().rhat();
    double[] tails = {EffectiveSize.of(ranked.below()), EffectiveSize.of(ranked.above())};
    double essTail = Double.isFinite(Vectors.min(tails)) ? Vectors.min(tails) : essBulk;
    double essMean = EffectiveSize.of(StepMeans.of(halves));
    double tau = Autocorrelation.time(draws);
    return new Diagnosis(folded > rhat ? folded : rhat, essBulk, essTail, essMean, tau);
  }

  /** The smaller of the bulk and tail sizes; NaN when either is unknown. */
  public double ess() {
    return Math.min(essBulk, essTail);
  }

  /** What keeps these draws from counting as converged; empty when nothing does. */
  public List<String> shortfalls(double wantedEss, int steps) {
    List<String> found = new ArrayList<>();
    if (Double.isNaN(rhat + essBulk + essTail + tau)) {
      return List.of("too few distinct draws to judge");
    }
    if (rhat >= RHAT_LIMIT) {
      found.add("R-hat " + Numbers.fixed(rhat, 3) + " is not below " + RHAT_LIMIT);
    }
    if (essBulk < wantedEss) {
      found.add("bulk ESS " + (long) essBulk + " is below " + Numbers.exact(wantedEss));
    }
    if (essTail < wantedEss) {
      found.add("tail ESS " + (long) essTail + " is below " + Numbers.exact(wantedEss));
    }
    if (steps < LENGTH_IN_TAUS * tau) {
      found.add(
          "the length is " + Numbers.fixed(steps / tau, 1) + " autocorrelation times, not 50");
    }
    return found;
  }
}
