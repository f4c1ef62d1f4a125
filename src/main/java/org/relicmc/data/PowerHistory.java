package org.relicmc.data;

/**
 * One channel's power against time, in units of the model's mean over the observation. It is summed
 * over frequency with the weights that best show the signal.
 *
 * @param edgesSeconds where each span of time starts, and where the last ends
 * @param sigma the scatter of the measured power about the model's
 * @param steady the model's power with only its noise and its isotropic components
 */
public record PowerHistory(
    String channel,
    double[] edgesSeconds,
    double[] measured,
    double[] sigma,
    double[] model,
    double steady) {}
