package org.relicmc.inference.sampler;

import java.util.function.Supplier;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.ParameterSpace;

/**
 * A posterior: a prior times a likelihood.
 *
 * @param likelihood makes an evaluator for one thread
 */
public record Target(ParameterSpace space, Supplier<LogLikelihood> likelihood) {
  /** A new evaluator of ln of the posterior density of the coordinates, for one thread. */
  public LogDensity density() {
    return new CountedPosterior(this).density();
  }
}
