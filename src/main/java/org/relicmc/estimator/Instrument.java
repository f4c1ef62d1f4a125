package org.relicmc.estimator;

import java.util.List;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Detector;
import org.relicmc.signal.Parameter;
import org.relicmc.support.Vectors;

/**
 * A detector, with the place of its noise factors among all the parameters.
 *
 * @param noiseIndex the place of {@code noise_pos}, which {@code noise_acc} follows; −1 for none
 */
public record Instrument(Detector detector, int noiseIndex) {
  /** The parameters that scale a detector's noise. */
  public static List<Parameter> noiseParameters(String suffix) {
    return List.of(
        new Parameter("noise_pos", "N_\\mathrm{pos}", Parameter.Domain.POSITIVE, 1)
            .suffixed(suffix),
        new Parameter("noise_acc", "N_\\mathrm{acc}", Parameter.Domain.POSITIVE, 1)
            .suffixed(suffix));
  }

  /** A channel with its noise multiplied by the factors among these values. */
  public Channel scaled(Channel channel, double[] values) {
    return noiseIndex < 0
        ? channel
        : new Channel(
            channel.response(),
            Vectors.map(channel.positionNoise(), s -> s * values[noiseIndex]),
            Vectors.map(channel.accelerationNoise(), s -> s * values[noiseIndex + 1]));
  }
}
