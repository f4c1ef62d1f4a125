package org.relicmc.data;

import org.relicmc.detector.Channel;
import org.relicmc.detector.Detector;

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
    return channel.noise(part -> noiseFactor(part, values));
  }
}
