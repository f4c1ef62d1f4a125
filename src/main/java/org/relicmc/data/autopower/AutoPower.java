package org.relicmc.data.autopower;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.relicmc.data.Estimator;
import org.relicmc.data.Instrument;
import org.relicmc.data.Observation;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.Segments;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectralModel;
import org.relicmc.detector.Channel;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The power of a detector's own channels (Wang and Zhang, section 4): n = 2 δf T real amplitudes a
 * segment, each of zero mean and variance S_n + R S_h.
 */
public final class AutoPower implements Estimator {
  private final Segments segments;
  private final List<String> channels;
  private final double count;
  private final List<SpectralModel> models = new ArrayList<>();
  private final List<double[]> noises = new ArrayList<>();

  public AutoPower(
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
              instrument.noisePlaces()));
      noises.add(channel.noise());
    }
  }

  /** The data with this mean power, in 1/Hz, in each channel. */
  Observation observe(List<double[]> powers) {
    Table table = new Table().with("frequency", hz());
    List<GaussianData> data = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      double[] power = powers.get(c);
      double[] noise = noises.get(c);
      data.add(
          new GaussianData(
              count, new double[noise.length], Vectors.of(noise.length, i -> power[i] / noise[i])));
      table.with(channels.get(c), power);
    }
    return new Observation(
        table,
        sky ->
            byChannel(
                c ->
                    models
                        .get(c)
                        .under(sky)
                        .term(data.get(c), 2, Vectors.map(noises.get(c), Math::sqrt))),
        (sky, values) ->
            Optional.of(
                PointEstimates.combined(
                    byChannel(
                        c -> excess(models.get(c).under(sky), data.get(c).scatter(), values)))),
        Observation.ClosedForms.NONE);
  }

  private <T> List<T> byChannel(IntFunction<T> each) {
    return IntStream.range(0, channels.size()).mapToObj(each).toList();
  }

  /** One channel's power less its noise, as Ω. */
  private PointEstimates excess(SpectralModel model, double[] power, double[] values) {
    int n = power.length;
    double[] variance = model.variance(values);
    double[] noise = model.under(model.signal().none()).variance(values);
    double[] perOmega = model.powers().get(0).perOmega();
    return new PointEstimates(
        hz(),
        Vectors.of(n, i -> (power[i] - noise[i]) / perOmega[i]),
        // P²/(n + 2) has the expectation of (true power)²/n.
        Vectors.of(n, i -> 2 * Math.pow(power[i] / perOmega[i], 2) / (count + 2)),
        Vectors.of(n, i -> count / 2 * Math.pow(perOmega[i] / variance[i], 2)));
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
  public boolean measuresOwnPower() {
    return true;
  }

  @Override
  public double[] hz() {
    return segments.centresHz();
  }

  @Override
  public SnrWeights snrWeights(Signal sky, double[] values) {
    double[] weight = new double[segments.size()];
    for (SpectralModel model : models) {
      double[] variance = model.under(sky).variance(values);
      for (int i = 0; i < weight.length; i++) {
        weight[i] += count / 2 * Math.pow(model.powers().get(0).perOmega()[i] / variance[i], 2);
      }
    }
    return new SnrWeights(segments.centresHz(), weight);
  }
}
