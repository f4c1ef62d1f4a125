package org.relicmc.data.autopower;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.relicmc.data.BinnedModel;
import org.relicmc.data.NoiseLimited;
import org.relicmc.data.Observation;
import org.relicmc.data.PerInstrument;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.Segments;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.Survey;
import org.relicmc.detector.Channel;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/**
 * The power of a detector's own channels (Wang and Zhang, section 4): n = 2 δf T real amplitudes a
 * segment, each of zero mean and variance S_n + R S_h. The mean power of a segment across which the
 * noise changes scatters as if it had only n ⟨S_n⟩²/⟨S_n²⟩.
 */
public final class AutoPower implements NoiseLimited {
  private final Segments segments;
  private final List<String> channels;
  private final PerInstrument<List<Moments>> moments;

  /** One channel's model, and its effective number of amplitudes in each segment. */
  private record Moments(BinnedModel model, double[] count) {}

  /** The design for some channels of a survey in segments. */
  public AutoPower(Survey survey, List<String> channels) {
    this.segments = survey.segments().orElseThrow();
    this.channels = channels;
    this.moments =
        new PerInstrument<>(
            survey.instrument(),
            (signal, instrument) ->
                byChannel(
                    c -> {
                      Channel channel =
                          instrument.detector().channel(channels.get(c), segments.grid().hz());
                      BinnedModel model =
                          BinnedModel.ofChannel(signal, segments, instrument, channel);
                      double[] noise = model.noise();
                      double[] squares =
                          segments
                              .grid()
                              .mean(Vectors.map(channel.noise(), level -> level * level));
                      return new Moments(
                          model,
                          Vectors.of(
                              noise.length,
                              i ->
                                  2
                                      * segments.widthsHz()[i]
                                      * survey.durationSeconds()
                                      * (noise[i] * noise[i] / squares[i])));
                    }));
  }

  private BinnedModel binned(Model model, int channel) {
    return moments.of(model).get(channel).model().under(model.signal());
  }

  private double[] count(Model model, int channel) {
    return moments.of(model).get(channel).count();
  }

  /** The data with this mean power, in 1/Hz, in each channel. */
  Observation observe(List<double[]> powers) {
    return new Observation() {
      private GaussianData data(Model model, int channel) {
        double[] power = powers.get(channel);
        double[] noise = binned(model, channel).noise();
        return new GaussianData(
            count(model, channel),
            new double[noise.length],
            Vectors.of(noise.length, i -> power[i] / noise[i]));
      }

      @Override
      public List<LikelihoodTerm> likelihood(Model model) {
        return byChannel(
            c ->
                binned(model, c)
                    .term(
                        data(model, c),
                        Vectors.filled(segments.size(), 2),
                        Vectors.map(binned(model, c).noise(), Math::sqrt)));
      }

      @Override
      public Table table() {
        Table table = segments.table();
        IntStream.range(0, channels.size())
            .forEach(c -> table.with(channels.get(c), powers.get(c)));
        return table;
      }

      @Override
      public Optional<PointEstimates> points(Model model, double[] values) {
        return Optional.of(
            PointEstimates.combined(
                byChannel(c -> excess(binned(model, c), data(model, c), values))));
      }
    };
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
  public Observation noiseFree(Truth truth) {
    return withScatter(truth, count -> 1);
  }

  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    return withScatter(
        truth,
        count -> AhrensDieterMarsagliaTsangGammaSampler.of(random, count / 2, 2 / count).sample());
  }

  private Observation withScatter(Truth truth, DoubleUnaryOperator ratio) {
    return observe(
        byChannel(
            c -> {
              BinnedModel model = binned(truth.model(), c);
              double[] variance = model.variance(truth.array());
              double[] count = count(truth.model(), c);
              return Vectors.of(
                  count.length,
                  i -> model.noise()[i] * variance[i] * ratio.applyAsDouble(count[i]));
            }));
  }

  @Override
  public List<String> autoPowerChannels() {
    return channels;
  }

  @Override
  public double[] hz() {
    return segments.centresHz();
  }

  @Override
  public SnrWeights snrWeights(Model model, double[] values) {
    return byChannel(
            c ->
                binned(model, c).snrWeights(information(binned(model, c), count(model, c), values)))
        .stream()
        .reduce(SnrWeights::plus)
        .orElseThrow();
  }
}
