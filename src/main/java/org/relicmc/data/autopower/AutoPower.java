package org.relicmc.data.autopower;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.relicmc.data.BinnedModel;
import org.relicmc.data.Measurement;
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
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The auto-power of a detector's channels (Wang and Zhang, section 4): n = 2 δf T real amplitudes a
 * segment, each of zero mean and variance S_n + R S_h. The mean power of a segment across which the
 * noise changes scatters as if it had only n ⟨S_n⟩²/⟨S_n²⟩.
 */
public final class AutoPower implements NoiseLimited {
  private final Segments segments;
  private final Survey survey;
  private final List<String> channels;
  private final PerInstrument<List<Moments>> moments;

  /** One channel's model, and its effective number of amplitudes in each segment. */
  private record Moments(BinnedModel model, double[] count) {
    /** The data with this mean power in 1/Hz. */
    GaussianData data(double[] power) {
      double[] scatter = Vectors.of(count.length, i -> power[i] / model.noise()[i]);
      return new GaussianData(count, new double[count.length], scatter);
    }

    LikelihoodTerm term(String channel, double[] power) {
      double[] unit = Vectors.map(model.noise(), Math::sqrt);
      return model.term(data(power), channel, Residuals.Law.GAUSSIAN, unit);
    }

    /** The power less the noise, as Ω. */
    PointEstimates excess(double[] measured, double[] values) {
      double[] power = data(measured).scatter();
      int n = power.length;
      double[] noise = model.under(model.nodes().signal().none()).variance(values);
      double[] perOmega = model.response();
      double[] omega = Vectors.of(n, i -> (power[i] - noise[i]) / perOmega[i]);
      // P²/(n + 2) has the expectation of (true power)²/n.
      double[] variance =
          Vectors.of(n, i -> 2 * Math.pow(power[i] / perOmega[i], 2) / (count[i] + 2));
      return new PointEstimates(model.hz(), omega, variance, information(values));
    }

    /** The inverse variance of the estimate of Ω in each segment. */
    double[] information(double[] values) {
      double[] variance = model.variance(values);
      return Vectors.of(
          count.length, i -> count[i] / 2 * Math.pow(model.response()[i] / variance[i], 2));
    }

    /** The mean power in 1/Hz, times a ratio that is drawn for each segment's count. */
    double[] power(double[] values, DoubleUnaryOperator ratio) {
      double[] variance = model.variance(values);
      return Vectors.of(
          count.length, i -> model.noise()[i] * variance[i] * ratio.applyAsDouble(count[i]));
    }
  }

  /** The design for some channels of a survey in segments. */
  public AutoPower(Survey survey, List<String> channels) {
    this.segments = survey.segments().orElseThrow();
    this.survey = survey;
    this.channels = channels;
    this.moments = new PerInstrument<>(survey.instrument(), this::compute);
  }

  @Override
  public Optional<Measurement> on(Segments others) {
    return Optional.of(new AutoPower(survey.in(others), channels));
  }

  private List<Moments> compute(Signal signal, Instrument instrument) {
    List<Moments> all = new ArrayList<>();
    for (String name : channels) {
      Channel channel = instrument.detector().channel(name, segments.grid().hz());
      BinnedModel model = BinnedModel.ofChannel(signal, segments, instrument, channel);
      double[] fractions = segments.modeFractions(channel.noise());
      double[] count =
          Vectors.of(
              fractions.length,
              i -> 2 * segments.widthsHz()[i] * survey.durationSeconds() * fractions[i]);
      all.add(new Moments(model, count));
    }
    return all;
  }

  /** What a function makes of each channel's moments under a model, and of the channel's index. */
  private <T> List<T> byChannel(Model model, BiFunction<Moments, Integer, T> each) {
    List<T> results = new ArrayList<>();
    for (Moments channel : moments.of(model)) {
      Moments under = new Moments(channel.model().under(model.signal()), channel.count());
      results.add(each.apply(under, results.size()));
    }
    return results;
  }

  /** The data with this mean power, in 1/Hz, in each channel. */
  Observation observe(List<double[]> powers) {
    return new Observation() {
      @Override
      public List<LikelihoodTerm> likelihood(Model model) {
        return byChannel(model, (channel, c) -> channel.term(channels.get(c), powers.get(c)));
      }

      @Override
      public Table table() {
        Table table = segments.table();
        channels.forEach(name -> table.with(name, powers.get(channels.indexOf(name))));
        return table;
      }

      @Override
      public Optional<PointEstimates> points(Model model, double[] values) {
        List<PointEstimates> parts =
            byChannel(model, (channel, c) -> channel.excess(powers.get(c), values));
        return Optional.of(PointEstimates.combined(parts));
      }
    };
  }

  @Override
  public Observation noiseFree(Truth truth) {
    return observe(byChannel(truth.model(), (channel, c) -> channel.power(truth.array(), n -> 1)));
  }

  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    DoubleUnaryOperator ratio =
        n -> AhrensDieterMarsagliaTsangGammaSampler.of(random, n / 2, 2 / n).sample();
    return observe(byChannel(truth.model(), (channel, c) -> channel.power(truth.array(), ratio)));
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
    List<SnrWeights> parts =
        byChannel(model, (channel, c) -> channel.model().snrWeights(channel.information(values)));
    return parts.stream().reduce(SnrWeights::plus).orElseThrow();
  }
}
