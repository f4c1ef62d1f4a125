package org.relicmc.data.crossspectrum;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.data.Estimator;
import org.relicmc.data.Observation;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectralModel;
import org.relicmc.inference.likelihood.CalibratedTerm;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/** The segmented estimator as ground detectors publish it: C(f) ± σ(f) in units of Ω. */
public final class CrossSpectrum implements Estimator {
  private final double[] sigma;
  private final double calibrationError;
  private final SpectralModel model;

  /**
   * Sets up the estimator.
   *
   * @param hubble the H0 in whose units C and σ are given
   */
  public CrossSpectrum(
      Signal signal, double[] hz, double[] sigma, double hubble, double calibrationError) {
    this.sigma = sigma;
    this.calibrationError = calibrationError;
    double conversion = Math.pow(signal.cosmology().hubbleKmPerSecondPerMpc() / hubble, 2);
    this.model =
        new SpectralModel(
            signal,
            hz,
            Vectors.map(sigma, s -> conversion / s),
            List.of(),
            new double[hz.length],
            new int[0]);
  }

  /** The data with this point estimate at each frequency. */
  public Observation observe(double[] estimate) {
    GaussianData data =
        new GaussianData(
            1, Vectors.of(sigma.length, i -> estimate[i] / sigma[i]), new double[sigma.length]);
    return new Observation(
        new Table().with("frequency", model.hz()).with("c", estimate).with("sigma", sigma),
        sky ->
            List.of(
                new CalibratedTerm(
                    model.logHz(),
                    new Residuals(model.under(sky), data, model.hz(), true),
                    calibrationError,
                    sigma)),
        (sky, values) -> Optional.of(PointEstimates.ofMeans(model.under(sky), hz(), data, values)),
        (values, amplitude) ->
            List.of(
                Observation.linear(
                    model,
                    data,
                    values,
                    amplitude,
                    "signed, with no prior and no calibration error")));
  }

  @Override
  public Observation noiseFree(double[] truth) {
    return drawn(truth, () -> 0);
  }

  @Override
  public Observation simulate(double[] truth, UniformRandomProvider random) {
    return drawn(truth, ZigguratSampler.NormalizedGaussian.of(random));
  }

  private Observation drawn(double[] truth, ContinuousSampler normal) {
    double calibration = 1 + calibrationError * normal.sample();
    double[] mean = GaussianData.expected(model, 1, truth).mean();
    return observe(
        Vectors.of(sigma.length, i -> sigma[i] * (calibration * mean[i] + normal.sample())));
  }

  @Override
  public double[] hz() {
    return model.hz();
  }

  @Override
  public SnrWeights snrWeights(Signal sky, double[] values) {
    return SnrWeights.ofMeans(model.under(sky), i -> 1, values);
  }
}
