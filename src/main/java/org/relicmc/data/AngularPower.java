package org.relicmc.data;

/**
 * A measured angular power spectrum beside a model's, with every power as C_ℓ in µK².
 *
 * @param measured with its noise
 * @param sigma the error of each measured power, under the model
 */
public record AngularPower(
    double[] multipoles,
    double[] measured,
    double[] sigma,
    double[] tensors,
    double[] lensing,
    double[] noise) {}
