package org.relicmc.detector;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Band;

/** An instrument, used either through single channels or as a network. */
public interface Detector {
  /** The names of its channels; the first is the plain interferometer. */
  List<String> channels();

  /** The channels whose noises are independent of one another, so that they can be combined. */
  default Set<String> independentChannels() {
    return Set.of();
  }

  Channel channel(String name, double[] hz);

  /** A text that the channels of two detectors share only if they are in the same place. */
  default String site(String channel) {
    return this + " " + channel;
  }

  /** The channels that are cross-correlated. */
  Network network();

  /** Other ways of cross-correlating it, by name, to show beside the chosen one. */
  default Map<String, Network> otherNetworks() {
    return Map.of();
  }

  /**
   * The channels whose covariance is measured. Only a triangle that is built from links has TDI.
   */
  default ChannelGroup group(Tdi tdi) {
    return new NetworkGroup(network());
  }

  /** Its arms, if it is a triangle that is built from its links. */
  default Optional<Arms> arms() {
    return Optional.empty();
  }

  /** The factors that multiply the parts of its noise. */
  default List<Parameter> noiseParameters() {
    return List.of();
  }

  /** Its noise, given the index among a model's values of each of {@link #noiseParameters}. */
  default NoiseModel noise(int[] inputs) {
    return new NoiseLevels(inputs);
  }

  /** Where its noise and response are known. */
  Band knownBand();

  /** What a user of this band should be told. */
  default List<String> caveats(Band band) {
    return List.of();
  }

  /** What a user should be told if it is to see a sky that is not isotropic. */
  default List<String> skyCaveats() {
    return List.of();
  }

  /** The frequency above which its overlaps ignore the length of its arms, and so are wrong. */
  default OptionalDouble shortArmsBelowHz() {
    return OptionalDouble.empty();
  }

  /** The length of its arms, if it is a triangle that can deliver time-delay interferometry. */
  default OptionalDouble tdiArmMetres() {
    return OptionalDouble.empty();
  }

  /** Frequencies at which its noise or response has a jump or a kink. */
  default double[] breaksHz() {
    return new double[0];
  }

  /** A span of frequency within which its response does not oscillate. */
  double smoothOverHz();
}
