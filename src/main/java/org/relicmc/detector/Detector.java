package org.relicmc.detector;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** An instrument, used either through its own channels or as a pair. */
public interface Detector {
  /** The names of its channels; the first is the plain interferometer. */
  List<String> channels();

  /** The channels whose noises are independent of one another, so that they can be combined. */
  default Set<String> independentChannels() {
    return Set.of();
  }

  Channel channel(String name, double[] hz);

  Pair pair(double[] hz);

  /** Other ways of pairing it, by name, to show beside its own. */
  default Map<String, Pair> otherPairs(double[] hz) {
    return Map.of();
  }

  /** Whether {@code noise_pos} and {@code noise_acc} apply. */
  boolean hasNoiseModel();

  /** The lowest and highest frequency at which its noise and response are known. */
  double[] knownBandHz();

  /** What a user of this band should be told. */
  default List<String> caveats(double highestHz) {
    return List.of();
  }

  /** Frequencies at which its noise or response has a jump or a kink. */
  double[] breaksHz();

  /** A span of frequency within which its response does not oscillate. */
  double smoothOverHz();
}
