package org.relicmc.inference.sampler;

/**
 * How far sampling has come.
 *
 * @param ess an estimate of the smallest effective sample size so far; 0 before sampling proper
 */
public record Progress(String phase, double ess) {}
