package org.relicmc.inference;

import java.util.List;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.numerics.Quantiles;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Suggestions;

/** Posterior samples with their diagnostics. An unknown name is an IllegalArgumentException. */
public final class Samples {
  private final ParameterSpace space;
  private final List<String> names;
  private final Chains chains;
  private final Evidence evidence;
  private final List<Mode> modes;

  /** Public only for relicmc's own packages. */
  public Samples(ParameterSpace space, Chains chains, Evidence evidence, List<Mode> modes) {
    this.space = space;
    this.modes = modes;
    this.names = space.names();
    this.chains = chains;
    this.evidence = evidence;
  }

  /** The parameters, in the order they were declared. */
  public List<String> names() {
    return names;
  }

  /**
   * Whether every check of convergence passed. If not, trust neither the samples nor the evidence.
   */
  public boolean converged() {
    return chains.converged();
  }

  /** Each check that failed, in words. */
  public List<String> shortfalls() {
    return List.copyOf(chains.shortfalls());
  }

  /**
   * The fraction of the posterior in each separate mode, the largest first. Exact copies of a mode,
   * in which parameters have traded places, are listed once, with the mass of one. A mode with
   * under 1% in all its copies is left out, if the rest hold 90%.
   */
  public double[] modeMasses() {
    return modes.stream().mapToDouble(Mode::mass).toArray();
  }

  /** A parameter's value at the most probable sample of each of those modes. */
  public double[] modePlaces(String name) {
    int a = index(name);
    return modes.stream().mapToDouble(mode -> mode.values(space)[a]).toArray();
  }

  /** The number of exact copies of each mode of {@link #modeMasses}, itself included. */
  public int[] modeCopies() {
    return modes.stream().mapToInt(Mode::copies).toArray();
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

  /** The value below which a fraction, from 0 to 1, of the samples lies. */
  public double quantile(String name, double fraction) {
    if (!(fraction >= 0 && fraction <= 1)) {
      throw new IllegalArgumentException("the share must be between 0 and 1, not " + fraction);
    }
    return Quantiles.of(column(name), fraction)[0];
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

  /** The Monte Carlo error of {@link #logEvidence}, with the scatter between the ensembles. */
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
