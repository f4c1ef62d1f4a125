package org.relicmc.data.crossspectrum;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.data.ClosedForm;
import org.relicmc.data.NoiseLimited;
import org.relicmc.data.Observation;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectralModel;
import org.relicmc.inference.likelihood.CalibratedTerm;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/**
 * The segmented estimator as ground detectors publish it: C(f) ± σ(f) in units of Ω for an H0 in
 * km/s/Mpc. The calibration error is the standard deviation of a factor on the signal.
 */
public record CrossSpectrum(double[] hz, double[] sigma, double hubble, double calibrationError)
    implements NoiseLimited {
  private SpectralModel moments(Model model) {
    double conversion = Math.pow(model.signal().cosmology().hubbleKmPerSecondPerMpc() / hubble, 2);
    return SpectralModel.ofMeans(model.signal(), hz, Vectors.map(sigma, s -> conversion / s));
  }

  /** The data with this point estimate at each frequency. */
  public Observation observe(double[] estimate) {
    double[] standardised = Vectors.of(sigma.length, i -> estimate[i] / sigma[i]);
    GaussianData data = new GaussianData(1, standardised, new double[sigma.length]);
    return new Observation() {
      @Override
      public List<LikelihoodTerm> likelihood(Model model) {
        SpectralModel moments = moments(model);
        Residuals residuals = new Residuals(moments, data, hz, true);
        return List.of(new CalibratedTerm(moments.logHz(), residuals, calibrationError, sigma));
      }

      @Override
      public Table table() {
        return new Table().with("frequency", hz).with("c", estimate).with("sigma", sigma);
      }

      @Override
      public Optional<PointEstimates> points(Model model, double[] values) {
        return Optional.of(PointEstimates.ofMeans(moments(model), hz, data, values));
      }

      @Override
      public List<ClosedForm> closedForms(Model model, double[] values, int amplitude) {
        String note = "signed, with no prior and no calibration error";
        return List.of(ClosedForm.linear(moments(model), data, values, amplitude, note));
      }
    };
  }

  @Override
  public Observation noiseFree(Truth truth) {
    return drawn(truth, () -> 0);
  }

  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    return drawn(truth, ZigguratSampler.NormalizedGaussian.of(random));
  }

  private Observation drawn(Truth truth, ContinuousSampler normal) {
    double calibration = 1 + calibrationError * normal.sample();
    double[] mean = GaussianData.expected(moments(truth.model()), 1, truth.array()).mean();
    return observe(
        Vectors.of(sigma.length, i -> sigma[i] * (calibration * mean[i] + normal.sample())));
  }

  @Override
  public SnrWeights snrWeights(Model model, double[] values) {
    return SnrWeights.ofMeans(moments(model), i -> 1, values);
  }
}
