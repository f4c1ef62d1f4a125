package org.relicmc.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Covariance;
import org.relicmc.detector.Detector;
import org.relicmc.model.Instrument;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;

/**
 * The outputs of a detector that a series holds.
 *
 * @param names its channels, or the two detectors of a pair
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

  /**
   * The spectra of the outputs, in 1/Hz.
   *
   * @param powers S_n + R S_h of each
   * @param cross that between the two of a pair, or else 0
   */
  public record CrossSpectra(List<double[]> powers, double[] cross) {}

  /** The spectra that a truth's background and its version of an instrument give these outputs. */
  public CrossSpectra crossSpectra(Instrument fitted, Truth truth, double[] hz) {
    Instrument instrument = truth.model().counterpart(fitted);
    List<Channel> channels = new Outputs(instrument.detector(), names, paired).channels(hz);
    double[] strain = truth.model().strainPower(truth.array(), hz);
    Covariance.Evaluator noise = instrument.covariance(channels, hz, truth.array());
    double[] cross = new double[hz.length];
    if (paired) {
      double[] response = instrument.detector().network().response(0, 1, hz);
      double[] shared = noise.entry(0, 1);
      Arrays.setAll(cross, i -> response[i] * strain[i] + shared[i]);
    }
    List<double[]> powers = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      double[] density = noise.entry(c, c);
      double[] response = channels.get(c).response();
      powers.add(Vectors.of(hz.length, i -> density[i] + response[i] * strain[i]));
    }
    return new CrossSpectra(powers, cross);
  }
}
