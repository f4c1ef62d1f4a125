package org.relicmc.data.pulsararray;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.data.NoiseLimited;
import org.relicmc.data.Observation;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SnrWeights;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianTerm;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/**
 * Equal pulsars with white noise. Their residuals have the covariance P δ_ab + Γ_ab S_r, so in the
 * eigenvectors of Γ each bin holds one independent complex amplitude for each pulsar, with the
 * power P + λ S_r. The data run through the modes of one bin, then the next.
 */
final class PulsarArray implements NoiseLimited {
  private static final double AMPLITUDES = 2;

  private final double[] hz;
  private final int modes;
  private final double whiteNoise;
  private final double[] eigenvalues;

  /** An array with bins at these frequencies, and the white noise P in s²/Hz. */
  PulsarArray(double[] hz, int pulsars, double whiteNoise) {
    this.hz = hz;
    this.modes = pulsars;
    this.whiteNoise = whiteNoise;
    this.eigenvalues = HellingsDowns.eigenvalues(pulsars);
  }

  private ModeModel moments(Model model) {
    int[] bin = IntStream.range(0, modes * hz.length).map(i -> i / modes).toArray();
    double[] residualPower = Vectors.map(hz, model.signal().cosmology()::residualPowerPerOmega);
    return new ModeModel(
        model.signal(),
        hz,
        bin,
        Vectors.of(bin.length, i -> eigenvalues[i % modes] * residualPower[bin[i]] / whiteNoise));
  }

  static String column(int mode) {
    return "mode_" + (mode + 1);
  }

  /** The data with these powers, in s²/Hz. */
  Observation observe(double[] power) {
    GaussianData data =
        new GaussianData(
            AMPLITUDES, new double[power.length], Vectors.map(power, p -> p / whiteNoise));
    return new Observation() {
      /** The modes of a bin share a frequency, so there is no axis along which to compress. */
      @Override
      public List<LikelihoodTerm> likelihood(Model model) {
        ModeModel moments = moments(model);
        return List.of(
            new GaussianTerm(
                new Residuals(moments, data, Vectors.select(hz, moments.bin()), false),
                null,
                Vectors.filled(data.size(), Math.sqrt(whiteNoise))));
      }

      @Override
      public Table table() {
        Table table = new Table().with("frequency", hz);
        IntStream.range(0, modes)
            .forEach(
                mode ->
                    table.with(
                        column(mode), Vectors.of(hz.length, bin -> power[bin * modes + mode])));
        return table;
      }

      @Override
      public Optional<PointEstimates> points(Model model, double[] values) {
        return Optional.of(excess(moments(model), data, values));
      }
    };
  }

  /** Each bin's power less the white noise, as Ω. */
  private PointEstimates excess(ModeModel model, GaussianData data, double[] values) {
    double[] variance = model.variance(values);
    double[] perOmega = model.perOmega();
    double[] weight = information(model, variance);
    double[] sum =
        model.summed(i -> perOmega[i] * (data.scatter()[i] - 1) / (variance[i] * variance[i]));
    // With two amplitudes, P²/2 has the expectation of (true power)².
    double[] spread =
        model.summed(
            i -> Math.pow(perOmega[i] * data.scatter()[i] / (variance[i] * variance[i]), 2) / 2);
    return new PointEstimates(
        hz(),
        Vectors.of(sum.length, k -> sum[k] / weight[k]),
        Vectors.of(sum.length, k -> spread[k] / (weight[k] * weight[k])),
        weight);
  }

  /** The inverse variance of each bin's Ω. */
  private static double[] information(ModeModel model, double[] variance) {
    return model.summed(i -> Math.pow(model.perOmega()[i] / variance[i], 2));
  }

  @Override
  public Observation noiseFree(Truth truth) {
    return observe(
        Vectors.map(
            moments(truth.model()).variance(truth.array()), variance -> variance * whiteNoise));
  }

  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    ContinuousSampler power = ZigguratSampler.Exponential.of(random, whiteNoise);
    return observe(
        Vectors.map(
            moments(truth.model()).variance(truth.array()), variance -> variance * power.sample()));
  }

  @Override
  public double[] hz() {
    return hz;
  }

  @Override
  public SnrWeights snrWeights(Model model, double[] values) {
    ModeModel moments = moments(model);
    return SnrWeights.of(hz, information(moments, moments.variance(values)));
  }

  @Override
  public List<String> autoPowerChannels() {
    return IntStream.range(0, modes).mapToObj(PulsarArray::column).toList();
  }

  @Override
  public boolean gathersSteadily() {
    return false;
  }
}
