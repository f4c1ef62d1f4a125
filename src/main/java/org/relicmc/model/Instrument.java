package org.relicmc.model;

import java.util.List;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Covariance;
import org.relicmc.detector.Detector;
import org.relicmc.detector.NoiseModel;

/** A detector with a noise model, and the index at which every model has its counterpart. */
public record Instrument(int index, Detector detector, NoiseModel noise) {
  /** The covariance of the noise of some channels, for these values of all parameters. */
  public Covariance.Evaluator covariance(List<Channel> channels, double[] hz, double[] values) {
    Covariance.Evaluator covariance = noise.at(channels, hz).evaluator();
    covariance.evaluate(values);
    return covariance;
  }

  /** One channel's S_n in 1/Hz, for these values of all parameters. */
  public double[] noisePower(Channel channel, double[] hz, double[] values) {
    return covariance(List.of(channel), hz, values).entry(0, 0);
  }
}
