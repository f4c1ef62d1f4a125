package org.relicmc.analysis.posterior;

import java.util.List;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Derived;

/**
 * The point of highest likelihood that the prior allows. No prior's density counts.
 *
 * @param parameters the free ones
 * @param derived the derived quantities there
 * @param logLikelihood ln of the density of the data in their own units
 */
public record BestFit(Values parameters, Values derived, double logLikelihood) {
  private static final int BLOCK_ROWS = 16_384;

  /** The better of a run's fit and its sample of highest likelihood, by the direct ln L. */
  public static BestFit of(Posterior posterior) {
    ParameterSpace space = posterior.experiment().space();
    double[] sampled = space.values(posterior.result().chains().point(likeliestRow(posterior)));
    LogLikelihood likelihood = LikelihoodTerm.product(posterior.observed().terms());
    double[] best =
        likelihood.at(sampled) > likelihood.at(posterior.bestFit()) ? sampled : posterior.bestFit();
    List<Derived> derived = posterior.result().derived().varying();
    return new BestFit(
        Values.of(
            space.names(),
            Vectors.of(space.names().size(), a -> best[space.free().get(a).index()])),
        Values.of(
            derived.stream().map(Derived::name).toList(),
            Vectors.of(derived.size(), k -> derived.get(k).function().get().applyAsDouble(best))),
        likelihood.at(best) + posterior.evidence().normalisation());
  }

  private static int likeliestRow(Posterior posterior) {
    int rows = posterior.result().chains().rows();
    int likeliest = 0;
    double highest = Double.NEGATIVE_INFINITY;
    for (int from = 0; from < rows; from += BLOCK_ROWS) {
      double[] block = posterior.logLikelihood(from, Math.min(rows, from + BLOCK_ROWS));
      int row = Vectors.indexOfMax(block);
      if (block[row] > highest) {
        highest = block[row];
        likeliest = from + row;
      }
    }
    return likeliest;
  }
}
