package org.relicmc.data.autopower;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.relicmc.data.BinnedModel;
import org.relicmc.data.Estimator;
import org.relicmc.data.Instrument;
import org.relicmc.data.Observation;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.Segments;
import org.relicmc.data.SnrWeights;
import org.relicmc.detector.Channel;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The power of a detector's own channels (Wang and Zhang, section 4): n = 2 δf T real amplitudes a
 * segment, each of zero mean and variance S_n + R S_h. The mean power of a segment across which the
 * noise changes scatters as if it had only n ⟨S_n⟩²/⟨S_n²⟩.
 */
public final class AutoPower implements Estimator {
  private final Segments segments;
  private final List<String> channels;
  private final List<double[]> counts = new ArrayList<>();
  private final List<BinnedModel> models = new ArrayList<>();

  public AutoPower(
      Signal signal,
      Instrument instrument,
      List<String> channels,
      Segments segments,
      double durationSeconds) {
    this.segments = segments;
    this.channels = channels;
    for (String name : channels) {
      Channel channel = instrument.detector().channel(name, segments.grid().hz());
      BinnedModel model =
          BinnedModel.ofChannel(signal, segments, channel, instrument.noisePlaces());
      double[] noise = model.noise();
      double[] squares = segments.grid().mean(Vectors.map(channel.noise(), level -> level * level));
      models.add(model);
      counts.add(
          Vectors.of(
              noise.length,
              i ->
                  2
                      * segments.widthsHz()[i]
                      * durationSeconds
                      * (noise[i] * noise[i] / squares[i])));
    }
  }

  /** The data with this mean power, in 1/Hz, in each channel. */
  Observation observe(List<double[]> powers) {
    Table table = segments.table();
    List<GaussianData> data = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      double[] power = powers.get(c);
      double[] noise = models.get(c).noise();
      data.add(
          new GaussianData(
              counts.get(c),
              new double[noise.length],
              Vectors.of(noise.length, i -> power[i] / noise[i])));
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
                        .term(
                            data.get(c),
                            Vectors.filled(segments.size(), 2),
                            Vectors.map(models.get(c).noise(), Math::sqrt))),
        (sky, values) ->
            Optional.of(
                PointEstimates.combined(
                    byChannel(c -> excess(models.get(c).under(sky), data.get(c), values)))),
        Observation.ClosedForms.NONE);
  }

  private <T> List<T> byChannel(IntFunction<T> each) {
    return IntStream.range(0, channels.size()).mapToObj(each).toList();
  }

  /** One channel's power less its noise, as Ω. */
  private PointEstimates excess(BinnedModel model, GaussianData data, double[] values) {
    double[] power = data.scatter();
    double[] count = data.count();
    int n = power.length;
    double[] noise = model.under(model.nodes().signal().none()).variance(values);
    double[] perOmega = model.response();
    return new PointEstimates(
        hz(),
        Vectors.of(n, i -> (power[i] - noise[i]) / perOmega[i]),
        // P²/(n + 2) has the expectation of (true power)²/n.
        Vectors.of(n, i -> 2 * Math.pow(power[i] / perOmega[i], 2) / (count[i] + 2)),
        information(model, count, values));
  }

  /** The inverse variance of one channel's estimate of Ω in each segment. */
  private static double[] information(BinnedModel model, double[] count, double[] values) {
    double[] variance = model.variance(values);
    return Vectors.of(
        count.length, i -> count[i] / 2 * Math.pow(model.response()[i] / variance[i], 2));
  }

  @Override
  public Observation noiseFree(double[] truth) {
    return withScatter(truth, count -> 1);
  }

  @Override
  public Observation simulate(double[] truth, UniformRandomProvider random) {
    return withScatter(
        truth,
        count -> AhrensDieterMarsagliaTsangGammaSampler.of(random, count / 2, 2 / count).sample());
  }

  private Observation withScatter(double[] truth, DoubleUnaryOperator ratio) {
    List<double[]> powers = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      double[] noise = models.get(c).noise();
      double[] variance = models.get(c).variance(truth);
      double[] count = counts.get(c);
      powers.add(
          Vectors.of(noise.length, i -> noise[i] * variance[i] * ratio.applyAsDouble(count[i])));
    }
    return observe(powers);
  }

  @Override
  public List<String> ownChannels() {
    return channels;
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
    return byChannel(
            c ->
                models
                    .get(c)
                    .snrWeights(information(models.get(c).under(sky), counts.get(c), values)))
        .stream()
        .reduce(SnrWeights::plus)
        .orElseThrow();
  }
}
