package org.relicmc.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Covariance;
import org.relicmc.detector.Detector;
import org.relicmc.detector.NoiseModel;

/**
 * A detector with a noise model, and the index at which every model has its counterpart.
 *
 * @param rigid its noise before the factors
 */
public record Instrument(
    int index, Detector detector, NoiseModel rigid, List<NoiseFactor> factors) {
  public Instrument(int index, Detector detector, NoiseModel noise) {
    this(index, detector, noise, List.of());
  }

  /** Its noise, with the factors. */
  public NoiseModel noise() {
    return factors.isEmpty() ? rigid : ScaledNoise.of(rigid, factors);
  }

  /**
   * Whether its noise is a triangle's two, of position and of acceleration, as a run file's factors
   * need.
   */
  public boolean takesFactors() {
    return rigid.sources().size() == 2 && !detector.noiseParameters().isEmpty();
  }

  /** Whether the user has written some of its noise, which may then fail. */
  public boolean userDefined() {
    return !factors.isEmpty() || rigid instanceof DefinedNoise;
  }

  /** This instrument with other factors on its noise. */
  public Instrument with(List<NoiseFactor> others) {
    return others.equals(factors)
        ? this
        : new Instrument(index, detector, rigid, List.copyOf(others));
  }

  /** The frequencies in Hz at which its response, its noise or a factor has a jump or a kink. */
  public double[] breaksHz() {
    Stream<double[]> knots = factors.stream().map(NoiseFactor::breaksHz);
    return Stream.concat(Stream.of(detector.breaksHz()), knots)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** The covariance of the noise of some channels, for these values of all parameters. */
  public Covariance.Evaluator covariance(List<Channel> channels, double[] hz, double[] values) {
    Covariance.Evaluator covariance = noise().at(channels, hz).evaluator();
    covariance.evaluate(values);
    return covariance;
  }

  /** One channel's S_n in 1/Hz, for these values of all parameters. */
  public double[] noisePower(Channel channel, double[] hz, double[] values) {
    return covariance(List.of(channel), hz, values).entry(0);
  }
}
