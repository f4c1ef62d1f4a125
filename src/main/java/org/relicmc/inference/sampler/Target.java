package org.relicmc.inference.sampler;

import java.util.function.Supplier;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.ParameterSpace;

/**
 * A posterior: a prior times a likelihood.
 *
 * @param likelihood makes an evaluator for one thread
 */
public record Target(ParameterSpace space, Supplier<LogLikelihood> likelihood) {}
