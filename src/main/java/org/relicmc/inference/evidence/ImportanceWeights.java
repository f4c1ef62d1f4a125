package org.relicmc.inference.evidence;

import java.util.List;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.diagnostics.EffectiveSize;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Coverage;
import org.relicmc.inference.sampler.Target;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * ln of the posterior over the proposal, for one ensemble.
 *
 * @param inChain at evenly spaced steps of the ensemble
 * @param inProposal at new draws from its proposal; minus infinity outside the prior
 */
record ImportanceWeights(Draws inChain, double[] inProposal) {

  /** The weights of each ensemble, at about {@code draws} points in all. */
  static List<ImportanceWeights> of(
      Target target, Chains chains, int draws, Seed seed, Workers workers) {
    Chains.Rows rows = chains.thinnedTo(draws);
    Draws logPosterior = rows.logPosterior();
    int length = logPosterior.values().length / logPosterior.chains();
    return workers.map(
        logPosterior.chains(),
        e -> {
          Mixture.Generator proposal = chains.proposals().get(e).generator(seed.child(e).stream());
          double[] inChain =
              Vectors.of(
                  length,
                  i ->
                      logPosterior.values()[e * length + i]
                          - proposal.logDensity(rows.points()[e * length + i]));
          return new ImportanceWeights(
              new Draws(inChain, 1, logPosterior.walkers()),
              Coverage.logWeights(target, proposal, draws / logPosterior.chains()));
        });
  }

  /**
   * Bridge sampling (Meng and Wong 1996, Statistica Sinica 6, 831). The proposal was fitted before
   * any stored step. The error is that of Frühwirth-Schnatter 2004, Econometrics Journal 7, 143.
   */
  Evidence bridge() {
    double centre = Vectors.median(inChain.values());
    double[] posterior = Vectors.map(inChain.values(), l -> Math.exp(Math.min(300, l - centre)));
    double[] proposal = Vectors.map(inProposal, l -> Math.exp(Math.min(300, l - centre)));
    double estimate = 1;
    double[] upper = proposal;
    double[] lower = posterior;
    for (int i = 0; i < 100; i++) {
      double z = estimate;
      upper = Vectors.map(proposal, ratio -> ratio / (ratio + z));
      lower = Vectors.map(posterior, ratio -> 1 / (ratio + z));
      estimate = Vectors.mean(upper) / Vectors.mean(lower);
      if (Math.abs(estimate / z - 1) < 1e-7) {
        break;
      }
    }
    double upperError = Math.sqrt(Vectors.variance(upper) / upper.length) / Vectors.mean(upper);
    double lowerError = EffectiveSize.errorOfMean(inChain.with(lower)) / Vectors.mean(lower);
    return new Evidence(centre + Math.log(estimate), Math.hypot(upperError, lowerError));
  }
}
