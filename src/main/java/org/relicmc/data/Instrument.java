package org.relicmc.data;

import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Detector;
import org.relicmc.numerics.Vectors;

/**
 * A detector, with the places of its noise parameters among all the parameters.
 *
 * @param noisePlaces empty when its noise is taken as nominal
 */
public record Instrument(Detector detector, int[] noisePlaces) {
  /** The factor on one part of the noise, at these values. */
  double noiseFactor(int part, double[] values) {
    return noisePlaces.length == 0 ? 1 : values[noisePlaces[part]];
  }

  /** A channel's S_n at these values. */
  public double[] noise(Channel channel, double[] values) {
    List<double[]> parts =
        IntStream.range(0, channel.noiseParts().size())
            .mapToObj(
                k -> Vectors.map(channel.noiseParts().get(k), s -> s * noiseFactor(k, values)))
            .toList();
    return new Channel(channel.response(), parts).noise();
  }
}
