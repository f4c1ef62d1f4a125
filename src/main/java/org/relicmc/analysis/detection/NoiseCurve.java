package org.relicmc.analysis.detection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.relicmc.data.DataSet;
import org.relicmc.detector.Detector;
import org.relicmc.detector.Network;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;

/**
 * The noise of a data set as an Ω, with no factor for observing time: Ω = 4π²f³ S / 3H0². For
 * auto-power S is S_n / R of the best channel, and for a cross-correlation (Σ R12² / S_n1
 * S_n2)^(−1/2) over the pairs.
 *
 * @param channel the name of that channel; empty for a cross-correlation
 */
public record NoiseCurve(String channel, double[] omega) {
  /**
   * The curve at frequencies in Hz and at a model's values; empty if the data set has no detector.
   */
  public static Optional<NoiseCurve> of(DataSet set, Model model, double[] values, double[] hz) {
    if (set.survey().isEmpty() || set.measurement().snr().isEmpty()) {
      return Optional.empty();
    }
    Instrument instrument = model.counterpart(set.survey().get().instrument());
    Detector detector = instrument.detector();
    Cosmology cosmology = model.signal().cosmology();
    Function<String, double[]> noise =
        name -> instrument.noisePower(detector.channel(name, hz), hz, values);

    List<String> channels = set.autoPowerChannels();
    if (channels.isEmpty()) {
      double[] reach = reach(detector.network(), noise, hz);
      return Optional.of(
          new NoiseCurve(
              "",
              Vectors.of(
                  hz.length, i -> 1 / Math.sqrt(reach[i]) / cosmology.strainPowerPerOmega(hz[i]))));
    }
    // In single precision, the first of two channels that differ only by rounding is taken.
    return channels.stream()
        .map(
            name -> {
              double[] power = noise.apply(name);
              double[] response = detector.channel(name, hz).response();
              return new NoiseCurve(
                  name,
                  Vectors.of(
                      hz.length,
                      i -> power[i] / response[i] / cosmology.strainPowerPerOmega(hz[i])));
            })
        .min(Comparator.comparingDouble(curve -> (float) Math.log(Vectors.min(curve.omega))));
  }

  /** Σ R12² / S_n1 S_n2 over a network's pairs, in Hz². */
  private static double[] reach(Network network, Function<String, double[]> noise, double[] hz) {
    List<double[]> noises = network.names().stream().map(noise).toList();
    double[] reach = new double[hz.length];
    for (Network.Baseline pair : network.baselines()) {
      double[] response = network.response(pair.first(), pair.second(), hz);
      Arrays.setAll(
          reach,
          i ->
              reach[i]
                  + response[i]
                      / noises.get(pair.first())[i]
                      * response[i]
                      / noises.get(pair.second())[i]);
    }
    return reach;
  }
}
