package org.relicmc.data.pulsararray;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.data.Estimator;
import org.relicmc.data.Observation;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SnrWeights;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianTerm;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * Equal pulsars with white noise. Their residuals have the covariance P δ_ab + Γ_ab S_r, so in the
 * eigenvectors of Γ each bin holds one independent complex amplitude for each pulsar, with the
 * power P + λ S_r. The data run through the modes of one bin, then the next.
 */
final class PulsarArray implements Estimator {
  private static final double AMPLITUDES = 2;

  private final int modes;
  private final double whiteNoise;
  private final ModeModel model;

  /** With the white noise P in s²/Hz. */
  PulsarArray(Signal signal, double[] hz, int pulsars, double whiteNoise) {
    this.modes = pulsars;
    this.whiteNoise = whiteNoise;
    double[] eigenvalues = HellingsDowns.eigenvalues(pulsars);
    int[] bin = IntStream.range(0, pulsars * hz.length).map(i -> i / pulsars).toArray();
    this.model =
        new ModeModel(
            signal,
            hz,
            bin,
            Vectors.of(
                bin.length,
                i ->
                    eigenvalues[i % pulsars]
                        * signal.cosmology().residualPowerPerOmega(hz[bin[i]])
                        / whiteNoise));
  }

  static String column(int mode) {
    return "mode_" + (mode + 1);
  }

  /** The data with these powers, in s²/Hz. */
  Observation observe(double[] power) {
    Table table = new Table().with("frequency", hz());
    IntStream.range(0, modes)
        .forEach(
            mode ->
                table.with(
                    column(mode), Vectors.of(hz().length, bin -> power[bin * modes + mode])));
    GaussianData data =
        new GaussianData(
            AMPLITUDES, new double[power.length], Vectors.map(power, p -> p / whiteNoise));
    return new Observation(
        table,
        sky -> List.of(term(model.under(sky), data)),
        (sky, values) -> Optional.of(excess(data, model.under(sky).variance(values))),
        Observation.ClosedForms.NONE);
  }

  /** The modes of a bin share a frequency, so there is no axis along which to compress. */
  private LikelihoodTerm term(ModeModel sky, GaussianData data) {
    return new GaussianTerm(
        new Residuals(sky, data, Vectors.select(hz(), model.bin()), false),
        null,
        Vectors.filled(data.size(), Math.sqrt(whiteNoise)));
  }

  /** Each bin's power less the white noise, as Ω. */
  private PointEstimates excess(GaussianData data, double[] variance) {
    double[] perOmega = model.perOmega();
    double[] weight = information(variance);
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
  private double[] information(double[] variance) {
    return model.summed(i -> Math.pow(model.perOmega()[i] / variance[i], 2));
  }

  @Override
  public Observation noiseFree(double[] truth) {
    return observe(Vectors.map(model.variance(truth), variance -> variance * whiteNoise));
  }

  @Override
  public Observation simulate(double[] truth, UniformRandomProvider random) {
    ContinuousSampler power = ZigguratSampler.Exponential.of(random, whiteNoise);
    return observe(Vectors.map(model.variance(truth), variance -> variance * power.sample()));
  }

  @Override
  public double[] hz() {
    return model.hz();
  }

  @Override
  public SnrWeights snrWeights(Signal sky, double[] values) {
    return SnrWeights.of(hz(), information(model.under(sky).variance(values)));
  }

  @Override
  public boolean measuresOwnPower() {
    return true;
  }

  @Override
  public boolean gathersSteadily() {
    return false;
  }
}
