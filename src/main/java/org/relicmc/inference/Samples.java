package org.relicmc.inference;

import java.util.List;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Suggestions;

/** Posterior samples with their diagnostics. An unknown name is an IllegalArgumentException. */
public final class Samples {
  private final List<String> names;
  private final Chains chains;
  private final Evidence evidence;

  Samples(List<String> names, Chains chains, Evidence evidence) {
    this.names = names;
    this.chains = chains;
    this.evidence = evidence;
  }

  /** The parameters, in the order they were declared. */
  public List<String> names() {
    return names;
  }

  /** Whether every parameter reached the ESS, R-hat below 1.01 and 50 autocorrelation times. */
  public boolean converged() {
    return chains.converged();
  }

  /** A copy of one parameter's samples, ordered by ensemble, then step, then walker. */
  public double[] values(String name) {
    return column(name).clone();
  }

  public double mean(String name) {
    return Vectors.mean(column(name));
  }

  /** The standard deviation. */
  public double sd(String name) {
    return Math.sqrt(Vectors.variance(column(name)));
  }

  /** The value below which a share, from 0 to 1, of the samples lies. */
  public double quantile(String name, double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException("the share must be between 0 and 1, not " + share);
    }
    return Ranking.of(column(name)).quantile(share);
  }

  /** The rank-normalised split R-hat across the ensembles. */
  public double rhat(String name) {
    return chains.diagnoses().get(index(name)).rhat();
  }

  /** The smaller of the bulk and tail effective sample sizes. */
  public double ess(String name) {
    return chains.diagnoses().get(index(name)).ess();
  }

  /** ln of the integral of the likelihood over the prior. */
  public double logEvidence() {
    return evidence.logValue();
  }

  /** The Monte Carlo error of {@link #logEvidence}. */
  public double logEvidenceError() {
    return evidence.error();
  }

  /** How often the function returned NaN or positive infinity. */
  public long failedCalls() {
    return chains.statistics().counts().failures();
  }

  private double[] column(String name) {
    return chains.quantities().get(index(name));
  }

  private int index(String name) {
    int index = names.indexOf(name);
    if (index < 0) {
      throw new IllegalArgumentException(
          "no parameter is named '" + name + "'" + Suggestions.offer(name, names));
    }
    return index;
  }
}
