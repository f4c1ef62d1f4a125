package org.relicmc.estimator;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.relicmc.detector.Channel;
import org.relicmc.inference.likelihood.Factor;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianSum;
import org.relicmc.signal.Signal;
import org.relicmc.support.Table;
import org.relicmc.support.Vectors;

/**
 * The power of a detector's own channels (Wang and Zhang, section 4): n = 2 δf T real amplitudes a
 * segment, each of zero mean and variance S_n + R S_h.
 */
public final class Single implements Estimator {
  private final Segments segments;
  private final List<String> channels;
  private final double count;
  private final List<SpectralModel> models = new ArrayList<>();
  private final List<double[]> noises = new ArrayList<>();

  public Single(
      Signal signal,
      Instrument instrument,
      List<String> channels,
      Segments segments,
      double durationSeconds) {
    this.segments = segments;
    this.channels = channels;
    this.count = 2 * segments.widthHz() * durationSeconds;
    double[] hz = segments.centresHz();
    double[] zeros = new double[hz.length];
    for (String name : channels) {
      Channel channel = instrument.detector().channel(name, hz);
      models.add(
          new SpectralModel(
              signal,
              hz,
              zeros,
              List.of(SpectralModel.Power.of(channel, signal, hz)),
              zeros,
              instrument.noiseIndex()));
      noises.add(channel.noise());
    }
  }

  /** The data with this mean power, in 1/Hz, in each channel. */
  public Observation observe(List<double[]> powers) {
    Table table = new Table().with("frequency", segments.centresHz());
    List<Factor> factors = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      double[] power = powers.get(c);
      double[] noise = noises.get(c);
      SpectralModel model = models.get(c);
      GaussianData data =
          new GaussianData(
              count, new double[noise.length], Vectors.of(noise.length, i -> power[i] / noise[i]));
      table.with(channels.get(c), power);
      factors.add(
          Factor.gaussian(
              model,
              data,
              new GaussianSum(model.logHz(), model, data),
              Vectors.map(noise, Math::sqrt)));
    }
    return new Observation(table, factors, 2);
  }

  @Override
  public Observation noiseFree(double[] truth) {
    return withScatter(truth, () -> 1);
  }

  @Override
  public Observation simulate(double[] truth, UniformRandomProvider random) {
    return withScatter(
        truth, AhrensDieterMarsagliaTsangGammaSampler.of(random, count / 2, 2 / count));
  }

  private Observation withScatter(double[] truth, ContinuousSampler ratio) {
    List<double[]> powers = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      double[] noise = noises.get(c);
      double[] variance = models.get(c).variance(truth);
      powers.add(Vectors.of(noise.length, i -> noise[i] * variance[i] * ratio.sample()));
    }
    return observe(powers);
  }

  @Override
  public Reach reach(double[] values) {
    double[] weight = new double[segments.size()];
    for (SpectralModel model : models) {
      double[] variance = model.variance(values);
      for (int i = 0; i < weight.length; i++) {
        weight[i] += count / 2 * Math.pow(model.powers().get(0).perOmega()[i] / variance[i], 2);
      }
    }
    return new Reach(segments.centresHz(), weight);
  }
}
