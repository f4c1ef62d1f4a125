package org.relicmc.series;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Detector;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;

/**
 * The outputs of a detector that a series holds.
 *
 * @param names its own channels, or the two detectors of a pair
 */
public record Outputs(Detector detector, List<String> names, boolean paired) {
  public static Outputs ofPair(Detector detector) {
    return new Outputs(detector, List.of("first", "second"), true);
  }

  /** What the detector calls them. */
  public List<String> channelNames() {
    return paired ? detector.network().names() : names;
  }

  List<Channel> channels(double[] hz) {
    return paired
        ? detector.network().channels(hz)
        : names.stream().map(name -> detector.channel(name, hz)).toList();
  }

  /** The nominal noise of each. Beyond where it is known, it keeps its last value. */
  List<double[]> noise(double[] hz) {
    return channels(known(hz)).stream().map(Channel::noise).toList();
  }

  double[] known(double[] hz) {
    Band known = detector.knownBand();
    return Vectors.map(hz, f -> Math.max(known.lowHz(), Math.min(known.highHz(), f)));
  }

  /** S_n + R S_h of each, with each part of the noise times a factor. */
  public List<double[]> power(double[] hz, double[] strainPower, IntToDoubleFunction noiseFactor) {
    return channels(hz).stream()
        .map(
            channel -> {
              double[] noise = channel.noise(noiseFactor);
              return Vectors.of(hz.length, i -> noise[i] + channel.response()[i] * strainPower[i]);
            })
        .toList();
  }
}
